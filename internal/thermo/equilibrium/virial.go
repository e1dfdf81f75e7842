package equilibrium

import "math"

// A Molecule holds the inputs of Hayden and O'Connell's second virial coefficient.
type Molecule struct {
	Tc, Pc         float64 // K, Pa
	GyrationRadius float64 // angstrom
	Dipole         float64 // debye
	Eta            float64 // the association parameter
}

// potential is the molecule's epsilon/k in K, sigma^3 in cubic angstrom, and nonpolar acentric factor.
type potential struct{ e, s, w float64 }

func (m Molecule) potential() potential {
	const atm = 101325
	rg := m.GyrationRadius
	w := rg * (0.006 + rg*(0.02087-0.00136*rg))
	p := potential{
		e: m.Tc * (0.748 + 0.91*w - 0.4*m.Eta/(2+20*w)),
		s: math.Pow(2.44-w, 3) * m.Tc / (m.Pc / atm),
		w: w,
	}
	if m.Dipole > 1.45 { // angle-averaged polar forces
		n := 16 + 400*w
		k, c := n/(n-6), 2.882-1.882*w/(0.03+w)
		xi := math.Pow(m.Dipole, 4) / (5.723e-8 * c * p.e * p.s * p.s * m.Tc)
		p.e *= 1 - k*xi + k*(k+1)*xi*xi/2
		p.s *= 1 + 3*xi/(n-6)
	}
	return p
}

// Virial returns the second virial coefficient of a pure gas in m3/mol.
func (m Molecule) Virial(t float64) float64 {
	return m.potential().virial(m.Dipole*m.Dipole, m.Eta, t)
}

// CrossVirial returns that of an unlike pair with solvation parameter eta.
func CrossVirial(a, b Molecule, eta, t float64) float64 {
	if a.Dipole < b.Dipole {
		a, b = b, a
	}
	pa, pb := a.potential(), b.potential()
	p := potential{e: 0.7*math.Sqrt(pa.e*pb.e) + 0.6/(1/pa.e+1/pb.e), s: math.Sqrt(pa.s * pb.s), w: (pa.w + pb.w) / 2}
	if a.Dipole > 2 && b.Dipole == 0 { // induction
		n := 16 + 400*p.w
		xi := a.Dipole * a.Dipole * math.Cbrt(pb.e*pb.e) * pb.s * math.Cbrt(pb.s) / (p.e * p.s * p.s)
		p.e *= 1 + xi*n/(n-6)
		p.s *= 1 - 3*xi/(n-6)
	}
	return p.virial(a.Dipole*b.Dipole, eta, t)
}

// virial sums the free, bound and chemically bound pairs.
func (p potential) virial(dipoles, eta, t float64) float64 {
	u := 7243.8 * dipoles / (p.e * p.s)
	v := u
	if u >= 0.04 {
		v = max(u-0.25, 0)
	}
	r := p.e/t - 1.6*p.w
	free := 0.94 + r*(-1.47+r*(-0.85+1.015*r)) - v*(0.75+r*(-3+r*(2.1+2.1*r)))
	bound := (-0.3 - 0.05*u) * math.Exp((1.99+0.2*u*u)*p.e/t)
	d := 650 / (p.e + 300)
	if eta > 4 {
		d = 42800 / (p.e + 22400)
	}
	chemical := math.Exp(eta*(d-4.27)) * (1 - math.Exp(1500*eta/t))
	return 1.2618e-6 * p.s * (free + bound + chemical)
}
