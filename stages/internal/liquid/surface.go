package liquid

import (
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Surface builds the recipe's model or smoothing equation for evaluation.
func (r *Recipe) Surface() (stage.Surface, error) {
	if r.Model == Smoothing {
		enthalpy, err := r.smoothedEnthalpy()
		return stage.Surface{Enthalpy: func(t float64, x []float64) (float64, float64) { return enthalpy(t, x), math.NaN() }}, err
	}
	m, err := r.Mixture()
	if err != nil {
		return stage.Surface{}, err
	}
	return SurfaceOf(m), nil
}

// SurfaceOf returns the surface of a mixture.
func SurfaceOf(m *thermo.Mixture) stage.Surface {
	s := stage.Surface{Mixture: m, Enthalpy: m.EnthalpyParts}
	chemistry, values := Chemistry(m)
	if chemistry == nil {
		s.Enthalpy = func(t float64, x []float64) (float64, float64) { return m.Enthalpy(t, x), math.NaN() }
	} else if chemistry.Alcohol() >= 0 && m.Components() == 2 {
		s.FreeOH = func(t float64, x []float64) float64 {
			fraction, _ := chemistry.FreeOH(values, -1, t, x)
			return fraction
		}
	}
	return s
}

// A Request asks for one system's model from a parameter set.
type Request struct {
	Model      string
	Entries    []datasets.Entry
	System     datasets.System
	T          float64
	Components *datasets.Registry
}

// Build returns the surface of a system whose every pair is in the set.
// It does not serve ASOG, whose components need their groups.
func Build(request Request) (stage.Surface, error) {
	r := &Recipe{Model: Class(request.Model)}
	for _, s := range request.System {
		c, _ := request.Components.Component(s)
		c.Substance = s
		r.Components = append(r.Components, c)
	}
	shelf, at := NewShelf(request.Entries), Conditions{T: request.T}
	shelf.Fill(r, at)
	if e := shelf.Pick(r.Model, request.System, at); e != nil && len(request.System) > 2 {
		r.Entries = append(r.Entries, *e)
	}
	if missing := r.MissingPairs(); len(missing) > 0 || families[r.Model].ByGroups {
		return stage.Surface{}, Unavailablef("there are no %s parameters for %s", r.Model, request.System)
	}
	return r.Surface()
}
