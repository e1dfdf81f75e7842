package qfunction

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mixfit/mixfit/stages/internal/scoring"
)

// shapeNodes are the x1 at which a curve is classified; the very ends are extrapolation.
var shapeNodes = floats.Span(make([]float64, 19), 0.05, 0.95)

// classify names the shape of q at shapeNodes, after Nagatani's classes. The
// paper sorts by eye; the limits here are this program's.
func classify(q []float64) string {
	mean, low, high := scoring.Mean(q), slices.Min(q), slices.Max(q)
	sag := (q[0]+q[len(q)-1])/2 - q[len(q)/2] // of the middle below the chord
	switch {
	case mean < 0:
		return "negative"
	case high < 1 && high-low < 0.25:
		return "near-regular"
	case low < 0 || sag < -0.1*mean:
		return "plunging"
	case sag > 0.05*mean:
		return "sagging"
	}
	return "straight"
}
