package regress

import "slices"

// tetherWeight is the residual of a group pair's level, or b/T, that has moved by 1 from its start.
const tetherWeight = 1.0

// A tether keeps a group pair near its starting values in the directions that the data does not fix.
type tether struct {
	*block
	origin []float64
	free   []*slot
}

func newTether(b *block) *tether {
	t := &tether{block: b}
	for _, l := range b.lines {
		t.origin = append(t.origin, l.startLevel, l.startSlope)
	}
	for _, i := range b.units[0].free() {
		t.free = append(t.free, b.units[0].slots[i])
	}
	return t
}

func (t *tether) Len() int { return len(t.origin) }

func (t *tether) Evaluate(r, jacobian []float64) {
	clear(jacobian)
	n := len(t.free)
	for k, l := range t.lines {
		r[2*k] = tetherWeight * (l.a.value + l.b.value/l.t - t.origin[2*k])
		r[2*k+1] = tetherWeight * (l.b.value - t.origin[2*k+1]) / l.t
		if c := slices.Index(t.free, l.a); jacobian != nil && c >= 0 {
			jacobian[2*k*n+c] = tetherWeight
		}
		if c := slices.Index(t.free, l.b); jacobian != nil && c >= 0 {
			jacobian[2*k*n+c], jacobian[(2*k+1)*n+c] = tetherWeight/l.t, tetherWeight/l.t
		}
	}
}
