package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mixfit/mixfit/internal/lsq"
)

// Limits on the penalty, as rms residuals in units of the uncertainty.
const (
	exactFit = 0.02 // data that can be fitted this closely is taken as exact, and has none
	closeFit = 0.2  // below this it weakens in proportion: precise data needs less help
	mostLoss = 1.5  // the most that it may add to the best fit's, in quadrature
)

// relax weakens the penalty until the fit keeps the limits, and returns the minima then.
func (f *fit) relax(p *problem, minima []lsq.Result, limits lsq.Settings) []lsq.Result {
	q, rows := p.penalties[0], float64(p.dataRows)
	freedom := rows - float64(len(p.variables))
	// Smoothed points, or very few, are close whatever the measurements' error.
	hasScatter := freedom > 1 && !slices.ContainsFunc(p.parts, func(part *part) bool { return part.Set.Smoothed })
	weakened := func(factor float64) []lsq.Result {
		q.weaken(factor)
		return lsq.Search(&p.Problem, f.method(), append(f.starts(p), minima[0].X), limits)
	}
	for q.strength > 1e-4 {
		cost := p.dataCost(minima[0].X)
		if factor := math.Sqrt(cost/freedom) / closeFit / q.strength; hasScatter && factor < 0.6 {
			minima = weakened(max(factor, 1e-3))
		} else if cost > 1.5*p.leastCost+mostLoss*mostLoss*rows {
			minima = weakened(0.4)
		} else {
			break
		}
	}
	// Only a close fit, or a scan that saw a much closer one, can be exact.
	if cost := p.dataCost(minima[0].X); hasScatter && f.canScan(p) && !f.LocalSearch && (cost < closeFit*closeFit*freedom || p.leastCost < cost/10) {
		plain := p.withoutPenalty()
		rough := lsq.Search(&plain.Problem, f.method(), append(plain.scanPlane(37, 4), minima[0].X), f.limits(30, 1e-2))
		if len(rough) > 0 && rough[0].Cost < min(cost/10, exactFit*exactFit*freedom) {
			minima[0] = rough[0]
			return weakened(1e-9)
		}
	}
	return minima
}

func (q *penalty) weaken(factor float64) {
	q.strength, q.weight, q.slopeWeight = q.strength*factor, q.weight*factor, q.slopeWeight*factor
}

// dataCost is the cost at x without the penalty.
func (p *problem) dataCost(x []float64) float64 {
	r := make([]float64, p.Residuals)
	p.evaluate(r, nil, x)
	return floats.Dot(r[:p.dataRows], r[:p.dataRows])
}

// withoutPenalty returns the problem of the data alone.
func (p *problem) withoutPenalty() *problem {
	plain := *p
	plain.parts, plain.penalties, plain.Residuals = p.parts[:p.dataParts], nil, p.dataRows
	plain.Func = plain.evaluate
	return &plain
}
