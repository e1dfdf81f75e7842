package models

import (
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
)

// Wilson is gE/RT = -C sum_i x_i ln(sum_j x_j Lambda_ij), with ln Lambda_ij = a_ij + b_ij/T.
// C = 1 is the usual equation, and the only one defined beyond two components.
type Wilson struct{ pairwise }

const wilsonC = 4 // position in a pair's block

// NewWilson returns the model for these components, with C held at 1.
func NewWilson(ids []string) *Wilson {
	return &Wilson{newPairwise(ids, func(first, second string) []thermo.Parameter {
		return append(thermo.DirectedPair("a", "b", first, second, thermo.Range{Lower: -10, Upper: 5, Slope: 1e5}),
			symmetric("C", first, second, 1, -10, 10, 1))
	})}
}

// ExcessGibbs implements thermo.Model.
func (m *Wilson) ExcessGibbs(p []thermo.Dual, t thermo.Dual, x []thermo.Dual) thermo.Dual {
	inverseT := t.Inv()
	var sum thermo.Dual
	for i := range x {
		local := x[i]
		for j := range x {
			if j == i {
				continue
			}
			if m.n > 2 && p[m.block[i*m.n+j]+wilsonC].Real != 1 {
				return thermo.Const(math.NaN())
			}
			local = local.Add(x[j].Mul(m.at(p, inverseT, i, j).Exp()))
		}
		sum = sum.Sub(x[i].Mul(local.Log()))
	}
	if m.n == 2 {
		return sum.Mul(p[wilsonC])
	}
	return sum
}

// WilsonLimit is the largest q that Wilson's equation with C = 1 can give:
// -(ln x1 / x2 + ln x2 / x1). Ikari's is z/3 times it.
func WilsonLimit(x1 float64) float64 {
	return -(math.Log(x1)/(1-x1) + math.Log1p(-x1)/x1)
}
