package equilibrium

import (
	"math"
	"slices"

	"github.com/mixfit/mixfit/internal/thermo"
)

// A Binodal is one two-liquid region of a ternary, as tie lines in order.
type Binodal struct {
	TieLines []*Split
	Plaits   [][]float64 // the points where the two liquids merge
	// ThreeLiquids says that the tie lines stop at a region of three liquids.
	ThreeLiquids bool
}

// Binodals traces each two-liquid region of a ternary that touches a side of
// the triangle, or else one that lies inside it. It needs no starting guess.
func Binodals(m *thermo.Mixture, t float64) ([]Binodal, error) {
	var regions []Binodal
	for _, z := range binodalSeeds() {
		if slices.ContainsFunc(regions, func(b Binodal) bool { return b.covers(z) }) || len(regions) > 0 && slices.Min(z) > edge {
			continue
		}
		first, err := Flash(m, t, z)
		if err == nil && first != nil {
			regions = append(regions, trace(m, t, first))
		} else if err != nil && slices.Min(z) <= edge {
			return nil, err
		}
	}
	return regions, nil
}

// edge is the mole fraction of the third component at a side of the triangle.
const edge = 1e-7

// binodalSeeds lists feeds along the sides, then inside.
func binodalSeeds() [][]float64 {
	const parts = 8
	var sides, inside [][]float64
	for i := range parts {
		for j := 0; j < parts && i+j <= parts; j++ {
			z := []float64{float64(i) / parts, float64(j) / parts, float64(parts-i-j) / parts}
			switch absent := slices.Index(z, 0); {
			case slices.Max(z) == 1:
			case absent < 0:
				inside = append(inside, z)
			default:
				z[absent], z[(absent+1)%3] = edge, z[(absent+1)%3]-edge
				sides = append(sides, z)
			}
		}
	}
	return append(sides, inside...)
}

// covers reports whether z lies on one of the region's tie lines, to a rough tolerance.
func (b *Binodal) covers(z []float64) bool {
	return slices.ContainsFunc(b.TieLines, func(s *Split) bool {
		return separation(s.A, z)+separation(z, s.B) < separation(s.A, s.B)+1e-3
	})
}

func separation(a, b []float64) float64 {
	return math.Sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
}

func trace(m *thermo.Mixture, t float64, first *Split) Binodal {
	var b Binodal
	backward := b.march(m, t, first, -1)
	slices.Reverse(backward)
	b.TieLines = slices.Concat(backward, []*Split{first}, b.march(m, t, first, 1))
	return b
}

// march steps sideways from the middle of each tie line to a feed for the
// next, until they shrink to the plait point or reach a side.
func (b *Binodal) march(m *thermo.Mixture, t float64, last *Split, direction float64) []*Split {
	const merged = 0.004
	var lines []*Split
	for step := 0.025; len(lines) < 500 && step > 1e-7 && last.Length() > merged; {
		z := sideways(last, direction*step)
		if z == nil {
			return lines
		}
		next := Refine(m, t, z, last.A, last.B)
		if next != nil && separation(next.A, last.A) > separation(next.B, last.A) {
			next.Swap()
		}
		if next == nil || max(separation(next.A, last.A), separation(next.B, last.B)) > min(0.05, 0.4*last.Length()) {
			step /= 2
			continue
		}
		if len(lines)%4 == 0 { // the test costs more than the step
			if trial, _ := Stability(m, t, next.A); trial != nil {
				b.ThreeLiquids = true
				return stableOnly(m, t, lines)
			}
		}
		lines, last, step = append(lines, next), next, min(step*1.3, 0.025)
	}
	if last.Length() < 0.05 {
		b.Plaits = append(b.Plaits, middle(last))
	}
	return lines
}

// stableOnly drops the last tie lines as long as they are not stable.
func stableOnly(m *thermo.Mixture, t float64, lines []*Split) []*Split {
	for len(lines) > 0 {
		if trial, _ := Stability(m, t, lines[len(lines)-1].A); trial == nil {
			break
		}
		lines = lines[:len(lines)-1]
	}
	return lines
}

func middle(s *Split) []float64 {
	return []float64{(s.A[0] + s.B[0]) / 2, (s.A[1] + s.B[1]) / 2, (s.A[2] + s.B[2]) / 2}
}

// sideways returns the feed one step from a tie line's middle, at right angles
// to it. The step stops at a side of the triangle; from there it returns nil.
func sideways(s *Split, step float64) []float64 {
	z, normal := middle(s), make([]float64, 3)
	for i := range normal {
		j, k := (i+1)%3, (i+2)%3
		normal[i] = step * ((s.B[j] - s.A[j]) - (s.B[k] - s.A[k])) / (math.Sqrt(3) * separation(s.A, s.B))
	}
	reach := 1.0
	for i := range z {
		if normal[i] < 0 {
			reach = min(reach, (z[i]-edge)/-normal[i])
		}
	}
	if reach*math.Abs(step) < 100*edge && reach < 1 {
		return nil
	}
	for i := range z {
		z[i] += reach * normal[i]
	}
	return z
}
