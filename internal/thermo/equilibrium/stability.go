package equilibrium

import (
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
)

// unstableBelow is the tangent-plane distance, in RT, under which a liquid splits.
const unstableBelow = -1e-9

// activities sets dst to ln(x_i gamma_i), which is -Inf for an absent component.
func activities(dst []float64, m *thermo.Mixture, t float64, x []float64) {
	m.LnGamma(dst, t, x)
	for i, xi := range x {
		dst[i] += math.Log(xi)
	}
}

// Stability is Michelsen's tangent-plane test of the liquid z. It returns the
// composition that lies furthest below the plane, or nil if z is stable.
func Stability(m *thermo.Mixture, t float64, z []float64) (trial []float64, err error) {
	n := len(z)
	plane := make([]float64, n)
	activities(plane, m, t, z)
	if math.IsNaN(dot(z, plane)) {
		return nil, ErrNotConverged
	}
	lowest := unstableBelow
	for _, start := range trialStarts(z) {
		if distance := descend(m, t, plane, start); distance < lowest {
			lowest, trial = distance, start
		}
	}
	return trial, nil
}

// trialStarts lie on the lines from z to each pure component, and to each pair's middle.
func trialStarts(z []float64) [][]float64 {
	var starts [][]float64
	for i := range z {
		for j := i; j < len(z); j++ {
			if z[i] == 0 || z[j] == 0 {
				continue
			}
			for _, reach := range []float64{0.999, 0.7, 0.3} {
				w := make([]float64, len(z))
				for k := range w {
					w[k] = (1 - reach) * z[k]
				}
				w[i] += reach / 2
				w[j] += reach / 2
				starts = append(starts, w)
			}
		}
	}
	return starts
}

// descend moves w down the tangent-plane distance by successive substitution,
// shortening any step that would climb, and returns the distance there.
func descend(m *thermo.Mixture, t float64, plane, w []float64) float64 {
	above, next, nextAbove := make([]float64, len(w)), make([]float64, len(w)), make([]float64, len(w))
	measure := func(above, w []float64) float64 {
		activities(above, m, t, w)
		for i := range above {
			above[i] -= plane[i]
		}
		return dot(w, above)
	}
	distance, length := measure(above, w), 1.0
	for range 150 {
		sum := 0.0
		for i := range w {
			if w[i] > 0 {
				next[i] = w[i] * math.Exp(-length*(above[i]-distance))
			}
			sum += next[i]
		}
		for i := range next {
			next[i] /= sum
		}
		fall := distance - measure(nextAbove, next)
		if !(fall > -1e-15) {
			length /= 3
			continue
		}
		copy(w, next)
		copy(above, nextAbove)
		if distance -= fall; fall < 1e-13 {
			break
		}
		length = min(length*1.5, 20)
	}
	return distance
}

// dot is sum x_i v_i over the components that are present.
func dot(x, v []float64) float64 {
	sum := 0.0
	for i, xi := range x {
		if xi > 0 {
			sum += xi * v[i]
		}
	}
	return sum
}
