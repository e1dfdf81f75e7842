package equilibrium

import (
	"math"

	"github.com/mixfit/mixfit/internal/thermo"
)

// gapGrid holds x1 and x2 at nodes that are dense in the middle and reach 1e-13 at the ends.
var gapGrid = func() [][]float64 {
	const half = 60
	var grid [][]float64
	for k := -half; k <= half; k++ {
		u := float64(k) / half
		s := 4*u + 26*math.Pow(u, 5)
		grid = append(grid, []float64{logistic(s), logistic(-s)})
	}
	return grid
}()

// Gaps returns every miscibility gap of a binary, with A the liquid poorer in
// component 1. A gap narrower than about 0.03, beside a critical point, is missed.
func Gaps(m *thermo.Mixture, t float64) ([]*Split, error) {
	// The slope of the Gibbs energy of mixing rises with x1 unless there is a gap.
	energy, activity := make([]float64, len(gapGrid)), make([]float64, 2)
	rising, slope := true, math.Inf(-1)
	for k, x := range gapGrid {
		activities(activity, m, t, x)
		if energy[k] = dot(x, activity); math.IsNaN(energy[k]) {
			return nil, ErrNotConverged
		}
		rising, slope = rising && activity[0]-activity[1] > slope, activity[0]-activity[1]
	}
	if rising {
		return nil, nil
	}
	var gaps []*Split
	hull := lowerHull(energy)
	for k := 1; k < len(hull); k++ {
		if hull[k]-hull[k-1] == 1 {
			continue
		}
		a, b := gapGrid[hull[k-1]], gapGrid[hull[k]]
		if b[0]-a[0] < 1e-4 { // rounding at the very ends
			continue
		}
		middle := []float64{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}
		split := Refine(m, t, middle, a, b)
		if split == nil {
			return nil, ErrNotConverged
		}
		if split.A[0] > split.B[0] {
			split.Swap()
		}
		gaps = append(gaps, split)
	}
	return gaps, nil
}

// lowerHull returns the nodes of gapGrid on the lower convex hull of the energies.
func lowerHull(energy []float64) []int {
	var hull []int
	for k := range energy {
		for len(hull) >= 2 {
			i, j := hull[len(hull)-2], hull[len(hull)-1]
			if (energy[j]-energy[i])*(gapGrid[k][0]-gapGrid[i][0]) < (energy[k]-energy[i])*(gapGrid[j][0]-gapGrid[i][0]) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, k)
	}
	return hull
}
