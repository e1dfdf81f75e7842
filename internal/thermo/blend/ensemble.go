package blend

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mixfit/mixfit/internal/thermo"
)

const (
	alpha   = 0.3 // NRTL's, as in the thesis
	members = 233 // parameter sets drawn for each pair; a prime
	nodes   = 19  // at which a binary's curve is sampled
)

// A direction is one tau_ji with its G_ji, and u_ji = R b_ji, which hE is linear in.
type direction struct{ tau, g, u float64 }

// A draw is one NRTL set for a pair: 1 around 2, and 2 around 1.
type draw [2]direction

// reduced is the direction's share of a binary's hE / (x_j x_i), per unit of u.
func (d direction) reduced(around, centre float64) float64 {
	norm := 1 / (centre + around*d.g)
	return d.g * norm * (1 - alpha*d.tau*centre*norm)
}

func (d *draw) reduced(x1 float64) float64 {
	return d[0].u*d[0].reduced(x1, 1-x1) + d[1].u*d[1].reduced(1-x1, x1)
}

// sample returns equally likely NRTL sets for a pair's physical hE, and the
// pair's size. The posterior of the two tau is tabulated on a grid; the two u
// have a normal prior, so they are integrated out at each node.
func sample(p Pair, t float64, c Constants) (draws []draw, size float64) {
	var x, target [nodes]float64
	floats.Span(x[:], max(p.XMin, 0.05), min(p.XMax, 0.95))
	mean := 0.0
	for k, x1 := range x {
		both, total := x1*(1-x1), p.Total(x1)
		target[k], mean, size = both*p.Physical(x1), mean+total/nodes, size+math.Pow(both*total, 2)/nodes
	}
	size = 1.4*math.Sqrt(size) + 100 // about the largest |hE|, and never zero
	noise, centre := c.Misfit*size, 2*math.Tanh(mean/(2*thermo.R*t))
	ridge := math.Pow(c.Misfit/c.SlopeSpread, 2)

	// A very negative tau means an absurd activity coefficient, unless the pair is strongly exothermic.
	const n = 37
	levels := floats.Span(make([]float64, n), c.LowestTau+1.5*min(centre, 0), 7)
	responses, self, hit := make([][2][nodes]float64, n), make([][2]float64, n), make([][2]float64, n)
	for i, tau := range levels {
		d := direction{tau: tau, g: math.Exp(-alpha * tau)}
		for k, x1 := range x {
			responses[i][0][k], responses[i][1][k] = x1*(1-x1)*d.reduced(x1, 1-x1), x1*(1-x1)*d.reduced(1-x1, x1)
		}
		for side := range 2 {
			r := responses[i][side][:]
			self[i][side], hit[i][side] = floats.Dot(r, r)+ridge, floats.Dot(r, target[:])
		}
	}
	weights, slopes := make([]float64, n*n), make([][2]float64, n*n)
	for k := range weights {
		i, j := k/n, k%n
		a, b, d := self[i][0], floats.Dot(responses[i][0][:], responses[j][1][:]), self[j][1]
		determinant := a*d - b*b
		slopes[k] = [2]float64{(d*hit[i][0] - b*hit[j][1]) / determinant, (a*hit[j][1] - b*hit[i][0]) / determinant}
		explained := (slopes[k][0]*hit[i][0] + slopes[k][1]*hit[j][1]) / (noise * noise)
		level, difference := ((levels[i]+levels[j])/2-centre)/c.LevelSpread, (levels[i]-levels[j])/c.DifferenceSpread
		weights[k] = (explained - level*level - difference*difference - math.Log(determinant)) / 2
	}
	highest := floats.Max(weights)
	for k := range weights {
		weights[k] = math.Exp(weights[k] - highest)
	}
	floats.CumSum(weights, weights)
	for m, k := 0, 0; m < members; m++ { // evenly spaced quantiles
		for k < len(weights)-1 && weights[k] < (float64(m)+0.5)/members*weights[len(weights)-1] {
			k++
		}
		first, second := levels[k/n], levels[k%n]
		draws = append(draws, draw{{first, math.Exp(-alpha * first), slopes[k][0]}, {second, math.Exp(-alpha * second), slopes[k][1]}})
	}
	return draws, size
}
