package measure

import (
	"fmt"
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/stages/internal/liquid"
)

// The highest pressures, in Pa, at which each description of the vapour is used without a warning.
const (
	idealUpTo  = 3e5
	virialUpTo = 1.5e6
)

// Vapour returns the vapour side of a VLE set: "virial", or else ideal. An
// isotherm's own pure-component pressures take the place of the table's.
func Vapour(set *datasets.Set, components []datasets.Component, method string) (*equilibrium.Vapour, []string, error) {
	v := &equilibrium.Vapour{}
	var warnings []string
	low, high := set.TRange()
	for i, c := range components {
		if c.Tc > 0 && high >= c.Tc {
			return nil, nil, liquid.Unavailablef("%s is supercritical at %.2f K (Tc = %.2f K), so activity coefficients do not apply", c.Name, high, c.Tc)
		}
		saturation, own := ownSaturation(set, i, c.VapourPressure)
		if saturation == nil {
			return nil, nil, liquid.Unavailablef("the vapour pressure of %s is not known; add its pure point to an isotherm, or give it in a [[component]] table", c.Name)
		}
		v.Saturation = append(v.Saturation, saturation)
		if p := c.VapourPressure; !own && p.TMax > 0 && (low < p.TMin-1 || high > p.TMax+1) {
			warnings = append(warnings, fmt.Sprintf("the vapour pressure of %s holds from %.0f to %.0f K and is extrapolated", c.Name, p.TMin, p.TMax))
		}
		if c.Family == "acid" {
			reason := c.Name + " is a carboxylic acid, whose vapour dimerises too strongly for an ideal gas or a second virial coefficient"
			if method == "virial" {
				return nil, nil, liquid.Unavailable(reason)
			}
			warnings = append(warnings, reason+"; the activity coefficients are only apparent")
		}
	}
	limit, advice := idealUpTo, `an ideal vapour; vapour = "virial" reaches further`
	if method == "virial" {
		limit, advice = virialUpTo, "a second virial coefficient"
		if err := addVirial(v, components); err != nil {
			return nil, nil, err
		}
	}
	highest := 0.0
	for _, p := range set.Points {
		highest = max(highest, p.P)
	}
	if highest > limit {
		warnings = append(warnings, fmt.Sprintf("the pressure reaches %.0f kPa, too high for %s", highest/1e3, advice))
	}
	return v, warnings, nil
}

// ownSaturation returns component i's vapour pressure, and whether it is the set's own.
func ownSaturation(set *datasets.Set, i int, table *datasets.VapourPressure) (func(t float64) float64, bool) {
	low, high := set.TRange()
	for _, p := range set.Points {
		switch {
		case !set.Isothermal || p.X[i] != 1:
		case table != nil && high > low: // the table carries it across the isotherm's small spread of T
			return func(t float64) float64 { return p.P * table.At(t) / table.At(p.T) }, true
		default:
			return func(float64) float64 { return p.P }, true
		}
	}
	if table == nil {
		return nil, false
	}
	return table.At, false
}

// selfEta is Hayden and O'Connell's association parameter by chemical family.
var selfEta = map[string]float64{
	"alcohol": 1.55, "water": 1.55, "ketone": 0.90, "ester": 0.70, "formate": 0.20, "nitrile": 1.65,
	"nitro": 1.66, "aldehyde": 0.58, "amine": 0.20, "phenol": 0.32,
}

// solvationEta is their parameter for a compound with another compound or family.
var solvationEta = map[[2]string]float64{
	{"chloroform", "ketone"}: 1.26, {"chloroform", "ester"}: 1.65, {"chloroform", "benzene"}: 0.12, {"benzene", "ketone"}: 0.50,
}

func addVirial(v *equilibrium.Vapour, components []datasets.Component) error {
	for _, c := range components {
		if c.Tc == 0 || c.Pc == 0 || c.Dipole == nil || c.GyrationRadius == 0 || c.LiquidVolume == 0 {
			return liquid.Unavailablef("a virial vapour needs Tc, Pc, the dipole moment, the radius of gyration and the liquid volume of %s; give them in a [[component]] table", c.Name)
		}
		v.Molecules = append(v.Molecules, equilibrium.Molecule{Tc: c.Tc, Pc: c.Pc, GyrationRadius: c.GyrationRadius, Dipole: *c.Dipole, Eta: selfEta[c.Family]})
		v.Volumes = append(v.Volumes, c.LiquidVolume)
	}
	v.CrossEta = func(i, j int) float64 {
		a, b := &components[i], &components[j]
		if eta := selfEta[a.Family]; a.Family == b.Family || eta == selfEta["alcohol"] && eta == selfEta[b.Family] {
			return eta
		}
		return max(solvationEta[[2]string{a.ID, b.ID}], solvationEta[[2]string{a.ID, b.Family}],
			solvationEta[[2]string{b.ID, a.ID}], solvationEta[[2]string{b.ID, a.Family}])
	}
	return nil
}

// Bubble returns a function for the bubble point of any liquid at the set's
// temperature, or at its pressure if it is isobaric.
func Bubble(set *datasets.Set, v *equilibrium.Vapour, m *thermo.Mixture) func(x []float64) (t, p float64, y []float64, err error) {
	isotherm, isobaric, pressure := v.At(set.T()), IsIsobaric(set), set.P()
	return func(x []float64) (t, p float64, y []float64, err error) {
		y = make([]float64, len(x))
		if isobaric {
			t, err = v.BubbleTemperature(y, m, pressure, x, isotherm.T)
			return t, pressure, y, err
		}
		lnGamma := make([]float64, len(x))
		m.LnGamma(lnGamma, isotherm.T, x)
		if p = isotherm.BubblePressure(y, x, lnGamma); math.IsNaN(p) {
			err = equilibrium.ErrNotConverged
		}
		return isotherm.T, p, y, err
	}
}

// IsIsobaric reports whether a VLE set's temperature varies and its pressure, within 5 %, does not.
func IsIsobaric(set *datasets.Set) bool {
	mean := set.P()
	for i := range set.Points {
		if math.Abs(set.Points[i].P-mean) > 0.05*mean {
			return false
		}
	}
	return !set.Isothermal
}
