package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/stages/internal/measure"
)

// The penalty's constants. Each residual below counts, at 1, as much as 15
// points that all miss by penaltyMiss of their uncertainty would at 1/15 each.
var (
	penaltyWeight = envOr("PW", 0.8)
	// ln gamma at infinite dilution is expected at gibbsShare of the mean hE / (x1 x2 RT), within lnGammaSpread.
	gibbsShare    = envOr("GS", 0.5)
	lnGammaSpread = envOr("LS", 1)
	// slopeSpread is the expected size of R b, as a multiple of the largest |hE|.
	slopeSpread = envOr("SS", 2)
	// A liquid must keep stabilityMargin of an ideal one's stability; splitWeight presses it there.
	stabilityMargin = envOr("SM", 0.05)
	splitWeight     = envOr("SW", 20)
)

// penaltyNodes are the x1 at which activity coefficients are judged: the pure ends, then those for stability.
var penaltyNodes = []float64{0, 1, 0.02, 0.06, 0.13, 0.23, 0.36, 0.5, 0.64, 0.77, 0.87, 0.94, 0.98}

// A penalty leans a pair that has only hE towards plausible activity
// coefficients, which hE hardly fixes. Its rows are: each ln gamma at infinite
// dilution less the expected one; each slope b; and, between neighbouring nodes,
// the shortfall of d ln(a1/a2) / d ln(x1/x2), which is 1 if ideal and below 0 in a split.
type penalty struct {
	physical    *thermo.Mixture
	free        []int
	t           float64
	expected    float64
	strength    float64 // 1, or less for data that the model fits closely
	weight      float64
	slopeWeight float64
	chemical    []float64 // the chemical ln(gamma1/gamma2) at each node
	ratios      []float64
	x, lnGamma  []float64
}

const (
	endRows   = 2
	slopeRows = 2
	hingeFrom = endRows + slopeRows
)

var penaltySteps = func() []float64 {
	var steps []float64
	for k := 3; k < len(penaltyNodes); k++ {
		low, high := penaltyNodes[k-1], penaltyNodes[k]
		steps = append(steps, math.Log(high*(1-low)/(low*(1-high))))
	}
	return steps
}()

// addPenalty adds what the block needs beside its data.
func (f *fit) addPenalty(p *problem, b *block) {
	if f.NoPenalty || len(b.system) != 2 || !slices.ContainsFunc(b.lines, func(l *line) bool { return len(l.variables) > 0 }) {
		return
	}
	if f.family.ByGroups {
		p.add(b.units[0], newTether(b), 0)
		return
	}
	k := slices.IndexFunc(b.units, func(u *unit) bool { return isEnthalpy(u.Set.Kind) && len(u.Set.System) == 2 })
	if k < 0 || b.has(measure.IsPhase) {
		return
	}
	added := newPenalty(b, b.units[k])
	p.penalties = append(p.penalties, added)
	p.add(b.units[k], added, 0)
}

func newPenalty(b *block, u *unit) *penalty {
	q := &penalty{
		strength: 1, physical: u.mixture.Physical(), free: u.free(), t: b.t, x: make([]float64, 2), lnGamma: make([]float64, 2),
		chemical: make([]float64, len(penaltyNodes)), ratios: make([]float64, len(penaltyNodes)),
	}
	size, rows, along, length := 0.0, 0, 0.0, 0.0
	for _, other := range b.units {
		if other.Set.Kind != datasets.Enthalpy || len(other.Set.System) != 2 {
			continue
		}
		size, rows = max(size, measure.EnthalpySize(other.Set)), rows+other.rows
		chemical := other.mixture.Chemical()
		for _, p := range other.Set.Points {
			h, both := p.Value, p.X[0]*p.X[1]
			if chemical != nil {
				h -= chemical.Enthalpy(p.T, p.X)
			}
			along, length = along+h*both, length+both*both
		}
	}
	q.expected = gibbsShare * reducedEnthalpyCap(along/length/(thermo.R*b.t))
	q.weight = penaltyWeight * math.Sqrt(float64(rows)/15)
	q.slopeWeight = q.weight * thermo.R / (slopeSpread * size)
	if chemical := u.mixture.Chemical(); chemical != nil {
		q.lnRatios(q.chemical, chemical, -1)
	}
	return q
}

// closeFit is the rms residual, in uncertainties, below which the penalty weakens in proportion.
var closeFit = envOr("CF", 0.2)

// relax weakens the penalty if the fit at x is much closer than it assumes, and
// reports whether it did. Exact data is thus fitted exactly.
func (p *problem) relax(x []float64) bool {
	if len(p.penalties) == 0 || p.dataRows <= len(x)+1 {
		return false
	}
	r := make([]float64, p.Residuals)
	p.evaluate(r, nil, x)
	q := p.penalties[0]
	strength := floats.Norm(r[:p.dataRows], 2) / math.Sqrt(float64(p.dataRows-len(x))) / closeFit
	if strength > 0.6*q.strength || q.strength < 1e-7 {
		return false
	}
	change := max(strength/q.strength, 1e-3)
	q.strength, q.weight, q.slopeWeight = q.strength*change, q.weight*change, q.slopeWeight*change
	return true
}

// reducedEnthalpyCap keeps the expectation moderate when hE is very large.
func reducedEnthalpyCap(q float64) float64 { return 4 * math.Tanh(q/4) }

// lnRatios sets dst to ln(gamma1/gamma2) at each node, or to its derivative by a parameter.
func (q *penalty) lnRatios(dst []float64, m *thermo.Mixture, index int) {
	for k := range dst {
		dst[k] = q.lnRatio(m, index, k)
	}
}

func (q *penalty) lnRatio(m *thermo.Mixture, index, node int) float64 {
	q.x[0], q.x[1] = penaltyNodes[node], 1-penaltyNodes[node]
	if index < 0 {
		m.LnGamma(q.lnGamma, q.t, q.x)
	} else {
		m.LnGammaByParameter(q.lnGamma, index, q.t, q.x)
	}
	return q.lnGamma[0] - q.lnGamma[1]
}

func (q *penalty) Len() int { return hingeFrom + len(penaltySteps) }

// unhinged sets the rows, with the stability rows not yet cut off at zero.
func (q *penalty) unhinged(r []float64) {
	q.lnRatios(q.ratios, q.physical, -1)
	r[0] = q.weight * (q.ratios[0] - q.expected) / lnGammaSpread
	r[1] = q.weight * (-q.ratios[1] - q.expected) / lnGammaSpread
	r[2], r[3] = q.slopeWeight*q.physical.Values[1], q.slopeWeight*q.physical.Values[3]
	for k, step := range penaltySteps {
		rise := q.ratios[k+3] + q.chemical[k+3] - q.ratios[k+2] - q.chemical[k+2]
		r[hingeFrom+k] = q.weight * splitWeight * (1 + rise/step - stabilityMargin)
	}
}

func (q *penalty) Evaluate(r, jacobian []float64) {
	q.unhinged(r)
	for k := hingeFrom; k < len(r); k++ {
		r[k] = min(r[k], 0)
	}
	clear(jacobian)
	n, parameters := len(q.free), q.physical.Parameters()
	for c, index := range q.free {
		switch {
		case jacobian == nil || index >= len(parameters):
		case parameters[index].Role == thermo.Slope && c > 0 && q.free[c-1] == index-1:
			for k := range r { // at one temperature b acts only through a + b/T
				jacobian[k*n+c] = jacobian[k*n+c-1] / q.t
			}
		default:
			q.column(jacobian[c:], r, index)
		}
		if jacobian != nil && (index == 1 || index == 3) {
			jacobian[(endRows+index/2)*n+c] = q.slopeWeight
		}
	}
}

// column fills one column of the Jacobian, except for the slopes' own rows.
func (q *penalty) column(jacobian, r []float64, index int) {
	n := len(q.free)
	jacobian[0] = q.weight * q.lnRatio(q.physical, index, 0) / lnGammaSpread
	jacobian[n] = -q.weight * q.lnRatio(q.physical, index, 1) / lnGammaSpread
	for k, step := range penaltySteps {
		if r[hingeFrom+k] < 0 {
			jacobian[(hingeFrom+k)*n] = q.weight * splitWeight * (q.lnRatio(q.physical, index, k+3) - q.lnRatio(q.physical, index, k+2)) / step
		}
	}
}

// tetherWeight is the residual of a group pair's level, or b/T, that has moved by 1 from its start.
var tetherWeight = envOr("TW", 1)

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
