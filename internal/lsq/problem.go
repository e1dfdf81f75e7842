// Package lsq solves bounded nonlinear least-squares problems: locally by
// Levenberg-Marquardt or Nelder-Mead, and globally by a deterministic search.
package lsq

import "math"

// A Problem is to minimise the sum of squared residuals within bounds.
type Problem struct {
	// Residuals is how many there are.
	Residuals int
	// Func sets r and, unless it is nil, the row-major Jacobian. Outside the
	// domain it leaves a NaN in either.
	Func      func(r, jacobian, x []float64)
	Variables []Variable
}

// A Variable describes one element of x.
type Variable struct {
	Lower, Upper float64
	Scale        float64 // a change that matters; steps are damped in these units
	// Linear says that the residuals are linear in it, or nearly. It is then
	// solved for again after every step, which straightens curved valleys.
	Linear bool
}

// Settings limits a local solve. Zero values are the defaults.
type Settings struct {
	MaxIterations int     // default 200
	Tolerance     float64 // on the relative fall of the cost; default 1e-10
	// Stop, if not nil, is asked at each iteration whether to give up.
	Stop func() bool
}

func (s Settings) withDefaults() Settings {
	if s.MaxIterations == 0 {
		s.MaxIterations = 200
	}
	if s.Tolerance == 0 {
		s.Tolerance = 1e-10
	}
	return s
}

// Status says why a solve stopped.
type Status int

// The reasons to stop.
const (
	Converged      Status = iota
	IterationLimit        // or Settings.Stop
	BadStart              // the start lies outside the domain
)

// A Result is a local minimum.
type Result struct {
	X      []float64
	Cost   float64 // the sum of squares; +Inf after a BadStart
	Status Status
}

func (v Variable) clamp(x float64) float64 { return min(max(x, v.Lower), v.Upper) }

func (p *Problem) clamped(x []float64) []float64 {
	inside := make([]float64, len(x))
	for i, v := range p.Variables {
		inside[i] = v.clamp(x[i])
	}
	return inside
}

// Cost returns the sum of squares at x, or +Inf outside the domain.
func (p *Problem) Cost(x []float64) float64 {
	r := make([]float64, p.Residuals)
	p.Func(r, nil, x)
	return sumOfSquares(r)
}

func sumOfSquares(r []float64) float64 {
	sum := 0.0
	for _, v := range r {
		sum += v * v
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}
