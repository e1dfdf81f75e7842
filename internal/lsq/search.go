package lsq

import (
	"cmp"
	"math"
	"slices"
)

// A Method is a local solver.
type Method func(p *Problem, start []float64, settings Settings) Result

// Search solves from every start and returns the distinct minima, best first.
// Starts outside the domain give none.
func Search(p *Problem, method Method, starts [][]float64, settings Settings) []Result {
	var found []Result
	for _, start := range starts {
		if result := method(p, start, settings); result.Status != BadStart {
			found = append(found, result)
		}
	}
	return Distinct(p, found)
}

// Distinct sorts minima by cost and drops each that lies within a tenth of a
// Scale of a better one, in every variable that is not Linear.
func Distinct(p *Problem, found []Result) []Result {
	slices.SortStableFunc(found, func(a, b Result) int { return cmp.Compare(a.Cost, b.Cost) })
	var distinct []Result
	for _, candidate := range found {
		if !slices.ContainsFunc(distinct, func(kept Result) bool { return p.near(kept.X, candidate.X) }) {
			distinct = append(distinct, candidate)
		}
	}
	return distinct
}

func (p *Problem) near(a, b []float64) bool {
	for i, v := range p.Variables {
		if !v.Linear && math.Abs(a[i]-b[i]) > 0.1*v.Scale {
			return false
		}
	}
	return true
}

// Spread returns count points that fill the box from lower to upper evenly, the
// same on every call. They follow Roberts's additive recurrence, which is
// even in any dimension and for any count.
func Spread(lower, upper []float64, count int) [][]float64 {
	ratio := 2.0 // converges to the root of r^(d+1) = r + 1
	for range 50 {
		ratio = math.Pow(1+ratio, 1/float64(len(lower)+1))
	}
	points := make([][]float64, count)
	for k := range points {
		points[k] = make([]float64, len(lower))
		stride := 1.0
		for i := range lower {
			stride /= ratio
			_, fraction := math.Modf(0.5 + float64(k+1)*stride)
			points[k][i] = lower[i] + fraction*(upper[i]-lower[i])
		}
	}
	return points
}
