package reports

import (
	"math"
	"slices"
)

// A Field is a quantity sampled over a ternary triangle.
type Field struct {
	x1, x2, values []float64 // at each node
	cells          [][3]int  // the nodes of each small triangle
}

// SampleTriangle evaluates a function of three mole fractions on a mesh with
// this many steps along each side. The mesh is finer near the sides, where a
// component is dilute. Where the function is not finite, no line is drawn.
func SampleTriangle(steps int, value func(x []float64) float64) *Field {
	f := &Field{}
	node := func(i, j int) int { return i*(steps+1) - i*(i-1)/2 + j }
	weight := func(n int) float64 { return float64(n) * math.Sqrt(float64(n)) }
	x := make([]float64, 3)
	for i := 0; i <= steps; i++ {
		for j := 0; i+j <= steps; j++ {
			a, b, c := weight(i), weight(j), weight(steps-i-j)
			x[0], x[1], x[2] = a/(a+b+c), b/(a+b+c), c/(a+b+c)
			f.x1, f.x2 = append(f.x1, x[0]), append(f.x2, x[1])
			f.values = append(f.values, value(x))
			if i+j < steps {
				f.cells = append(f.cells, [3]int{node(i, j), node(i, j+1), node(i+1, j)})
			}
			if i+j < steps-1 {
				f.cells = append(f.cells, [3]int{node(i, j+1), node(i+1, j), node(i+1, j+1)})
			}
		}
	}
	return f
}

// Range returns the least and greatest finite value, or zeros if there is none.
func (f *Field) Range() (low, high float64) {
	var e extent
	for _, v := range f.values {
		e.include(v)
	}
	return e.low, e.high
}

// Contours returns a tagged line for each multiple of step within the field's range.
func (f *Field) Contours(step float64) []Series {
	low, high := f.Range()
	if !(step > 0 && max(-low, high)/step < 1000) {
		return nil
	}
	var lines []Series
	// The slack leaves out a level that the field only touches, as zero at the pure corners.
	for n := math.Ceil(low/step + 1e-6); n < high/step-1e-6; n++ {
		line := f.contour(n * step)
		line.Tag = scale{}.tickLabel(n*step, step)
		lines = append(lines, line)
	}
	return lines
}

// An edge joins a node below a level to one that is not.
type edge struct{ below, above int }

// contour joins the points where the level crosses the cells' edges.
func (f *Field) contour(level float64) Series {
	var edges []edge
	next := map[edge][]edge{}
	for _, cell := range f.cells {
		var crossed []edge
		for k, a := range cell {
			b := cell[(k+1)%3]
			if f.values[a] > f.values[b] {
				a, b = b, a
			}
			if f.values[a] < level && level <= f.values[b] && finite(f.values[a]+f.values[b]) {
				crossed = append(crossed, edge{a, b})
			}
		}
		if len(crossed) == 2 {
			edges = append(edges, crossed...)
			next[crossed[0]] = append(next[crossed[0]], crossed[1])
			next[crossed[1]] = append(next[crossed[1]], crossed[0])
		}
	}
	// Open lines are followed from an end; what remains are loops.
	slices.SortStableFunc(edges, func(a, b edge) int { return len(next[a]) - len(next[b]) })
	line := Series{Style: Thin}
	for _, e := range edges {
		if len(next[e]) == 0 {
			continue
		}
		for {
			t := (level - f.values[e.below]) / (f.values[e.above] - f.values[e.below])
			line.X = append(line.X, f.x1[e.below]+t*(f.x1[e.above]-f.x1[e.below]))
			line.Y = append(line.Y, f.x2[e.below]+t*(f.x2[e.above]-f.x2[e.below]))
			if len(next[e]) == 0 {
				break
			}
			to := next[e][0]
			next[e], next[to] = next[e][1:], slices.DeleteFunc(next[to], func(back edge) bool { return back == e })
			e = to
		}
		line.X, line.Y = append(line.X, math.NaN()), append(line.Y, math.NaN())
	}
	return line
}
