package lsq

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// point is a place with its cost and, in scaled variables, J'r and the upper triangle of J'J.
type point struct {
	x, gradient, normal []float64
	cost                float64
}

func newPoint(n int) *point {
	return &point{x: make([]float64, n), gradient: make([]float64, n), normal: make([]float64, n*n)}
}

// marquardt holds the buffers of one solve.
type marquardt struct {
	*Problem
	r, jacobian  []float64
	moving       []int
	matrix, step []float64
	hasLinear    bool
}

// LevenbergMarquardt minimises from start. Each step solves
// (J'J + damping I) step = -J'r in scaled variables, over those that are not
// pressed against a bound, and is cut off at the bounds.
func LevenbergMarquardt(p *Problem, start []float64, settings Settings) Result {
	settings = settings.withDefaults()
	n := len(start)
	m := &marquardt{
		Problem: p, r: make([]float64, p.Residuals), jacobian: make([]float64, p.Residuals*n),
		moving: make([]int, 0, n), matrix: make([]float64, n*n), step: make([]float64, n),
	}
	for _, v := range p.Variables {
		m.hasLinear = m.hasLinear || v.Linear
	}
	here, trial, spare := newPoint(n), newPoint(n), newPoint(n)
	copy(here.x, p.clamped(start))
	if m.evaluate(here); math.IsInf(here.cost, 1) {
		return Result{X: here.x, Cost: here.cost, Status: BadStart}
	}
	here, spare = m.project(here, spare)
	largest := 0.0
	for i := range n {
		largest = max(largest, here.normal[i*n+i])
	}
	damping, growth, small := min(1e-3*largest, here.cost)+1e-300, 2.0, 0
	for range settings.MaxIterations {
		if settings.Stop != nil && settings.Stop() {
			break
		}
		predicted, solved := m.propose(trial.x, here, damping, false)
		if solved && math.Abs(predicted) <= 1e-15*here.cost || here.cost < 1e-28 {
			return Result{X: here.x, Cost: here.cost}
		}
		if trial.cost = math.Inf(1); solved {
			m.evaluate(trial)
			trial, spare = m.project(trial, spare)
		}
		fall := here.cost - trial.cost
		if !(fall > 0) {
			damping, growth = damping*growth, growth*2
			continue
		}
		// Nielsen's rule: trust the linear model as far as it came true.
		miss := 2*fall/math.Abs(predicted) - 1
		damping, growth = damping*max(0.1, 1-miss*miss*miss), 2
		here, trial = trial, here
		if small++; fall > settings.Tolerance*here.cost {
			small = 0
		}
		if small == 3 {
			return Result{X: here.x, Cost: here.cost}
		}
	}
	return Result{X: here.x, Cost: here.cost, Status: IterationLimit}
}

func (m *marquardt) evaluate(at *point) {
	n := len(at.x)
	m.Func(m.r, m.jacobian, at.x)
	at.cost = sumOfSquares(m.r)
	clear(at.gradient)
	clear(at.normal)
	for k, r := range m.r {
		row := m.jacobian[k*n : (k+1)*n]
		for i, a := range row {
			if a == 0 { // the rows of a fit over many systems are mostly empty
				continue
			}
			at.gradient[i] += a * r
			normal := at.normal[i*n+i : (i+1)*n]
			for j, b := range row[i:] {
				normal[j] += a * b
			}
		}
	}
	for i, v := range m.Variables {
		at.gradient[i] *= v.Scale
		for j := i; j < n; j++ {
			at.normal[i*n+j] *= v.Scale * m.Variables[j].Scale
		}
		if math.IsNaN(at.normal[i*n+i] - at.normal[i*n+i]) {
			at.cost = math.Inf(1)
		}
	}
}

// project solves for the linear variables. It returns the better point, then the other.
func (m *marquardt) project(at, spare *point) (better, other *point) {
	if !m.hasLinear || math.IsInf(at.cost, 1) {
		return at, spare
	}
	if predicted, solved := m.propose(spare.x, at, 0, true); solved && predicted > 1e-3*at.cost {
		if m.evaluate(spare); spare.cost < at.cost {
			return spare, at
		}
	}
	return at, spare
}

// propose sets x one step from a point, and returns the fall in cost that the linear model expects.
func (m *marquardt) propose(x []float64, from *point, damping float64, onlyLinear bool) (predicted float64, solved bool) {
	n := len(x)
	copy(x, from.x)
	m.moving = m.moving[:0]
	for i, v := range m.Variables {
		pressed := x[i] <= v.Lower && from.gradient[i] >= 0 || x[i] >= v.Upper && from.gradient[i] <= 0
		if !pressed && (v.Linear || !onlyLinear) {
			m.moving = append(m.moving, i)
		}
	}
	size := len(m.moving)
	if size == 0 {
		return 0, true
	}
	for a, i := range m.moving {
		for b := a; b < size; b++ {
			m.matrix[a*size+b] = from.normal[i*n+m.moving[b]]
		}
		m.matrix[a*size+a] *= 1 + 1e-14
		if m.Variables[i].Linear {
			m.matrix[a*size+a] += 1e-4 * damping
		} else {
			m.matrix[a*size+a] += damping
		}
		m.step[a] = -from.gradient[i]
	}
	var lapack gonum.Implementation
	if !lapack.Dpotf2(blas.Upper, size, m.matrix, size) {
		return 0, false
	}
	lapack.Dpotrs(blas.Upper, size, 1, m.matrix, size, m.step, 1)
	for a, i := range m.moving {
		v := m.Variables[i]
		x[i] = v.clamp(x[i] + m.step[a]*v.Scale)
		m.step[a] = (x[i] - from.x[i]) / v.Scale
	}
	for a, i := range m.moving {
		bend := from.normal[i*n+i] * m.step[a]
		for b := a + 1; b < size; b++ {
			bend += 2 * from.normal[i*n+m.moving[b]] * m.step[b]
		}
		predicted -= m.step[a] * (2*from.gradient[i] + bend)
	}
	return predicted, true
}
