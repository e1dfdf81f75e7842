// Package thermo defines what a liquid mixture model is, and derives activity
// coefficients, excess enthalpy and their derivatives from its one function.
// Its subpackages hold the models and the equilibrium solvers.
package thermo

// R is the gas constant in J/(mol K).
const R = 8.314462618

// A Model is an excess Gibbs energy for a fixed list of components. It may
// keep scratch space, so it serves one goroutine.
type Model interface {
	// Parameters describes p, in order.
	Parameters() []Parameter
	// ExcessGibbs returns gE/RT at t kelvin. The x sum to 1 and may be
	// exactly 0. Outside the model's domain the result is NaN.
	ExcessGibbs(p []Dual, t Dual, x []Dual) Dual
}

// EnthalpyForm is a model's optional closed form of hE in J/mol.
type EnthalpyForm interface {
	ExcessEnthalpy(p []float64, t float64, x []float64) float64
}

// GradientForm is a closed form of hE that also fills gradient with dhE/dp, unless that is nil.
type GradientForm interface {
	EnthalpyGradient(gradient, p []float64, t float64, x []float64) float64
}

// ActivityForm is a model's optional closed form of ln gamma.
type ActivityForm interface {
	LnGamma(dst, p []float64, t float64, x []float64)
}

// SensitivityForm is a model's optional closed form of the derivatives of ln
// gamma by p[index]. It returns false for a parameter that it has none for.
type SensitivityForm interface {
	LnGammaByParameter(dst, p []float64, index int, t float64, x []float64) bool
}

// Role says how a parameter enters its model, and so how a fit should vary it.
type Role int

// The roles of a parameter.
const (
	Plain Role = iota
	// Intercept is the a of a + b/T. Its Slope follows it directly. Its
	// bounds and scale apply to a + b/T at the temperature of the data.
	Intercept
	Slope    // the b of a + b/T, in K
	Positive // an equilibrium constant, varied as its logarithm
)

// A Parameter describes one element of a model's p.
type Parameter struct {
	Name string
	Unit string
	Of   []string // the component, or the pair in the model's order, that it belongs to
	// Mirror is the name that it has when the pair is listed the other way round.
	Mirror       string
	Role         Role
	Lower, Upper float64
	Scale        float64 // a change that matters
	Default      float64
	Held         bool // a fit keeps it at its value unless told otherwise
}

// Range gives the bounds of a quantity a + b/T, and of its b in K.
type Range struct{ Lower, Upper, Slope float64 }

// DirectedPair describes a12, b12, a21, b21 of two directed quantities
// a + b/T, with the given letters for a and b.
func DirectedPair(a, b, first, second string, r Range) []Parameter {
	of := []string{first, second}
	var all []Parameter
	for _, d := range [][2]string{{"12", "21"}, {"21", "12"}} {
		all = append(all,
			Parameter{Name: a + d[0], Mirror: a + d[1], Of: of, Role: Intercept, Lower: r.Lower, Upper: r.Upper, Scale: 1},
			Parameter{Name: b + d[0], Mirror: b + d[1], Of: of, Role: Slope, Unit: "K", Lower: -r.Slope, Upper: r.Slope, Scale: 300})
	}
	return all
}

// Pairs lists the pairs i < j of n components in the order that models keep their parameters.
func Pairs(n int) [][2]int {
	var pairs [][2]int
	for i := range n {
		for j := i + 1; j < n; j++ {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	return pairs
}
