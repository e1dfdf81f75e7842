package thermo

import "gonum.org/v1/gonum/num/hyperdual"

// A Dual carries a value, its derivatives in two directions and the mixed
// second derivative, so one evaluation of a model differentiates it exactly.
type Dual hyperdual.Number

// Const returns v with no derivatives.
func Const(v float64) Dual { return Dual{Real: v} }

func (a Dual) number() hyperdual.Number { return hyperdual.Number(a) }

// Add returns a + b.
func (a Dual) Add(b Dual) Dual { return Dual(hyperdual.Add(a.number(), b.number())) }

// Sub returns a - b.
func (a Dual) Sub(b Dual) Dual { return Dual(hyperdual.Sub(a.number(), b.number())) }

// Mul returns a b.
func (a Dual) Mul(b Dual) Dual { return Dual(hyperdual.Mul(a.number(), b.number())) }

// Div returns a / b.
func (a Dual) Div(b Dual) Dual { return a.Mul(b.Inv()) }

// Inv returns 1 / a.
func (a Dual) Inv() Dual { return Dual(hyperdual.Inv(a.number())) }

// Scale returns f a.
func (a Dual) Scale(f float64) Dual { return Dual(hyperdual.Scale(f, a.number())) }

// Shift returns a + f.
func (a Dual) Shift(f float64) Dual {
	a.Real += f
	return a
}

// Exp returns e^a.
func (a Dual) Exp() Dual { return Dual(hyperdual.Exp(a.number())) }

// Log returns ln a.
func (a Dual) Log() Dual { return Dual(hyperdual.Log(a.number())) }
