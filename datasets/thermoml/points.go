package thermoml

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mixfit/mixfit/datasets"
)

const kilo = 1000 // the file has kPa and kJ/mol

func (r *reader) set(b *block) *datasets.Set {
	set := &datasets.Set{ID: b.id, Kind: b.kind, System: b.system, Source: r.citation.source(), File: r.file}
	for _, w := range b.rows {
		if w.joined {
			continue
		}
		p, partial, err := b.point(w)
		if err != nil {
			why := b.setAside("%v", err)
			why.unit = "point"
			r.omit(*why, w.line)
			continue
		}
		if partial != nil {
			why := b.setAside("%v; the rest of each point is used", partial)
			why.severity, why.unit = datasets.Warning, "composition"
			r.omit(*why, w.line)
		}
		if len(w.values) == 0 {
			set.Points = append(set.Points, p)
		}
		for _, f := range w.values {
			p.X, p.Value, p.Sigma.Value = slices.Clone(p.X), f.value, f.sigma
			if b.kind == datasets.Enthalpy {
				p.Value, p.Sigma.Value = kilo*f.value, kilo*f.sigma
			} else if p.Of = b.system.Index(f.of); p.Of < 0 || f.value <= 0 {
				r.omit(*b.setAside("an activity coefficient must be positive and name its component"), w.line)
				continue
			}
			set.Points = append(set.Points, p)
		}
	}
	low, high := set.TRange()
	set.Isothermal = low == high
	return set
}

// point returns the state of a row. Partial says why a second phase that the row describes is left out.
func (b *block) point(w *row) (p datasets.Point, partial, err error) {
	p.Line = w.line
	for _, f := range w.state {
		var value, sigma *float64
		switch f.name {
		case temperature:
			value, sigma = &p.T, &p.Sigma.T
		case pressure:
			value, sigma, f.value, f.sigma = &p.P, &p.Sigma.P, kilo*f.value, kilo*f.sigma
		default:
			continue
		}
		if f.value <= 0 || (*value != 0 && *value != f.value) {
			return p, nil, fmt.Errorf("%q is not positive, or has two values", f.name)
		}
		*value, *sigma = f.value, f.sigma
	}
	first, second := b.liquids[0], gas
	if b.kind == datasets.LLE {
		second = b.liquids[1]
		if _, err := b.solve(compositionFacts(w.state, first)); errors.Is(err, errIncomplete) && compositionFacts(w.state, second) != nil {
			first, second = second, first
		}
	}
	p.X, p.Sigma.X, err = b.composition(w.state, first)
	switch {
	case err != nil:
		return p, nil, fmt.Errorf("the composition of %q %w%s", first, err, unusable(w.state))
	case p.T == 0:
		return p, nil, errors.New("no temperature is given")
	case p.P == 0 && b.kind == datasets.VLE:
		return p, nil, errors.New("no total pressure is given, here or in a block of the same states")
	case len(w.values) > 0 || compositionFacts(w.state, second) == nil:
		return p, nil, nil
	}
	if p.Y, p.Sigma.Y, partial = b.composition(w.state, second); partial != nil {
		partial = fmt.Errorf("that of %q %w", second, partial)
	}
	return p, partial, nil
}

// unusable names a quantity that may have been meant to give the composition.
func unusable(state []fact) string {
	for _, f := range state {
		if f.of != "" && (!f.isComposition() || f.phase == "") {
			return fmt.Sprintf("; %q (phase %s) cannot be turned into mole fractions", f.name, cmp.Or(f.phase, "not stated"))
		}
	}
	return ""
}
