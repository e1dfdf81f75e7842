package measure

import (
	"fmt"
	"math"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// lle compares the compositions of two liquids: a binary's gap, or the tie line through a measured one's middle.
type lle struct {
	Subject
	points []*datasets.Point
	index  []int
	rows   int
}

// LLESigma is the default uncertainty of a liquid's mole fraction.
const LLESigma = 0.005

func newLLE(s Subject) (Term, error) {
	l := &lle{Subject: s}
	n := len(s.Components)
	for i := range s.Set.Points {
		if p := &s.Set.Points[i]; p.Y != nil || n == 2 && !p.IsPure() {
			l.points, l.index = append(l.points, p), append(l.index, i)
			l.rows += len(l.sides(p)) * l.perLiquid()
		}
	}
	if l.rows == 0 {
		return nil, liquid.Unavailable("tie lines need the compositions of both liquids")
	}
	return l, nil
}

func (l *lle) sides(p *datasets.Point) [][]float64 {
	if p.Y == nil {
		return [][]float64{p.X}
	}
	return [][]float64{p.X, p.Y}
}

// perLiquid is how many mole fractions of a liquid are compared.
func (l *lle) perLiquid() int {
	if n := len(l.Components); n > 2 {
		return n
	}
	return 1
}

func (l *lle) Len() int { return l.rows }

func feed(p *datasets.Point) []float64 {
	z := slices.Clone(p.X)
	for i, y := range p.Y {
		z[i] = (z[i] + y) / 2
	}
	return z
}

// solve returns the calculated liquids, with A the one that answers p.X, or nil
// for one liquid. Unless it is thorough, a tie line starts from the measured one.
func (l *lle) solve(p *datasets.Point, thorough bool) (split *equilibrium.Split, err error) {
	var candidates []*equilibrium.Split
	switch {
	case len(p.X) == 2:
		candidates, err = equilibrium.Gaps(l.Mixture, p.T)
	case thorough:
		split, err = equilibrium.Flash(l.Mixture, p.T, feed(p))
	default:
		split = equilibrium.Refine(l.Mixture, p.T, feed(p), p.X, p.Y)
	}
	if split != nil {
		candidates = append(candidates, split)
	}
	nearest := math.Inf(1)
	for _, candidate := range candidates {
		for range 2 {
			candidate.Swap()
			if miss := apart(candidate.A, p.X) + apart(candidate.B, p.Y); miss < nearest {
				oriented := *candidate
				split, nearest = &oriented, miss
			}
		}
	}
	return split, err
}

func apart(calculated, measured []float64) float64 {
	sum := 0.0
	for i, x := range measured {
		sum += math.Abs(calculated[i] - x)
	}
	return sum
}

// Evaluate follows the tie line near each measured one while a solver needs
// its slopes. Without a Jacobian it takes the stable one, by which minima are judged.
func (l *lle) Evaluate(r, jacobian []float64) {
	clear(jacobian)
	row, width := 0, len(l.Free)
	for _, p := range l.points {
		split, _ := l.solve(p, jacobian == nil)
		calculated := [2][]float64{feed(p), feed(p)}
		changes := make([][2][]float64, 0, width)
		if split != nil {
			calculated = [2][]float64{split.A, split.B}
			for c := 0; jacobian != nil && c < width; c++ {
				dA, dB := split.ByParameter(l.Mixture, l.Free[c], p.T)
				changes = append(changes, [2][]float64{dA, dB})
			}
		}
		for side, measured := range l.sides(p) {
			for i := range l.perLiquid() {
				var slope float64
				if r[row], slope = l.residual(p, calculated[side], measured, i); split == nil && len(p.X) == 2 {
					r[row], _ = l.residual(p, []float64{0.5, 0.5}, measured, i)
					r[row] = math.Abs(r[row]) + 100 // no gap is worse than the narrowest
				}
				for c, change := range changes {
					jacobian[row*width+c] = slope * change[side][i]
				}
				row++
			}
		}
	}
}

// residual also returns its derivative by the calculated x_i. A binary is
// compared in ln(x1/x2), so that a solubility of 1e-6 counts.
func (l *lle) residual(p *datasets.Point, calculated, measured []float64, i int) (r, slope float64) {
	sigma := l.sigma(p.Sigma.X, l.Uncertainty.X, LLESigma)
	if len(measured) > 2 || slices.Min(measured) == 0 {
		return (calculated[i] - measured[i]) / sigma, 1 / sigma
	}
	sigma *= 4 // the same at x = 0.5
	return math.Log(calculated[0]*measured[1]/(calculated[1]*measured[0])) / sigma, 1 / (calculated[0] * calculated[1] * sigma)
}

func (l *lle) Score() ([]stage.Series, []string) {
	series := [2][]stage.Series{numbered("x%d_a", l.perLiquid()), numbered("x%d_b", l.perLiquid())}
	single, unsolved, reason := 0, 0, ""
	for k, p := range l.points {
		split, err := l.solve(p, true)
		calculated := [2][]float64{feed(p), feed(p)}
		switch {
		case err != nil:
			unsolved, reason = unsolved+1, err.Error()
			continue
		case split != nil:
			calculated = [2][]float64{split.A, split.B}
		case p.Y == nil:
			unsolved, reason = unsolved+1, "the model gives one liquid there"
			continue
		default:
			single++
		}
		for side, measured := range l.sides(p) {
			for i := range series[side] {
				series[side][i].Add(l.index[k], measured[i], calculated[side][i])
			}
		}
	}
	warnings := leftOut(unsolved, reason)
	if single > 0 {
		warnings = append(warnings, fmt.Sprintf("the model gives one liquid at %d of the points; the overall composition stands for both phases in the deviations", single))
	}
	return nonEmpty(append(series[0], series[1]...)...), warnings
}

// Rough asks only that the measured liquids have equal activities (5-29), which needs no phase split.
func (l *lle) Rough() Residuals {
	rough := &equalActivity{Subject: l.Subject}
	for _, p := range l.points {
		for i, y := range p.Y {
			if y > 0 && p.X[i] > 0 {
				rough.pairs = append(rough.pairs, sharedComponent{p, i})
			}
		}
	}
	if len(rough.pairs) == 0 {
		return l
	}
	return rough
}

type sharedComponent struct {
	*datasets.Point
	i int
}

type equalActivity struct {
	Subject
	pairs []sharedComponent
}

func (e *equalActivity) Len() int { return len(e.pairs) }

func (e *equalActivity) Evaluate(r, jacobian []float64) {
	a, b := make([]float64, len(e.Components)), make([]float64, len(e.Components))
	for k, p := range e.pairs {
		sigma := 0.02
		if len(a) > 2 { // a trace in a tie line is known to few digits
			sigma += 0.001 / min(p.X[p.i], p.Y[p.i])
		}
		e.Mixture.LnGamma(a, p.T, p.X)
		e.Mixture.LnGamma(b, p.T, p.Y)
		r[k] = (a[p.i] - b[p.i] + math.Log(p.X[p.i]/p.Y[p.i])) / sigma
		for c := 0; jacobian != nil && c < len(e.Free); c++ {
			e.Mixture.LnGammaByParameter(a, e.Free[c], p.T, p.X)
			e.Mixture.LnGammaByParameter(b, e.Free[c], p.T, p.Y)
			jacobian[k*len(e.Free)+c] = (a[p.i] - b[p.i]) / sigma
		}
	}
}
