package liquid

import (
	"fmt"
	"strconv"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/internal/thermo/smoothing"
)

// Smoothing is the model of a recipe made of smoothing curves, whatever their forms.
const Smoothing = "smoothing"

// Class returns the model under which an entry is looked up: Smoothing for every smoothing form.
func Class(model string) string {
	switch smoothing.Form(model) {
	case smoothing.RedlichKister, smoothing.Rational, smoothing.Reciprocal, smoothing.TernaryPolynomial, smoothing.TernaryRational:
		return Smoothing
	}
	return model
}

// coefficients reads A1, A2, ... or B1, B2, ..., and the pole if the form has one.
func coefficients(e *datasets.Entry, letter, poleName string) (terms []float64, pole float64, err error) {
	for {
		value, ok := e.Get(letter + strconv.Itoa(len(terms)+1))
		if !ok {
			break
		}
		terms = append(terms, value)
	}
	unread := -len(terms)
	for _, v := range e.Values {
		if v.Status != datasets.Derived {
			unread++
		}
	}
	if form := smoothing.Form(e.Model); form == smoothing.Rational || form == smoothing.TernaryRational {
		var ok bool
		if pole, ok = e.Get(poleName); !ok || pole*pole >= 1 {
			return nil, 0, fmt.Errorf("the %s curve of %s needs %s between -1 and 1", e.Model, e.System, poleName)
		}
		unread--
	}
	if len(terms) == 0 || unread != 0 || e.Model == string(smoothing.TernaryPolynomial) && len(terms) > smoothing.MaxPolynomialTerms {
		return nil, 0, fmt.Errorf("the %s curve of %s needs %[3]s1, %[3]s2, ... without a gap, and no other values", e.Model, e.System, letter)
	}
	return terms, pole, nil
}

func curveOf(e *datasets.Entry) (smoothing.Curve, error) {
	terms, pole, err := coefficients(e, "A", "k")
	return smoothing.Curve{Form: smoothing.Form(e.Model), A: terms, K: pole}, err
}

// Curve returns the hE of a binary smoothing entry, and false for any other entry.
func Curve(entry *datasets.Entry) (func(x1 float64) float64, bool) {
	if Class(entry.Model) != Smoothing || len(entry.System) != 2 {
		return nil, false
	}
	curve, err := curveOf(entry)
	return func(x1 float64) float64 { return curve.At(x1, 1-x1) }, err == nil
}

// Curves returns the curve of each pair in the order of thermo.Pairs. A pair without an entry is ideal.
func (r *Recipe) Curves() ([]smoothing.Curve, error) {
	var curves []smoothing.Curve
	for _, pair := range thermo.Pairs(len(r.Components)) {
		var curve smoothing.Curve
		first := r.Components[pair[0]].ID
		if e := r.Entry(first, r.Components[pair[1]].ID); e != nil {
			var err error
			if curve, err = curveOf(e); err != nil {
				return nil, err
			}
			if e.System[0].ID != first {
				curve = curve.Reversed()
			}
		}
		curves = append(curves, curve)
	}
	return curves, nil
}

// smoothedEnthalpy evaluates a binary's curve, or Eq. (1-7) with the ternary's own term.
func (r *Recipe) smoothedEnthalpy() (func(t float64, x []float64) float64, error) {
	curves, err := r.Curves()
	if err != nil {
		return nil, err
	}
	system := r.System()
	if len(system) == 2 {
		return func(_ float64, x []float64) float64 { return curves[0].At(x[0], x[1]) }, nil
	}
	e := r.Entry(system.IDs()...)
	if e == nil || len(system) != 3 {
		return nil, Unavailablef("there is no ternary smoothing term for %s", system)
	}
	terms, pole, err := coefficients(e, "B", "l")
	term := smoothing.Ternary{Form: smoothing.Form(e.Model), B: terms, L: pole}
	return func(t float64, x []float64) float64 {
		var own [3]float64 // the term has its own order of components
		for i, c := range e.System {
			own[i] = x[system.Index(c.ID)]
		}
		return smoothing.Binaries(curves, x) + term.At(t, own[:])
	}, err
}
