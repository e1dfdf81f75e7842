package measure

import (
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// An Assessment is how a model does on one set. It is plain data, so it can be a job's result.
type Assessment struct {
	// SetAside says why the model cannot describe the set. The rest is then empty.
	SetAside   string
	Series     []stage.Series
	Warnings   []string
	Azeotropes []Azeotrope
}

// An Azeotrope is a binary's calculated one, at the temperature or pressure of its set.
type Azeotrope struct {
	X1, T, P float64
	// Unstable says that the model splits this liquid, so the real azeotrope is heterogeneous.
	Unstable bool
}

// Assess scores a set at the mixture's present values.
func Assess(s Subject) (Assessment, error) {
	s.Objective, s.Free = "", nil
	term, err := New(s)
	if err != nil {
		return Assessment{}, err
	}
	var a Assessment
	a.Series, a.Warnings = term.Score()
	if v, ok := term.(*vle); ok && len(s.Components) == 2 && (s.Set.Isothermal || IsIsobaric(s.Set)) {
		a.Azeotropes = v.azeotropes(s.Set)
	}
	return a, nil
}

func (v *vle) azeotropes(set *datasets.Set) []Azeotrope {
	bubble := Bubble(set, v.vapour, v.Mixture)
	var found []Azeotrope
	for _, x1 := range equilibrium.Azeotropes(func(x1 float64) float64 {
		if _, _, y, err := bubble([]float64{x1, 1 - x1}); err == nil {
			return y[0]
		}
		return math.NaN()
	}) {
		x := []float64{x1, 1 - x1}
		if t, p, _, err := bubble(x); err == nil {
			trial, _ := equilibrium.Stability(v.Mixture, t, x)
			found = append(found, Azeotrope{X1: x1, T: t, P: p, Unstable: trial != nil})
		}
	}
	return found
}
