package models

import (
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
)

// NRTL is Renon and Prausnitz's equation with tau_ij = a_ij + b_ij/T:
//
//	gE/RT = sum_i x_i (sum_j x_j tau_ji G_ji) / (sum_j x_j G_ji),  G_ji = exp(-alpha tau_ji).
type NRTL struct {
	pairwise
	state
	tau, g, b, alpha []float64 // [j*n+i]
	share            []float64 // the local mole fractions around one molecule
}

const nrtlAlpha = 4 // position in a pair's block

// NewNRTL returns the model for these components, with alpha held at 0.3.
func NewNRTL(ids []string) *NRTL {
	n := len(ids)
	return &NRTL{
		pairwise: newPairwise(ids, func(first, second string) []thermo.Parameter {
			return append(thermo.DirectedPair("a", "b", first, second, thermo.Range{Lower: -6, Upper: 6, Slope: 1e6}),
				symmetric("alpha", first, second, 0.3, 0.05, 1, 0.1))
		}),
		tau: make([]float64, n*n), g: make([]float64, n*n), b: make([]float64, n*n), alpha: make([]float64, n*n),
		share: make([]float64, n),
	}
}

// ExcessGibbs implements thermo.Model.
func (m *NRTL) ExcessGibbs(p []thermo.Dual, t thermo.Dual, x []thermo.Dual) thermo.Dual {
	inverseT := t.Inv()
	var sum thermo.Dual
	for i := range x {
		numerator, denominator := thermo.Dual{}, x[i]
		for j := range x {
			if j == i {
				continue
			}
			tau := m.at(p, inverseT, j, i)
			weight := x[j].Mul(tau.Mul(p[m.block[j*m.n+i]+nrtlAlpha]).Scale(-1).Exp())
			numerator, denominator = numerator.Add(weight.Mul(tau)), denominator.Add(weight)
		}
		sum = sum.Add(x[i].Mul(numerator).Div(denominator))
	}
	return sum
}

func (m *NRTL) prepare(p []float64, t float64) {
	if !m.update(p, t) {
		return
	}
	for k := range m.tau {
		if k%(m.n+1) == 0 {
			m.g[k] = 1
			continue
		}
		m.b[k], m.alpha[k] = p[m.directed[k]+1], p[m.block[k]+nrtlAlpha]
		m.tau[k] = p[m.directed[k]] + m.b[k]/t
		m.g[k] = math.Exp(-m.alpha[k] * m.tau[k])
	}
}

// around fills m.share for a central molecule i. It returns the mean tau there and 1 / sum_j x_j G_ji.
func (m *NRTL) around(i int, x []float64) (mean, norm float64) {
	total := 0.0
	for j, xj := range x {
		m.share[j] = xj * m.g[j*m.n+i]
		total += m.share[j]
	}
	norm = 1 / total
	for j := range x {
		m.share[j] *= norm
		mean += m.share[j] * m.tau[j*m.n+i]
	}
	return mean, norm
}

// LnGamma implements thermo.ActivityForm.
func (m *NRTL) LnGamma(dst, p []float64, t float64, x []float64) {
	m.prepare(p, t)
	clear(dst)
	for i := range x {
		mean, norm := m.around(i, x)
		dst[i] += mean
		for j := range x {
			dst[j] += x[i] * m.g[j*m.n+i] * norm * (m.tau[j*m.n+i] - mean)
		}
	}
}

// LnGammaByParameter implements thermo.SensitivityForm for a and b. One tau_ki changes only what is around i.
func (m *NRTL) LnGammaByParameter(dst, p []float64, index int, t float64, x []float64) bool {
	for ki, start := range m.directed {
		k, i := ki/m.n, ki%m.n
		if k == i || index != start && index != start+1 {
			continue
		}
		m.prepare(p, t)
		mean, norm := m.around(i, x)
		byIndex, alpha, w := 1.0, m.alpha[ki], m.share[k]
		if index != start {
			byIndex = 1 / t
		}
		own := 1 - alpha*(m.tau[ki]-mean)
		for j := range x {
			change := w * (alpha*(m.tau[j*m.n+i]-mean) - own)
			if j == k {
				change += own
			}
			dst[j] = byIndex * x[i] * m.g[j*m.n+i] * norm * change
		}
		dst[i] += byIndex * w * own
		return true
	}
	return false
}

// EnthalpyGradient implements thermo.GradientForm:
// hE = R sum_i x_i sum_j b_ji w_ji (1 - alpha (tau_ji - mean_i)), with w the local mole fractions.
func (m *NRTL) EnthalpyGradient(gradient, p []float64, t float64, x []float64) float64 {
	m.prepare(p, t)
	clear(gradient)
	total := 0.0
	for i, xi := range x {
		mean, _ := m.around(i, x)
		local, byMean := 0.0, 0.0
		for j, w := range m.share {
			k := j*m.n + i
			local += m.b[k] * w * (1 - m.alpha[k]*(m.tau[k]-mean))
			byMean += m.b[k] * w * m.alpha[k]
		}
		total += xi * local
		if gradient == nil {
			continue
		}
		for j, w := range m.share {
			if j == i {
				continue
			}
			k := j*m.n + i
			excess := m.tau[k] - mean
			e, f := 1-m.alpha[k]*excess, thermo.R*xi*w
			byTau := f * (e*byMean - m.alpha[k]*(m.b[k]*(e+1)-local))
			gradient[m.directed[k]] = byTau
			gradient[m.directed[k]+1] = byTau/t + f*e
			gradient[m.block[k]+nrtlAlpha] -= f * (m.tau[k]*(m.b[k]*e-local+excess*byMean) + m.b[k]*excess)
		}
	}
	return thermo.R * total
}
