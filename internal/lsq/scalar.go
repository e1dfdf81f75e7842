package lsq

import "math"

// GoldenSection narrows a minimum of f between low and high to the given width.
func GoldenSection(f func(float64) float64, low, high, width float64) (x, value float64) {
	const part = 2 - math.Phi
	a, b := low+part*(high-low), high-part*(high-low)
	fa, fb := f(a), f(b)
	for high-low > width {
		if fa < fb {
			high, b, fb = b, a, fa
			a = low + part*(high-low)
			fa = f(a)
		} else {
			low, a, fa = a, b, fb
			b = high - part*(high-low)
			fb = f(b)
		}
	}
	return a, fa
}

// Root returns where f is zero between low and high, at which it has opposite
// signs, by the Illinois form of false position. It returns NaN if it has not.
func Root(f func(float64) float64, low, high, width float64) float64 {
	a, b, fa, fb := low, high, f(low), f(high)
	if !(fa*fb <= 0) {
		return math.NaN()
	}
	for i := 0; i < 200 && fb != 0 && math.Abs(b-a) > width; i++ {
		c := b - fb*(b-a)/(fb-fa)
		fc := f(c)
		if fc*fb < 0 {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = c, fc
	}
	if math.IsNaN(fb) {
		return fb
	}
	return b
}
