package measure

import (
	"fmt"
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// activity compares ln gamma of one component at each point, at infinite dilution or not.
type activity struct {
	Subject
	lnGamma []float64
}

func newActivity(s Subject) (Term, error) { //nolint:unparam // the signature of every kind
	return &activity{s, make([]float64, len(s.Components))}, nil
}

func (a *activity) Len() int { return len(a.Set.Points) }

func (a *activity) Evaluate(r, jacobian []float64) {
	for k, p := range a.Set.Points {
		sigma := a.sigma(p.Sigma.Value/p.Value, a.Uncertainty.LnGamma, 0.02)
		a.Mixture.LnGamma(a.lnGamma, p.T, p.X)
		r[k] = (a.lnGamma[p.Of] - math.Log(p.Value)) / sigma
		for c := 0; jacobian != nil && c < len(a.Free); c++ {
			a.Mixture.LnGammaByParameter(a.lnGamma, a.Free[c], p.T, p.X)
			jacobian[k*len(a.Free)+c] = a.lnGamma[p.Of] / sigma
		}
	}
}

func (a *activity) Score() ([]stage.Series, []string) {
	series, missed := numbered("ln_gamma%d", len(a.lnGamma)), 0
	for k, p := range a.Set.Points {
		if a.Mixture.LnGamma(a.lnGamma, p.T, p.X); thermo.Finite(a.lnGamma[p.Of]) {
			series[p.Of].Add(k, math.Log(p.Value), a.lnGamma[p.Of])
		} else {
			missed++
		}
	}
	return nonEmpty(series...), leftOut(missed, "the model has no value there")
}

// numbered returns empty series for components 1 to count.
func numbered(format string, count int) []stage.Series {
	series := make([]stage.Series, count)
	for i := range series {
		series[i].Property = fmt.Sprintf(format, i+1)
	}
	return series
}
