package thermoml

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
)

// The names of the quantities, other than compositions, that are read.
const (
	temperature   = "Temperature, K"
	pressure      = "Pressure, kPa"
	enthalpy      = "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol"
	activity      = "Activity coefficient"
	normalBoiling = "Normal boiling temperature, K"
	gas           = "Gas"
)

// stateProperties are the properties that are the temperature or pressure of an equilibrium.
var stateProperties = map[string]string{
	"Vapor or sublimation pressure, kPa":       pressure,
	"Phase boundary pressure, kPa":             pressure,
	"Boiling temperature at pressure P, K":     temperature,
	"Liquid-liquid equilibrium temperature, K": temperature,
	normalBoiling: temperature,
}

// A quantity says what a number is, be it a property, variable or constraint.
type quantity struct {
	name  string
	phase string // of a composition; otherwise empty
	of    string // the ID of its component, if it has one
}

// A fact is a quantity with its value, in the file's unit.
type fact struct {
	quantity
	solvent      []string // IDs, when the file names the solvent
	value, sigma float64
}

// A column is a property or variable of a block.
type column struct {
	fact
	declared []uncertainty
	unused   *omission // why a property is not read
}

// A row is one state of the mixture.
type row struct {
	line   int
	state  []fact // temperature, pressure and compositions
	values []fact // excess enthalpies or activity coefficients
	joined bool   // it has become part of another block's row
}

// A block is one PureOrMixtureData element.
type block struct {
	id                    string
	kind                  datasets.Kind
	system                datasets.System
	masses                []float64
	phases                []string // all that are named, sorted
	liquids               []string
	constraints           []fact
	properties, variables map[string]*column // by number
	rows                  []*row
}

func isLiquid(phase string) bool {
	return phase == "Liquid" || phase == "Metastable liquid" || strings.HasPrefix(phase, "Liquid mixture") || strings.HasPrefix(phase, "Solution")
}

func (b *block) setAside(format string, args ...any) *omission {
	return &omission{severity: datasets.SetAside, dataset: b.id, system: b.system.String(), reason: fmt.Sprintf(format, args...)}
}

func note(format string, args ...any) *omission {
	return &omission{severity: datasets.Note, reason: fmt.Sprintf(format, args...)}
}

// plan decides from its header how a block's values are read.
func (r *reader) plan(h *header) *block {
	b := &block{id: r.blockID(h), properties: map[string]*column{}, variables: map[string]*column{}}
	fault := r.setComponents(b, h)
	b.setPhases(h)
	for _, c := range h.constraints {
		f := r.fact(b, c.ID.Type.Chosen.Name, c.Phase, &c.ID.reference, &c.Solvent)
		var ok bool
		if f.value, ok = parseNumber(c.Value); !ok {
			fault = cmp.Or(fault, b.setAside("the constraint %q is not a number", f.name))
		}
		f.sigma = standardUncertainty(c.Uncertainty, nil)
		b.constraints = append(b.constraints, f)
	}
	for _, v := range h.variables {
		b.variables[trim(v.Number)] = &column{fact: r.fact(b, v.ID.Type.Chosen.Name, v.Phase, &v.ID.reference, &v.Solvent), declared: v.Uncertainty}
	}
	for _, p := range h.properties {
		name := trim(p.ID.Group.Chosen.Name)
		c := &column{fact: r.fact(b, cmp.Or(stateProperties[name], name), append(p.Phases, "")[0], &p.ID.reference, &p.Solvent), declared: p.list()}
		kind, unused := b.classify(name)
		if unused == nil {
			unused = cmp.Or(fault, b.checkProperty(&p, kind, h.auxiliaries))
		}
		if c.unused = unused; unused == nil {
			b.kind = kind
			if name == normalBoiling {
				b.constraints = append(b.constraints, fact{quantity: quantity{name: pressure}, value: 101.325})
			}
		}
		b.properties[trim(p.Number)] = c
	}
	return b
}

func (r *reader) setComponents(b *block, h *header) (fault *omission) {
	for _, ref := range h.components {
		s := r.compound(&ref)
		switch {
		case s == nil:
			fault = b.setAside("a component is not among the file's compounds")
			s = &substance{Substance: datasets.Substance{Name: "?"}}
		case b.system.Index(s.ID) >= 0:
			fault = b.setAside("two components are both %s", s.Name)
		}
		b.system, b.masses = append(b.system, s.Substance), append(b.masses, s.molarMass)
	}
	return fault
}

func (b *block) setPhases(h *header) {
	add := func(phase string) {
		if phase = trim(phase); phase != "" && !slices.Contains(b.phases, phase) {
			b.phases = append(b.phases, phase)
		}
	}
	for _, phase := range h.phases {
		add(phase.Name)
	}
	for _, p := range h.properties {
		add(append(p.Phases, "")[0])
	}
	slices.Sort(b.phases)
	for _, phase := range b.phases {
		if isLiquid(phase) {
			b.liquids = append(b.liquids, phase)
		}
	}
}

func (r *reader) fact(b *block, name, phase string, of *reference, in *solvent) fact {
	f := fact{quantity: quantity{name: trim(name)}}
	if f.name == temperature || f.name == pressure {
		return f
	}
	if f.phase = trim(phase); f.phase == "" && len(b.phases) == 1 {
		f.phase = b.phases[0]
	}
	if s := r.compound(of); s != nil {
		f.of = s.ID
	}
	for _, ref := range in.references() {
		f.solvent = append(f.solvent, cmp.Or(r.compound(&ref), &substance{}).ID)
	}
	return f
}

// classify returns the kind of measurement that a property gives among the block's phases, or why it gives none.
func (b *block) classify(name string) (datasets.Kind, *omission) {
	_, isComposition := bases[name]
	isState := isComposition || stateProperties[name] != ""
	others := slices.DeleteFunc(slices.Clone(b.phases), isLiquid)
	fluidsOnly := len(others) == 0 || slices.Equal(others, []string{gas})
	phases := cmp.Or(strings.Join(b.phases, " + "), "not stated")
	switch {
	case !isState && name != enthalpy && name != activity:
		return "", note("%q is not modelled", name)
	case len(b.system) < 2:
		return "", note("%q is of a pure substance", name)
	case name == enthalpy && len(b.liquids) == 1 && len(others) == 0:
		return datasets.Enthalpy, nil
	case name == activity && len(b.liquids) == 1 && fluidsOnly:
		return datasets.Activity, nil
	case !isState:
		return "", b.setAside("the mixture is not one liquid; its phases are: %s", phases)
	case len(b.liquids) == 2 && fluidsOnly:
		return datasets.LLE, nil
	case len(b.liquids) == 1 && fluidsOnly && len(others) == 1:
		return datasets.VLE, nil
	}
	return "", note("%q is not of a vapour-liquid or liquid-liquid equilibrium; the phases are: %s", name, phases)
}

// checkProperty returns why a property of a modelled kind is not what a model calculates, or nil.
func (b *block) checkProperty(p *property, kind datasets.Kind, auxiliaries []auxiliary) *omission {
	presentation, state := trim(p.Presentation), trim(p.StandardState)
	// An inert carrier gas is no part of the liquid whose activity coefficient is measured.
	foreign := func(a auxiliary) bool { return kind != datasets.Activity || trim(a.Function) != "Inert" }
	switch method := p.ID.Group.Chosen; {
	case method.Prediction != nil || method.Evaluation != nil:
		return note("%q is predicted or evaluated, not measured", trim(method.Name))
	case presentation != "" && presentation != "Direct value, X":
		return b.setAside("they are not direct values but %q", presentation)
	case kind == datasets.Activity && state != "" && !strings.HasPrefix(state, "Pure "):
		return b.setAside("the standard state is %q, not the pure liquid", state)
	case slices.ContainsFunc(auxiliaries, foreign):
		return b.setAside("the mixture also holds a buffer, solvent or inert substance")
	case b.kind != "" && b.kind != kind:
		return b.setAside("the block mixes %s with %s", b.kind, kind)
	}
	return nil
}

// addRow reads one NumValues element.
func (r *reader) addRow(b *block, values *numValues, line int) {
	w := &row{line: line}
	var fault *omission
	used := 0
	read := func(c *column, text string, stated []uncertainty) {
		f := c.fact
		var ok bool
		if f.value, ok = parseNumber(text); !ok {
			fault = b.setAside("%q is not a number", f.name)
		}
		f.sigma = standardUncertainty(stated, c.declared)
		if f.name == enthalpy || f.name == activity {
			w.values = append(w.values, f)
		} else {
			w.state = append(w.state, f)
		}
	}
	for _, v := range values.Properties {
		switch c := b.properties[trim(v.Number)]; {
		case c == nil:
			r.omit(*b.setAside("their property is not declared"), line)
		case c.unused != nil:
			r.omit(*c.unused, line)
		case v.Limit != nil:
			r.omit(*b.setAside("only an upper or lower limit is given"), line)
		default:
			read(c, v.Value, v.list())
			used++
		}
	}
	if used == 0 {
		return
	}
	measured := len(w.values)
	for _, v := range values.Variables {
		if c := b.variables[trim(v.Number)]; c != nil {
			read(c, v.Value, v.Uncertainty)
		}
	}
	w.values = w.values[:measured] // an activity coefficient may be a variable too
	if w.state = append(w.state, b.constraints...); len(w.state) > 3*maxQuantities {
		fault = b.setAside("a point repeats its quantities")
	}
	if fault == nil {
		b.rows = append(b.rows, w)
		return
	}
	for range used {
		r.omit(*fault, line)
	}
}
