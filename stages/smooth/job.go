package smooth

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/smoothing"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/measure"
	"github.com/mixfit/mixfit/stages/internal/scoring"
)

// A job smooths one isotherm with the best of some forms.
type job struct {
	Set    *datasets.Set
	Recipe liquid.Recipe // with a ternary's binaries
	Forms  []smoothing.Form
	Terms  int      // 0 chooses by the F test
	Pole   *float64 // nil fits k or l
}

type result struct {
	measure.Assessment
	Entry          datasets.Entry
	Free           int
	CrossValidated float64
}

// autoTerms is the most terms that the F test may choose.
const autoTerms = 9

func solve(_ context.Context, j job) (r result, err error) {
	data, err := j.data()
	if err != nil {
		return r, err
	}
	var best *smoothing.Fit
	for _, form := range j.Forms {
		var fit *smoothing.Fit
		if j.Terms == 0 {
			fit, err = smoothing.FitAuto(data, form, autoTerms, j.Pole)
		} else {
			fit, err = smoothing.FitTerms(data, form, j.Terms, j.Pole)
		}
		if err != nil && r.SetAside == "" {
			r.SetAside = "it is not smoothed: " + err.Error()
		} else if err == nil && (best == nil || information(fit, data) < information(best, data)) {
			best = fit
		}
	}
	if best == nil {
		return r, nil
	}
	r = result{Entry: datasets.Entry{Model: string(best.Form), System: j.Set.System}, Free: len(data.H) - best.Freedom, CrossValidated: best.LeaveOneOut()}
	addValues(&r.Entry, best)
	cautions := j.Recipe.Cautions(j.Set.TRange())
	j.Recipe.Entries = append(slices.Clone(j.Recipe.Entries), r.Entry)
	surface, err := j.Recipe.Surface()
	if err != nil {
		return r, err
	}
	r.Series, r.Warnings = measure.ScoreEnthalpy(j.Set, surface)
	r.Warnings = append(r.Warnings, cautions...)
	scoring.Describe(&r.Entry, []*datasets.Set{j.Set}, []*measure.Assessment{&r.Assessment})
	r.Entry.Provenance.Settings = fmt.Sprintf("form=%s terms=%d", best.Form, len(best.Coefficients))
	return r, nil
}

func information(fit *smoothing.Fit, data smoothing.Data) float64 {
	return scoring.AICc(fit.Cost, len(data.H), len(data.H)-fit.Freedom)
}

// data leaves out the points that the form cannot change: pure ends, and a ternary's sides.
func (j *job) data() (smoothing.Data, error) {
	data := smoothing.Data{T: j.Set.T()}
	curves, err := j.Recipe.Curves()
	for _, p := range j.Set.Points {
		if err != nil || slices.Min(p.X) == 0 {
			continue
		}
		if len(p.X) == 3 {
			p.Value -= smoothing.Binaries(curves, p.X)
		}
		data.X, data.H = append(data.X, p.X), append(data.H, p.Value)
	}
	return data, err
}

// addValues stores the coefficients, a binary's partial molar hE at infinite dilution, and sigma.
func addValues(e *datasets.Entry, fit *smoothing.Fit) {
	letter, unit, pole := "A", "J/mol", "k"
	if len(e.System) == 3 {
		letter, unit, pole = "B", "", "l"
	} else if fit.Form == smoothing.Reciprocal {
		unit = "mol/J"
	}
	for i, c := range fit.Coefficients {
		e.Values = append(e.Values, datasets.Value{Name: letter + strconv.Itoa(i+1), Value: c, Unit: unit, Status: datasets.Fitted})
	}
	if fit.PoleFree {
		e.Values = append(e.Values, datasets.Value{Name: pole, Value: fit.Pole, Status: datasets.Fitted})
		if math.Abs(fit.Pole) > smoothing.MaxPole-1e-6 {
			e.Values[len(e.Values)-1].Status, e.Note = datasets.AtBound, "at a bound: "+pole
		}
	}
	n := len(e.Values)
	gradients := mat.NewDense(n+2, n, nil) // of each value by the fitted ones
	for i := range n {
		gradients.Set(i, i, 1)
	}
	for i := 0; len(e.System) == 2 && i < 2; i++ {
		d := float64(2*i - 1)
		e.Values = append(e.Values, datasets.Value{Name: fmt.Sprintf("hE%d_inf", i+1), Value: fit.Curve().Reduced(d), Unit: "J/mol", Status: datasets.Derived})
		gradients.SetRow(n+i, fit.Curve().ReducedGradient(d)[:n])
	}
	if covariance := fit.Covariance(); covariance != nil && fit.Cost > 0 {
		var all mat.Dense
		all.Product(gradients, covariance, gradients.T())
		for i := range e.Values {
			e.Values[i].StdErr = math.Sqrt(all.At(i, i))
			for k := range i {
				e.Correlations = append(e.Correlations, min(max(all.At(i, k)/(e.Values[i].StdErr*e.Values[k].StdErr), -1), 1))
			}
		}
	}
	if !fit.PoleFree && (fit.Form == smoothing.Rational || fit.Form == smoothing.TernaryRational) {
		e.Values = append(e.Values, datasets.Value{Name: pole, Value: fit.Pole, Status: datasets.Held})
	}
	e.Values = append(e.Values, datasets.Value{Name: "sigma", Value: fit.Sigma(), Unit: "J/mol", Status: datasets.Derived})
}
