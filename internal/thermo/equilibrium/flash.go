package equilibrium

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/mixfit/mixfit/internal/thermo"
)

// ErrThreeLiquids is returned when no pair of liquids is stable.
var ErrThreeLiquids = errors.New("the model gives three liquid phases here")

// A Split is two liquids in equilibrium (5-29). They always differ.
type Split struct {
	A, B     []float64
	Fraction float64 // of the moles that are in B
}

// Length is the largest difference in a mole fraction between the liquids.
func (s *Split) Length() float64 {
	length := 0.0
	for i := range s.A {
		length = max(length, math.Abs(s.A[i]-s.B[i]))
	}
	return length
}

// Swap exchanges the liquids.
func (s *Split) Swap() { s.A, s.B, s.Fraction = s.B, s.A, 1-s.Fraction }

// Flash returns the liquids into which z splits, or nil if it is stable. It needs no starting guess.
func Flash(m *thermo.Mixture, t float64, z []float64) (*Split, error) {
	trial, err := Stability(m, t, z)
	if trial == nil {
		return nil, err
	}
	f := newFlash(m, t, z)
	split := f.minimise(f.firstDrop(trial))
	// A pair of liquids may be a local minimum only. The liquid that
	// undercuts it then replaces one of the two.
	for range 4 {
		if split == nil {
			return nil, ErrNotConverged
		}
		if trial, err = Stability(m, t, split.A); trial == nil {
			return split, err
		}
		var better *Split
		lowest := f.gibbs(f.ratios(split.A, split.B)) - 1e-12
		for _, start := range [][]float64{f.ratios(split.A, trial), f.ratios(trial, split.B), f.firstDrop(trial)} {
			if other := f.minimise(start); other != nil && f.energy < lowest {
				better, lowest = other, f.energy
			}
		}
		if better == nil {
			break
		}
		split = better
	}
	return nil, ErrThreeLiquids
}

// Refine flashes z from a guess of the two liquids, without testing stability.
// It returns nil if they merge or the solve fails.
func Refine(m *thermo.Mixture, t float64, z, a, b []float64) *Split {
	f := newFlash(m, t, z)
	return f.minimise(f.ratios(a, b))
}

// flash minimises the Gibbs energy over theta_i = ln(moles of i in B / moles in A),
// which keeps both amounts positive and precise however small one is.
type flash struct {
	m        *thermo.Mixture
	t        float64
	z        []float64
	present  []int
	split    Split
	inA, inB []float64 // ln activity
	energy   float64
}

func newFlash(m *thermo.Mixture, t float64, z []float64) *flash {
	n := len(z)
	f := &flash{m: m, t: t, z: z, inA: make([]float64, n), inB: make([]float64, n), split: Split{A: make([]float64, n), B: make([]float64, n)}}
	for i := range z {
		if z[i] > 0 {
			f.present = append(f.present, i)
		}
	}
	return f
}

// gibbs moves to theta and returns the Gibbs energy of mixing over RT.
func (f *flash) gibbs(theta []float64) float64 {
	s, molesA := &f.split, 0.0
	s.Fraction = 0
	for k, i := range f.present {
		s.A[i], s.B[i] = f.z[i]*logistic(-theta[k]), f.z[i]*logistic(theta[k])
		molesA, s.Fraction = molesA+s.A[i], s.Fraction+s.B[i]
	}
	for _, i := range f.present {
		s.A[i], s.B[i] = s.A[i]/molesA, s.B[i]/s.Fraction
	}
	activities(f.inA, f.m, f.t, s.A)
	activities(f.inB, f.m, f.t, s.B)
	f.energy = molesA*dot(s.A, f.inA) + s.Fraction*dot(s.B, f.inB)
	return f.energy
}

// ratios returns the theta with the distribution coefficients of a and b, at the lever rule's fraction.
func (f *flash) ratios(a, b []float64) []float64 {
	along, length := 0.0, 0.0
	for _, i := range f.present {
		along, length = along+(f.z[i]-a[i])*(b[i]-a[i]), length+(b[i]-a[i])*(b[i]-a[i])
	}
	fraction := min(max(along/length, 1e-9), 1-1e-9)
	theta := make([]float64, len(f.present))
	for k, i := range f.present {
		theta[k] = math.Log(max(b[i], 1e-30)/max(a[i], 1e-30)) + logit(fraction)
	}
	return theta
}

// firstDrop returns the theta of the best amount of the trial liquid to take out of z.
func (f *flash) firstDrop(trial []float64) []float64 {
	most := 1.0
	for _, i := range f.present {
		most = min(most, f.z[i]/trial[i])
	}
	var best []float64
	lowest := math.Inf(1)
	for s := -12.0; s <= 6; s++ {
		theta := make([]float64, len(f.present))
		for k, i := range f.present {
			theta[k] = logit(max(most*logistic(s)*trial[i]/f.z[i], 1e-300))
		}
		if g := f.gibbs(theta); g < lowest || best == nil {
			best, lowest = theta, g
		}
	}
	return best
}

// minimise is Newton's method with a line search. It returns nil unless it ends at two different liquids.
func (f *flash) minimise(theta []float64) *Split {
	next, gap := make([]float64, len(theta)), make([]float64, len(theta))
	energy := f.gibbs(theta)
	for range 100 {
		largest := 0.0
		for k, i := range f.present {
			gap[k] = f.inA[i] - f.inB[i]
			largest = max(largest, math.Abs(gap[k]))
		}
		length := f.split.Length()
		if !(length > 1e-4) || math.IsNaN(largest) {
			return nil
		}
		if largest < 1e-11 {
			return &Split{A: append([]float64(nil), f.split.A...), B: append([]float64(nil), f.split.B...), Fraction: f.split.Fraction}
		}
		step := f.split.shift(f.m, f.t, f.present, gap)
		reach := 1.0
		for _, s := range step {
			reach = min(reach, 4/math.Abs(s))
		}
		for range 30 {
			for k := range theta {
				next[k] = theta[k] + reach*step[k]
			}
			if f.gibbs(next) <= energy+1e-14 {
				break
			}
			reach /= 2
		}
		copy(theta, next)
		energy = f.energy
	}
	return nil
}

// shift returns the change of theta that closes a gap of ln a_A - ln a_B, to
// first order. The Hessian is made positive if it is not, so the step goes downhill.
func (s *Split) shift(m *thermo.Mixture, t float64, present []int, gap []float64) []float64 {
	n := len(present)
	molesA, molesB := 1-s.Fraction, s.Fraction
	scale, step := make([]float64, n), mat.NewVecDense(n, nil)
	hessian := mat.NewSymDense(n, nil)
	for k, i := range present {
		scale[k] = 1 / math.Sqrt(1/(molesA*s.A[i])+1/(molesB*s.B[i]))
		step.SetVec(k, gap[k]*scale[k])
		for l, j := range present[:k+1] {
			h := (m.LnGammaByAmount(i, j, t, s.A)-1)/molesA + (m.LnGammaByAmount(i, j, t, s.B)-1)/molesB
			hessian.SetSym(k, l, h*scale[k]*scale[l])
		}
		hessian.SetSym(k, k, hessian.At(k, k)+1)
	}
	var factors mat.Cholesky
	for extra := 1e-8; extra < 1e6; extra *= 5 {
		if factors.Factorize(hessian) {
			_ = factors.SolveVecTo(step, step) // a poor condition is expected near the plait point
			break
		}
		for k := range n {
			hessian.SetSym(k, k, hessian.At(k, k)+extra)
		}
	}
	for k := range scale {
		scale[k] = step.AtVec(k) / scale[k]
	}
	return scale
}

// ByParameter returns the derivatives of both liquids by m.Values[index], at a fixed feed.
func (s *Split) ByParameter(m *thermo.Mixture, index int, t float64) (dA, dB []float64) {
	dA, dB = make([]float64, len(s.A)), make([]float64, len(s.A))
	m.LnGammaByParameter(dA, index, t, s.A)
	m.LnGammaByParameter(dB, index, t, s.B)
	var present []int
	var gap []float64
	for i := range s.A {
		if s.A[i] > 0 {
			present, gap = append(present, i), append(gap, dA[i]-dB[i])
		}
	}
	molesA, molesB := 1-s.Fraction, s.Fraction
	moved, total := make([]float64, len(s.A)), 0.0
	for k, theta := range s.shift(m, t, present, gap) {
		i := present[k]
		moved[i] = theta / (1/(molesA*s.A[i]) + 1/(molesB*s.B[i]))
		total += moved[i]
	}
	for i := range moved {
		dA[i], dB[i] = (s.A[i]*total-moved[i])/molesA, (moved[i]-s.B[i]*total)/molesB
	}
	return dA, dB
}
