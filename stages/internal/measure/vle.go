package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// vle compares bubble points at each point's measured T and x. The default
// uncertainties of relative P and of y are equal, which gives objective (5-31).
type vle struct {
	Subject
	vapour     *equilibrium.Vapour
	warnings   []string
	points     []int
	isotherms  []*equilibrium.Isotherm // at each of those points
	rows       int
	lnGamma, y []float64
}

// VLESigma is the default uncertainty of relative P and of y.
const VLESigma = 0.005

func newVLE(s Subject) (Term, error) {
	n := len(s.Components)
	v := &vle{Subject: s, points: interior(s.Set), lnGamma: make([]float64, n), y: make([]float64, n)}
	var err error
	if v.vapour, v.warnings, err = Vapour(s.Set, s.Components, s.Vapour); err != nil {
		return nil, err
	}
	for _, i := range v.points {
		v.isotherms = append(v.isotherms, v.vapour.At(s.Set.Points[i].T))
		v.rows += v.rowsOf(&s.Set.Points[i])
	}
	if v.rows == 0 && s.Objective == "activity-ratio" {
		return nil, liquid.Unavailable(`objective = "activity-ratio" needs the vapour's composition`)
	}
	return v, nil
}

func (v *vle) rowsOf(p *datasets.Point) int {
	switch {
	case v.Objective == "activity-ratio" && (p.Y == nil || slices.Min(p.X) == 0 || slices.Min(p.Y) == 0):
		return 0
	case v.Objective == "activity-ratio":
		return len(p.X) - 1
	case v.Objective == "pressure" || p.Y == nil:
		return 1
	}
	return len(p.X) // P, and every y but the last
}

func (v *vle) Len() int { return v.rows }

func (v *vle) Evaluate(r, jacobian []float64) {
	for k, i := range v.points {
		p := &v.Set.Points[i]
		rows := v.rowsOf(p)
		v.Mixture.LnGamma(v.lnGamma, p.T, p.X)
		if v.Objective == "activity-ratio" {
			v.ratios(r[:rows], jacobian, p, v.isotherms[k])
		} else {
			v.bubble(r[:rows], jacobian, p, v.isotherms[k])
		}
		if r = r[rows:]; jacobian != nil {
			jacobian = jacobian[rows*len(v.Free):]
		}
	}
}

// ratios gives the residuals of ln(gamma_i / gamma_last), objective (5-30).
func (v *vle) ratios(r, jacobian []float64, p *datasets.Point, at *equilibrium.Isotherm) {
	last, sigma := len(p.X)-1, cmp.Or(v.Uncertainty.LnGamma, 0.02)
	for i := range r {
		r[i] = (v.lnGamma[i] - v.lnGamma[last] - at.LnGamma(i, p.P, p.X, p.Y) + at.LnGamma(last, p.P, p.X, p.Y)) / sigma
	}
	for c := 0; jacobian != nil && c < len(v.Free); c++ {
		v.Mixture.LnGammaByParameter(v.lnGamma, v.Free[c], p.T, p.X)
		for i := range r {
			jacobian[i*len(v.Free)+c] = (v.lnGamma[i] - v.lnGamma[last]) / sigma
		}
	}
}

func (v *vle) bubble(r, jacobian []float64, p *datasets.Point, at *equilibrium.Isotherm) {
	// A stated uncertainty of T counts as one of P: d ln P / dT is near 12 / T for a boiling liquid.
	sigmaP := v.sigma(math.Hypot(p.Sigma.P/p.P, 12*p.Sigma.T/p.T), v.Uncertainty.PRelative, VLESigma) * p.P
	sigmaY := v.sigma(p.Sigma.Y, v.Uncertainty.Y, VLESigma)
	pressure := at.BubblePressure(v.y, p.X, v.lnGamma)
	r[0] = (pressure - p.P) / sigmaP
	for i := range r[1:] {
		r[i+1] = (v.y[i] - p.Y[i]) / sigmaY
	}
	for c := 0; jacobian != nil && c < len(v.Free); c++ {
		change := v.lnGamma
		v.Mixture.LnGammaByParameter(change, v.Free[c], p.T, p.X)
		lnP := at.Respond(change, pressure, v.y)
		jacobian[c] = pressure * lnP / sigmaP
		for i := range r[1:] {
			jacobian[(i+1)*len(v.Free)+c] = v.y[i] * (change[i] - lnP) / sigmaY
		}
	}
}

// Score gives P, or T for an isobaric set, and y at the mixtures' bubble points; the pure ends are not counted.
func (v *vle) Score() ([]stage.Series, []string) {
	isobaric, n := IsIsobaric(v.Set), len(v.y)
	state, vapour := stage.Series{Property: "P", Unit: "kPa"}, numbered("y%d", n)
	if isobaric {
		state = stage.Series{Property: "T", Unit: "K"}
	}
	if n == 2 {
		vapour = vapour[:1]
	}
	unstable := 0
	for k, i := range v.points {
		p := &v.Set.Points[i]
		v.Mixture.LnGamma(v.lnGamma, p.T, p.X)
		measured, calculated := p.P/1e3, v.isotherms[k].BubblePressure(v.y, p.X, v.lnGamma)/1e3
		if isobaric {
			measured = p.T
			calculated, _ = v.vapour.BubbleTemperature(v.y, v.Mixture, p.P, p.X, p.T)
		}
		if math.IsNaN(calculated - calculated) {
			continue
		}
		state.Add(i, measured, calculated)
		for j := 0; p.Y != nil && j < len(vapour); j++ {
			vapour[j].Add(i, p.Y[j], v.y[j])
		}
		if trial, _ := equilibrium.Stability(v.Mixture, p.T, p.X); trial != nil {
			unstable++
		}
	}
	warnings := append(slices.Clone(v.warnings), leftOut(len(v.points)-len(state.Index), "no bubble point was found")...)
	if unstable > 0 {
		warnings = append(warnings, fmt.Sprintf("the model splits the liquid in two at %d of the points; their bubble points are those of one unstable liquid", unstable))
	}
	return nonEmpty(append(vapour, state)...), warnings
}
