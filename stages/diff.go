package stages

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/database"
	"github.com/mixfit/mixfit/stages/internal/lineage"
	"github.com/mixfit/mixfit/stages/internal/liquid"
)

// The statuses of a Change, in the order that Diff lists them.
const (
	Worse     = "worse"
	Removed   = "removed"
	Added     = "added"
	Better    = "better"
	Changed   = "changed" // other parameters or data, with about the same deviation
	Unchanged = "unchanged"
)

// Statuses lists the statuses of a Change in order.
func Statuses() []string { return []string{Worse, Removed, Added, Better, Changed, Unchanged} }

// A Change is what became of one entry. A number that is not known is NaN.
type Change struct {
	Status, Stage, Model, System string
	T                            float64 // K
	// The mean absolute deviations, each on its own data, of the property that decided the status.
	Property, Unit string
	OldAAD, NewAAD float64
	// The largest differences between the two predictions, over composition and the new entry's range of T.
	MovedHE, MovedLnGamma float64
	Causes                []string // "data", "model", "settings", "association constants", "version"
}

// Diff compares two parameter sets, named as for Parameters. A deviation must
// change by more than the tolerance, a fraction, to count as better or worse.
func Diff(oldName, newName string, tolerance float64, components *datasets.Registry) ([]Change, error) {
	var sides [2]database.Database
	for i, name := range []string{oldName, newName} {
		source, err := openParameters(&configs.Config{}, name, components)
		if err != nil {
			return nil, err
		}
		if sides[i], err = source.picked(); err != nil {
			return nil, err
		}
	}
	pairs, err := pairStages(sides[0], sides[1])
	if err != nil {
		return nil, err
	}
	var changes []Change
	for _, p := range pairs {
		changes = append(changes, p.diff(tolerance, components)...)
	}
	order := Statuses()
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(slices.Index(order, a.Status)-slices.Index(order, b.Status), cmp.Compare(b.MovedHE, a.MovedHE))
	})
	return changes, nil
}

// A stagePair is one stage's entries in the two databases.
type stagePair struct {
	name         string
	old, current []datasets.Entry
}

// pairStages pairs stages by name. With no name in common, each database is taken as one set.
func pairStages(old, current database.Database) ([]stagePair, error) {
	if len(old) > 0 && len(current) > 0 && !slices.ContainsFunc(old, func(s database.Stage) bool { return current.Has(s.Name) }) {
		a, errOld := old.Entries()
		b, errNew := current.Entries()
		pair := stagePair{old: a, current: b}
		if len(current) == 1 {
			pair.name = current[0].Name
		}
		return []stagePair{pair}, cmp.Or(errOld, errNew)
	}
	var pairs []stagePair
	for _, s := range current {
		pairs = append(pairs, stagePair{name: s.Name, current: s.Entries})
	}
	for _, s := range old {
		i := slices.IndexFunc(pairs, func(p stagePair) bool { return p.name == s.Name })
		if i < 0 {
			i, pairs = len(pairs), append(pairs, stagePair{name: s.Name})
		}
		pairs[i].old = s.Entries
	}
	return pairs, nil
}

// matches pairs the entries. If a stage has changed its model, they pair across the two models.
func (p *stagePair) matches() []int {
	oneModel := func(entries []datasets.Entry) bool {
		return len(entries) > 0 && !slices.ContainsFunc(entries, func(e datasets.Entry) bool {
			return liquid.Class(e.Model) != liquid.Class(entries[0].Model)
		})
	}
	old := p.old
	if oneModel(old) && oneModel(p.current) {
		old = slices.Clone(old)
		for i := range old {
			old[i].Model = p.current[0].Model
		}
	}
	return lineage.Match(old, p.current)
}

func (p *stagePair) diff(tolerance float64, components *datasets.Registry) []Change {
	old, current := newPredictor(p.old, components), newPredictor(p.current, components)
	var changes []Change
	succeeded := make([]bool, len(p.old))
	for i, match := range p.matches() {
		e := &p.current[i]
		c, aad := p.newChange(Added, e)
		c.NewAAD = aad
		if match >= 0 {
			succeeded[match] = true
			c.compareQuality(&p.old[match], e, tolerance)
			c.comparePredictions(old, current, &p.old[match], e)
		}
		changes = append(changes, c)
	}
	for i := range p.old {
		if !succeeded[i] {
			c, aad := p.newChange(Removed, &p.old[i])
			c.OldAAD = aad
			changes = append(changes, c)
		}
	}
	return changes
}

// newChange describes an entry, and returns the deviation of its first property.
func (p *stagePair) newChange(status string, e *datasets.Entry) (Change, float64) {
	nan := math.NaN()
	c := Change{Status: status, Stage: p.name, Model: e.Model, System: e.System.String(), T: e.T, OldAAD: nan, NewAAD: nan, MovedHE: nan, MovedLnGamma: nan}
	if len(e.Quality) == 0 || e.Quality[0].Points == 0 {
		return c, nan
	}
	c.Property, c.Unit = e.Quality[0].Property, e.Quality[0].Unit
	return c, e.Quality[0].AAD
}

// negligibleAAD is round-off in any property's unit.
const negligibleAAD = 1e-7

// compareQuality calls an entry worse if any property is, else better if any is.
func (c *Change) compareQuality(old, current *datasets.Entry, tolerance float64) {
	c.Status = Changed
	decided := false
	for _, q := range current.Quality {
		before, ok := old.QualityOf(q.Property)
		if !ok || before.Points == 0 || q.Points == 0 {
			continue
		}
		status, margin := Changed, tolerance*before.AAD+negligibleAAD
		if q.AAD > before.AAD+margin {
			status = Worse
		} else if q.AAD < before.AAD-margin {
			status = Better
		}
		if !decided || slices.Index(Statuses(), status) < slices.Index(Statuses(), c.Status) {
			c.Status, c.Property, c.Unit, c.OldAAD, c.NewAAD, decided = status, q.Property, q.Unit, before.AAD, q.AAD, true
		}
	}
}

// comparePredictions also tells a changed entry from an unchanged one.
func (c *Change) comparePredictions(old, current *predictor, before, after *datasets.Entry) {
	sameData := slices.Equal(before.Provenance.Hashes, after.Provenance.Hashes)
	sameConstants := len(after.System) == 1 || !slices.ContainsFunc(after.System, func(s datasets.Substance) bool {
		return !lineage.SameConstants(old.constants, current.constants, s.ID)
	})
	same := sameConstants && lineage.SameValues(before, after)
	c.MovedHE, c.MovedLnGamma = 0, 0
	if !same || len(after.System) > 2 { // a ternary term moves with its binaries too
		c.MovedHE, c.MovedLnGamma = moved(old, current, before, after)
	}
	if c.Status == Changed && same && sameData && !(c.MovedHE > 0) {
		c.Status = Unchanged
		return
	}
	c.Causes = causes(before, after, sameData, sameConstants)
}

func causes(old, current *datasets.Entry, sameData, sameConstants bool) []string {
	// The settings of a joint fit end in a digest of all its data, other systems' too.
	oldSettings, oldData, _ := strings.Cut(old.Provenance.Settings, " jointly=")
	newSettings, newData, _ := strings.Cut(current.Provenance.Settings, " jointly=")
	var all []string
	for _, cause := range []struct {
		name string
		same bool
	}{
		{"data", sameData && oldData == newData}, {"model", old.Model == current.Model}, {"settings", oldSettings == newSettings},
		{"association constants", sameConstants}, {"version", old.Provenance.Version == current.Provenance.Version},
	} {
		if !cause.same {
			all = append(all, cause.name)
		}
	}
	return all
}
