package screen

import (
	"fmt"
	"math"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
)

const (
	// largestOverRT is 30 kJ/mol at room temperature, the heat of a neutralisation. It grows with T, as the heats of alloys do.
	largestOverRT = 12
	// smallestPeak, in J/mol, is below the heats of nearly all mixtures, and above nearly all of them in kJ/mol.
	smallestPeak = 3
)

func implausibleSizes(sys *system, set *datasets.Set) []finding {
	if set.Kind != datasets.Enthalpy {
		return nil
	}
	limit := largestOverRT * thermo.R * max(set.T(), 298.15)
	if sys.settings.MaxEnthalpy != nil {
		limit = *sys.settings.MaxEnthalpy
	}
	above := func(size float64) []int {
		return where(set, func(p *datasets.Point) bool { return math.Abs(p.Value) > size })
	}
	peak := 0.0
	for _, p := range set.Points {
		peak = max(peak, math.Abs(p.Value))
	}
	excess := fmt.Sprintf("implausible size: |hE| reaches %.4g kJ/mol, above the limit of %.3g (max_hE_J_mol)", peak/1000, limit/1000)
	switch {
	case peak > limit && 2*len(above(limit/3)) >= len(set.Points):
		return []finding{{set: set, reason: excess + "; check the unit"}}
	case peak > limit:
		return pointFinding(set, above(limit), excess)
	case peak < smallestPeak && where(set, func(p *datasets.Point) bool { return 0.2 < p.X[0] && p.X[0] < 0.8 }) != nil:
		return []finding{{set: set, doubtful: true, reason: fmt.Sprintf("|hE| is at most %.3g J/mol; check that the values are not in kJ/mol", peak)}}
	}
	heated := where(set, func(p *datasets.Point) bool { return p.IsPure() && math.Abs(p.Value) > max(0.02*peak, 1) })
	return pointFinding(set, heated, "hE of a pure component is not zero")
}
