package scoring

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Median returns the median, or NaN of no values.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// Mean returns the mean, or NaN of no values.
func Mean(values []float64) float64 { return stat.Mean(values, nil) }

// AICc is Akaike's criterion for least squares, corrected for few points. The
// variance counts as a parameter. It is +Inf when there are too few points to say.
func AICc(sumOfSquares float64, points, parameters int) float64 {
	n, k := float64(points), float64(parameters+1)
	if n <= k+1 {
		return math.Inf(1)
	}
	return n*math.Log(max(sumOfSquares, 1e-18)/n) + 2*k*n/(n-k-1)
}
