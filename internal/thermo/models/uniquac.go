package models

import "github.com/mixfit/mixfit/internal/thermo"

// UNIQUAC is Abrams and Prausnitz's equation with coordination number 10 and ln tau_ij = a_ij + b_ij/T:
//
//	gE/RT = sum_i x_i [ln(phi_i/x_i) + 5 q_i ln(theta_i/phi_i) - q_i ln(sum_j theta_j tau_ji)].
//
// Each pair carries the r and q that it was fitted with; a component takes those of its first pair.
type UNIQUAC struct{ pairwise }

// NewUNIQUAC returns the model for these components, with their volumes r and surfaces q held.
func NewUNIQUAC(ids []string, r, q []float64) *UNIQUAC {
	m := &UNIQUAC{newPairwise(ids, func(first, second string) []thermo.Parameter {
		all := thermo.DirectedPair("a", "b", first, second, thermo.Range{Lower: -7, Upper: 3, Slope: 1e5})
		for _, names := range [][2]string{{"r1", "r2"}, {"q1", "q2"}, {"r2", "r1"}, {"q2", "q1"}} {
			size := symmetric(names[0], first, second, 1, 0.1, 100, 1)
			size.Mirror = names[1]
			all = append(all, size)
		}
		return all
	})}
	for _, pair := range thermo.Pairs(m.n) {
		for side, i := range pair {
			k := m.sizeIndex(i, pair[1-side])
			m.parameters[k].Default, m.parameters[k+1].Default = r[i], q[i]
		}
	}
	return m
}

// sizeIndex returns where r of component i stands in its pair with j; q follows it.
func (m *UNIQUAC) sizeIndex(i, j int) int {
	if i < j {
		return m.block[i*m.n+j] + 4
	}
	return m.block[i*m.n+j] + 6
}

func (m *UNIQUAC) size(p []thermo.Dual, i int) (r, q thermo.Dual) {
	partner := 0
	if i == 0 {
		partner = 1
	}
	k := m.sizeIndex(i, partner)
	return p[k], p[k+1]
}

// ExcessGibbs implements thermo.Model.
func (m *UNIQUAC) ExcessGibbs(p []thermo.Dual, t thermo.Dual, x []thermo.Dual) thermo.Dual {
	inverseT := t.Inv()
	var meanR, meanQ, sum thermo.Dual
	for i := range x {
		r, q := m.size(p, i)
		meanR, meanQ = meanR.Add(x[i].Mul(r)), meanQ.Add(x[i].Mul(q))
	}
	for i := range x {
		var local thermo.Dual
		for j := range x {
			_, q := m.size(p, j)
			local = local.Add(x[j].Mul(q).Mul(m.at(p, inverseT, j, i).Exp()))
		}
		r, q := m.size(p, i)
		lnVolume, lnSurface := r.Div(meanR).Log(), q.Div(meanQ).Log()
		contact := lnSurface.Sub(lnVolume).Scale(5).Sub(local.Div(meanQ).Log())
		sum = sum.Add(x[i].Mul(lnVolume.Add(q.Mul(contact))))
	}
	return sum
}
