// Package geometric estimates a mixture's hE from its binaries by the
// projection rules of Kohler, Muggianu, Colinet, Toop, Hillert and Tsao and Smith.
package geometric

import "github.com/mixfit/mixfit/internal/thermo"

// A Binary gives a pair's hE / (x1 x2) at x1.
type Binary func(x1 float64) float64

// Method is a rule for where on each binary a mixture is projected.
type Method string

// The methods. The last three treat one component as unlike the others.
const (
	Kohler    Method = "kohler"     // at the same ratio x_i / x_j
	Muggianu  Method = "muggianu"   // at the same difference x_i - x_j
	Colinet   Method = "colinet"    // the mean of the same x_i and the same x_j
	Toop      Method = "toop"       // at the same x of the unlike component; Kohler's for the other pairs
	Hillert   Method = "hillert"    // likewise, with Muggianu's for the other pairs
	TsaoSmith Method = "tsao-smith" // Toop's, with the other pairs weighted by 1 - x, not its square
)

// IsAsymmetric reports whether the method needs an unlike component.
func (m Method) IsAsymmetric() bool { return m == Toop || m == Hillert || m == TsaoSmith }

// Enthalpy returns sum x_i x_j f_ij, for binaries in the order of thermo.Pairs.
func (m Method) Enthalpy(binaries []Binary, unlike int, x []float64) float64 {
	h, k := 0.0, -1
	for i, xi := range x {
		for j := i + 1; j < len(x); j++ {
			k++
			f, xj := binaries[k], x[j]
			var reduced float64
			switch {
			case xi*xj == 0:
			case m.IsAsymmetric() && i == unlike:
				reduced = f(xi)
			case m.IsAsymmetric() && j == unlike:
				reduced = f(1 - xj)
			case m == Colinet:
				reduced = (f(xi) + f(1-xj)) / 2
			case m == Muggianu || m == Hillert:
				reduced = f((1 + xi - xj) / 2)
			case m == TsaoSmith:
				reduced = f(xi/(xi+xj)) / (1 - x[unlike])
			default:
				reduced = f(xi / (xi + xj))
			}
			h += xi * xj * reduced
		}
	}
	return h
}

// Unlike returns the component that stands most apart, and by how much. For
// component a and the others b and c, the contrast is
//
//	<f_ab f_ac> / <f_bc^2>,
//
// with means over x from 0.05 to 0.95. It is large when b and c mix almost
// ideally and act alike on a, which is when Toop's rule is exact. With more
// components, both means run over all the pairs b, c.
func Unlike(binaries []Binary, n int) (component int, contrast float64) {
	const nodes = 19
	curves := make([][nodes]float64, n*n)
	for k, pair := range thermo.Pairs(n) {
		for node := range nodes {
			f := binaries[k](float64(node+1) / (nodes + 1))
			curves[pair[0]*n+pair[1]][node], curves[pair[1]*n+pair[0]][nodes-1-node] = f, f
		}
	}
	for a := range n {
		alike, between := 0.0, 1.0 // 1 (J/mol)^2 keeps an ideal pair finite
		for _, pair := range thermo.Pairs(n) {
			for node := 0; pair[0] != a && pair[1] != a && node < nodes; node++ {
				b, c := pair[0], pair[1]
				alike += curves[a*n+b][node] * curves[a*n+c][node]
				between += curves[b*n+c][node] * curves[b*n+c][node]
			}
		}
		if ratio := alike / between; a == 0 || ratio > contrast {
			component, contrast = a, ratio
		}
	}
	return component, max(contrast, 0)
}
