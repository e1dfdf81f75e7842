package association

import (
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
)

// ExcessEnthalpy implements thermo.EnthalpyForm: hE = h_f - sum_i x_i h_f,i*.
func (m *Model) ExcessEnthalpy(p []float64, t float64, x []float64) float64 {
	if !m.solve(p, t, x) {
		return math.NaN()
	}
	h := m.formationHeat()
	for i, xi := range x {
		h -= xi * m.pureHeat[i]
	}
	return h
}

// LnGamma implements thermo.ActivityForm: gamma_i = m_i / (x_i m_i*).
func (m *Model) LnGamma(dst, p []float64, t float64, x []float64) {
	solved := m.solve(p, t, x)
	for i := range dst {
		dst[i] = math.NaN()
		if solved {
			dst[i] = math.Log(m.y[i] / m.pureM[i])
		}
	}
}

// Monomers sets dst to the true mole fractions of the monomers.
func (m *Model) Monomers(dst, p []float64, t float64, x []float64) {
	solved := m.solve(p, t, x)
	for i := range dst {
		dst[i] = math.NaN()
		if solved {
			dst[i] = m.m[i]
		}
	}
}

// FreeOH returns the fraction of the alcohol's OH groups that end an open
// chain, L / N_A, and its derivative by p[index]; index may be -1. A chain
// capped by a solvent molecule counts as bonded. The model must have an Alcohol.
func (m *Model) FreeOH(p []float64, index int, t float64, x []float64) (fraction, derivative float64) {
	d := m.newDualState(seed(p, index), thermo.Const(t))
	if !d.solve(seed(x, -1)) {
		return math.NaN(), math.NaN()
	}
	f := d.chainsPerMonomer.Div(d.slopes[m.Alcohol()])
	return f.Real, f.E2mag
}

// seed returns the values with a second direction along values[index].
func seed(values []float64, index int) []thermo.Dual {
	duals := make([]thermo.Dual, len(values))
	for i, v := range values {
		duals[i] = thermo.Const(v)
	}
	if index >= 0 {
		duals[index].E2mag = 1
	}
	return duals
}
