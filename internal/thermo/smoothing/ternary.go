package smoothing

import "github.com/mixfit/mixfit/internal/thermo"

// The forms of a ternary's term Delta in hE = h12 + h13 + h23 + x1 x2 x3 Delta (1-7).
const (
	// TernaryPolynomial is (1-9): Delta/RT = B1 - B2 x1 - B3 x2 - B4 x1^2 - B5 x2^2
	// - B6 x1 x2 - B7 x1^3 - B8 x2^3 - B9 x1^2 x2.
	TernaryPolynomial Form = "ternary-polynomial"
	// TernaryRational is (1-10): Delta/RT = sum B_i u^(i-1) / (1 - l u), with u = 1 - 2 x1.
	TernaryRational Form = "ternary-rational"
)

// MaxPolynomialTerms is how many terms (1-9) has.
const MaxPolynomialTerms = 9

// A Ternary is the term that a ternary adds to its binaries.
type Ternary struct {
	Form Form
	B    []float64
	L    float64
}

func ternaryMonomials(x1, x2 float64) [MaxPolynomialTerms]float64 {
	return [...]float64{1, -x1, -x2, -x1 * x1, -x2 * x2, -x1 * x2, -x1 * x1 * x1, -x2 * x2 * x2, -x1 * x1 * x2}
}

// At returns x1 x2 x3 Delta in J/mol.
func (c Ternary) At(t float64, x []float64) float64 {
	delta := 0.0
	if u := 1 - 2*x[0]; c.Form == TernaryRational {
		delta = polynomial(c.B, u) / (1 - c.L*u)
	} else {
		monomials := ternaryMonomials(x[0], x[1])
		for i, b := range c.B {
			delta += b * monomials[i]
		}
	}
	return thermo.R * t * x[0] * x[1] * x[2] * delta
}

// Binaries returns h12 + h13 + h23 of (1-7) for the curves of those three pairs.
func Binaries(curves []Curve, x []float64) float64 {
	return curves[0].At(x[0], x[1]) + curves[1].At(x[0], x[2]) + curves[2].At(x[1], x[2])
}
