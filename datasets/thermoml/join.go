package thermoml

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
)

// ThermoML gives each measured property of an equilibrium its own block: the
// pressures in one, the vapour's composition in another. Two rows are the same
// equilibrium when they agree in all they share, and that is enough to fix the
// state by the phase rule.

// A series is the rows of one block that know the same quantities.
type series struct {
	block *block
	known []quantity // sorted
	rows  []*row
	views []map[quantity]float64 // the known quantities of each row
}

// joinBlocks moves the facts of later rows to the earlier row of the same equilibrium.
func joinBlocks(blocks []*block) {
	families := map[string][]*block{}
	for _, b := range blocks {
		if b.kind != datasets.VLE && b.kind != datasets.LLE {
			continue
		}
		key := strings.Join(append(slices.Clone(b.phases), b.system.Key()), "\n")
		families[key] = append(families[key], b)
	}
	for _, family := range families { // families share no rows, so their order is immaterial
		all := make([][]*series, len(family))
		for j, b := range family {
			all[j] = b.series()
			for i := range j {
				if joinAny(all[i], all[j]) {
					all[i], all[j] = family[i].series(), b.series()
				}
			}
		}
	}
}

func joinAny(into, from []*series) (joined bool) {
	for _, a := range into {
		for _, b := range from {
			joined = a.join(b) || joined
		}
	}
	return joined
}

// series divides the block's rows. A phase of known composition is also given
// as mole fractions, so that blocks in different bases can be compared.
func (b *block) series() []*series {
	var all []*series
	for _, w := range b.rows {
		if w.joined {
			continue
		}
		view := map[quantity]float64{}
		for _, f := range w.state {
			if f.name == temperature || f.name == pressure || f.isComposition() {
				view[f.quantity] = f.value
			}
		}
		for _, phase := range b.phases {
			x, _ := b.solve(compositionFacts(w.state, phase)) // nil when not known
			for i := range x {
				view[quantity{moleFraction, phase, b.system[i].ID}] = x[i]
			}
		}
		known := slices.SortedFunc(maps.Keys(view), func(p, q quantity) int {
			return cmp.Or(cmp.Compare(p.name, q.name), cmp.Compare(p.phase, q.phase), cmp.Compare(p.of, q.of))
		})
		i := slices.IndexFunc(all, func(s *series) bool { return slices.Equal(s.known, known) })
		if i < 0 {
			i, all = len(all), append(all, &series{block: b, known: known})
		}
		all[i].rows, all[i].views = append(all[i].rows, w), append(all[i].views, view)
	}
	return all
}

// freedom counts the independent quantities: T, P, and at most n - 1 for a phase of n components.
func (b *block) freedom(quantities []quantity) int {
	count := 0
	components := map[string][]string{} // by phase
	for _, q := range quantities {
		if !q.isComposition() {
			count++
		} else if known := components[q.phase]; len(known) < len(b.system)-1 && !slices.Contains(known, q.of) {
			components[q.phase] = append(known, q.of)
			count++
		}
	}
	return count
}

func (s *series) join(other *series) (joined bool) {
	b := s.block
	shared := slices.DeleteFunc(slices.Clone(s.known), func(q quantity) bool { return !slices.Contains(other.known, q) })
	needed := len(b.system)
	if b.kind == datasets.LLE && !slices.Contains(shared, quantity{name: pressure}) {
		needed-- // two liquids hardly depend on the pressure
	}
	together := b.freedom(slices.Concat(s.known, other.known))
	if b.freedom(shared) < needed || together == b.freedom(s.known) || together == b.freedom(other.known) {
		return false
	}
	mine, theirs := s.index(shared), other.index(shared)
	for key, rows := range mine {
		// Repeats of one state pair up in order; unequal numbers of them leave the pairing open.
		if len(theirs[key]) != len(rows) {
			continue
		}
		for k, w := range rows {
			partner := theirs[key][k]
			for _, f := range partner.state {
				if !slices.Contains(s.known, f.quantity) {
					w.state = append(w.state, f)
				}
			}
			partner.joined, joined = true, true
		}
	}
	return joined
}

// index groups the rows by their values of the quantities, to 8 figures.
func (s *series) index(quantities []quantity) map[string][]*row {
	index := map[string][]*row{}
	for k, w := range s.rows {
		var key []byte
		for _, q := range quantities {
			key = fmt.Appendf(key, "%.8g ", s.views[k][q])
		}
		if !w.joined {
			index[string(key)] = append(index[string(key)], w)
		}
	}
	return index
}
