package equilibrium

import (
	"math"
	"slices"

	"github.com/mixfit/mixfit/internal/lsq"
)

// An Observation is one measured binary bubble point between the pure ends, with the vapour at its temperature.
type Observation struct {
	*Isotherm
	P    float64
	X, Y []float64 // Y may be nil
}

// Barker fits a Redlich-Kister gE to the pressures alone. It returns the y1
// that this implies at each point, by Gibbs-Duhem, for Van Ness's point test.
// With freeEnds the two vapour pressures are fitted too, and it returns their
// ratios to the given ones. There must be at least 5 points, or 7 with freeEnds.
func Barker(points []Observation, freeEnds bool) (y1 []float64, ends [2]float64) {
	first := 0
	if freeEnds {
		first = 2
	}
	n := first + min(6, (len(points)-first+1)/2)
	y1 = make([]float64, len(points))
	basis, lnGamma, y := make([][2]float64, n), make([]float64, 2), make([]float64, 2)
	problem := &lsq.Problem{
		Residuals: len(points), Variables: slices.Repeat([]lsq.Variable{{Lower: -20, Upper: 20, Scale: 1}}, n),
		Func: func(r, jacobian, c []float64) {
			for k, p := range points {
				copy(basis, [][2]float64{{1, 0}, {0, 1}})
				clear(lnGamma)
				for i := range basis {
					if i >= first {
						basis[i] = redlichKisterTerm(i-first, p.X[0], p.X[1])
					}
					lnGamma[0], lnGamma[1] = lnGamma[0]+c[i]*basis[i][0], lnGamma[1]+c[i]*basis[i][1]
				}
				pressure := p.BubblePressure(y, p.X, lnGamma)
				r[k], y1[k] = math.Log(pressure/p.P), y[0]
				for i := 0; jacobian != nil && i < n; i++ {
					jacobian[k*n+i] = p.Respond(basis[i][:], pressure, y)
				}
			}
		},
	}
	best := lsq.LevenbergMarquardt(problem, make([]float64, n), lsq.Settings{})
	problem.Cost(best.X) // leaves y1 at the minimum
	if ends = [2]float64{1, 1}; freeEnds {
		ends = [2]float64{math.Exp(best.X[0]), math.Exp(best.X[1])}
	}
	return y1, ends
}

// redlichKisterTerm returns both ln gamma of gE/RT = x1 x2 (x1 - x2)^power.
func redlichKisterTerm(power int, x1, x2 float64) [2]float64 {
	d, k := x1-x2, float64(power)
	if power == 0 {
		return [2]float64{x2 * x2, x1 * x1}
	}
	lower := math.Pow(d, k-1)
	return [2]float64{x2 * x2 * lower * (d + 2*k*x1), x1 * x1 * lower * (d - 2*k*x2)}
}

// Areas returns the integral over x1 of ln(gamma1/gamma2), which Gibbs-Duhem
// makes zero on an isotherm, and that of its absolute value. The points, at
// least 5 and all with Y, are smoothed by a polynomial of degree 3 or 5.
func Areas(points []Observation) (net, total float64) {
	terms := 4
	if len(points) >= 12 {
		terms = 6
	}
	var design, ratios []float64
	for _, p := range points {
		for i := range terms {
			design = append(design, math.Pow(p.X[0]-p.X[1], float64(i)))
		}
		ratios = append(ratios, p.LnGamma(0, p.P, p.X, p.Y)-p.LnGamma(1, p.P, p.X, p.Y))
	}
	c, ok := lsq.Linear(design, ratios)
	if !ok {
		return math.NaN(), math.NaN()
	}
	const strips = 200
	for k := range strips {
		d, value := (2*float64(k)+1)/strips-1, 0.0
		for _, coefficient := range slices.Backward(c) {
			value = value*d + coefficient
		}
		net, total = net+value/strips, total+math.Abs(value)/strips
	}
	return net, total
}
