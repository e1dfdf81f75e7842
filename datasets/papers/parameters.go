package papers

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/mixfit/mixfit/datasets"
)

// Parameters returns a shipped parameter set:
//
//	tamura-he         Tables 2-2, 3-3 and 4-3; where two give a pair at one temperature, the later
//	tamura-he-2-2     one of those tables; likewise -3-3 and -4-3
//	tamura-phase      Table 5-3
//	tamura-constants  the association constants alone, which the sets above include
//	tamura-curves     the smoothing equations of Tables 1-2 and 1-4
//	tochigi           the ASOG group pairs of Table 1
func Parameters(name string, components *datasets.Registry) ([]datasets.Entry, bool) {
	t := thesis{components}
	switch name {
	case "tamura-he":
		return t.enthalpyFits(""), true
	case "tamura-he-2-2", "tamura-he-3-3", "tamura-he-4-3":
		return t.enthalpyFits(strings.TrimPrefix(name, "tamura-he-")), true
	case "tamura-phase":
		return t.phaseFits(), true
	case "tamura-constants":
		return append(t.selfAssociation(), t.complexes()...), true
	case "tamura-curves":
		return t.curves(), true
	case "tochigi":
		return groupPairs(), true
	}
	return nil, false
}

type thesis struct{ components *datasets.Registry }

// entry starts an entry from a row's components, temperature, table and note.
func (t thesis) entry(model string, r row, temperature string) datasets.Entry {
	var names []string
	for _, column := range []string{"component", "component1", "component2", "component3"} {
		if name := r.text(column); name != "" {
			names = append(names, name)
		}
	}
	e := datasets.Entry{Model: model, System: t.components.System(names...), T: r.number(temperature)}
	e.TMin, e.TMax = e.T, e.T
	e.Provenance.Sources = []string{"Tamura 1987"}
	if table := r.text("table"); table != "" {
		e.Provenance.Sources[0] += ", Table " + table
	}
	if reason, suspect := strings.CutPrefix(r.text("note"), "suspect: "); suspect {
		e.Suspect = reason
	} else {
		e.Note = reason
	}
	return e
}

// publish appends the row's value in a column, unless that is empty.
func publish(e *datasets.Entry, r row, column, name, unit string) {
	if r.text(column) != "" {
		e.Values = append(e.Values, datasets.Value{Name: name, Value: r.number(column), Unit: unit, Status: datasets.Published})
	}
}

func (t thesis) selfAssociation() []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range selfRows() {
		e := t.entry("association", r, "T_ref_K")
		e.TMin, e.TMax = 0, 0 // van 't Hoff's equation carries the constants to any temperature
		publish(&e, r, "T_ref_K", "T_ref", "K")
		for _, name := range []string{"K", "K2", "K3", "theta", "K_dimer"} {
			publish(&e, r, name, name, "")
		}
		for _, name := range []string{"hA", "h2", "h_dimer"} {
			publish(&e, r, name+"_J_mol", name, "J/mol")
		}
		entries = append(entries, e)
	}
	return entries
}

// complexes gives one entry for each pair and reference temperature.
func (t thesis) complexes() []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range rows("association_cross.csv") {
		e := t.entry("association", r, "T_ref_K")
		i := slices.IndexFunc(entries, func(other datasets.Entry) bool { return other.T == e.T && slices.Equal(other.System, e.System) })
		if i < 0 {
			i, entries = len(entries), append(entries, e)
		}
		kind := r.text("complex")
		publish(&entries[i], r, "T_ref_K", "T_ref_"+kind, "K")
		publish(&entries[i], r, "K", "K_"+kind, "")
		publish(&entries[i], r, "h_J_mol", "h_"+kind, "J/mol")
	}
	return entries
}

// withComplexes adds to each pair the complexes of the nearest reference
// temperature, and to the set the self-association constants. The tables list
// each pair in the same order.
func (t thesis) withComplexes(pairs []datasets.Entry) []datasets.Entry {
	complexes := t.complexes()
	for i := range pairs {
		e := &pairs[i]
		var nearest *datasets.Entry
		for k := range complexes {
			c := &complexes[k]
			if slices.Equal(c.System, e.System) && (nearest == nil || (c.T-e.T)*(c.T-e.T) < (nearest.T-e.T)*(nearest.T-e.T)) {
				nearest = c
			}
		}
		if nearest != nil {
			e.Values = append(e.Values, nearest.Values...)
		}
	}
	return append(t.selfAssociation(), pairs...)
}

func (t thesis) enthalpyFits(table string) []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range rows("nrtl_he.csv") {
		if table != "" && r.text("table") != table {
			continue
		}
		e := t.entry("association", r, "T_K")
		for _, direction := range []string{"12", "21"} {
			publish(&e, r, "C"+direction+"_J_mol", "C"+direction, "J/mol")
			publish(&e, r, "D"+direction+"_J_mol_K", "D"+direction, "J/(mol K)")
		}
		publish(&e, r, "alpha", "alpha", "")
		e.Quality = []datasets.Quality{{Property: "hE", Unit: "J/mol", Points: int(r.number("points_published")), AAD: r.number("aad_published_J_mol")}}
		entries = slices.DeleteFunc(entries, func(earlier datasets.Entry) bool {
			return earlier.T == e.T && earlier.System.Key() == e.System.Key()
		})
		entries = append(entries, e)
	}
	return t.withComplexes(entries)
}

func (t thesis) phaseFits() []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range rows("nrtl_phase.csv") {
		if r.text("dg12_J_mol") == "" { // illegible
			continue
		}
		e := t.entry("association", r, "T_K")
		for _, direction := range []string{"12", "21"} { // a constant dg is C, with D = 0
			publish(&e, r, "dg"+direction+"_J_mol", "C"+direction, "J/mol")
			e.Values = append(e.Values, datasets.Value{Name: "D" + direction, Unit: "J/(mol K)", Status: datasets.Held})
		}
		publish(&e, r, "alpha", "alpha", "")
		e.Quality = []datasets.Quality{{Property: "x1_a", Points: 1}}
		if r.text("data") == "vle" {
			e.Quality = []datasets.Quality{{Property: "y1", Points: int(r.number("points_published")), AAD: r.number("dy_published_x1000") / 1000}}
		}
		entries = append(entries, e)
	}
	return t.withComplexes(entries)
}

func (t thesis) curves() []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range append(rows("smoothing_binary.csv"), rows("smoothing_ternary.csv")...) {
		model, letter, unit, pole := "redlich-kister", "A", "J/mol", ""
		switch equation := r.text("equation"); {
		case equation == "1-8":
			model, unit = "reciprocal", "mol/J"
		case equation == "1-9":
			model, letter, unit = "ternary-polynomial", "B", ""
		case equation == "1-10":
			model, letter, unit, pole = "ternary-rational", "B", "", "l"
		case r.number("k") != 0:
			model, pole = "rational", "k"
		}
		e := t.entry(model, r, "T_K")
		if strings.Contains(e.Note, "misprinted") {
			e.Suspect, e.Note = e.Note, ""
		}
		for i := 1; i <= 9; i++ {
			name := letter + strconv.Itoa(i)
			publish(&e, r, name, name, unit)
		}
		publish(&e, r, pole, pole, "")
		entries = append(entries, e)
	}
	return entries
}

// groupPairs reads the ASOG table, whose rows are the two directions of each pair.
func groupPairs() []datasets.Entry {
	var entries []datasets.Entry
	for _, r := range rows("asog_pairs.csv") {
		k, l := r.text("group_k"), r.text("group_l")
		system := datasets.System{{ID: k, Name: k}, {ID: l, Name: l}}
		i, direction := slices.IndexFunc(entries, func(e datasets.Entry) bool { return e.System.Key() == system.Key() }), "21"
		if i < 0 {
			e := datasets.Entry{Model: "asog", System: system, T: 308.15, TMin: 298.15, TMax: 318.15}
			if system.Index("CO") >= 0 || system.Index("CCl3") >= 0 {
				e.T, e.TMax = 298.15, 298.15
			}
			e.Quality = []datasets.Quality{{Property: "hE", Unit: "J/mol"}}
			e.Provenance.Sources = []string{"Tochigi, Nakamura and Kojima, Table 1"}
			i, direction, entries = len(entries), "12", append(entries, e)
		}
		publish(&entries[i], r, "m_kl", "m"+direction, "")
		publish(&entries[i], r, "n_kl_K", "n"+direction, "K")
	}
	return entries
}

// Scheme returns the thesis's self-association scheme of a substance, or "".
// The tables spell names as the built-in identities are spelt.
func Scheme(s datasets.Substance) string {
	for _, r := range selfRows() {
		if r.text("component") == s.ID {
			return r.text("scheme")
		}
	}
	return ""
}

var selfRows = sync.OnceValue(func() []row { return rows("association_self.csv") })
