package predict

import (
	"math"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/reports"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// addInterval sets a series' 90 % interval from the standard error of each of its points.
func addInterval(s *stage.Series, sigma func(k int) float64) {
	isFraction := s.Unit == "" && !strings.HasPrefix(s.Property, "ln_")
	for k, value := range s.Calculated {
		half := liquid.Coverage90 * sigma(k)
		lower, upper := value-half, value+half
		if isFraction {
			lower, upper = max(lower, 0), min(upper, 1)
		}
		s.Lower, s.Upper = append(s.Lower, lower), append(s.Upper, upper)
	}
}

// equilibriumSigma is a rough standard error for everything but hE. Each pair
// adds, in quadrature, the error of ln gamma that its own fit shows.
func equilibriumSigma(r *liquid.Recipe, s *stage.Series) func(k int) float64 {
	const (
		least  = 0.02 // no pair's ln gamma is known better
		unseen = 0.5  // that of a pair which never saw phase data
	)
	lnGamma := 0.0
	for i := range r.Entries {
		e := &r.Entries[i]
		if len(e.System) != 2 {
			continue
		}
		own := unseen
		if liquid.FittedToPhases(e) {
			q, _ := e.QualityOf("y1")
			own = max(least, 4*q.RMSD, 5*q.AAD) // dy = y (1 - y) d ln(gamma1/gamma2)
		}
		lnGamma = math.Hypot(lnGamma, own)
	}
	lnGamma = math.Hypot(lnGamma, unseen*math.Sqrt(float64(len(r.MissingPairs()))))
	return func(k int) float64 {
		switch value := s.Calculated[k]; s.Property[0] {
		case 'P':
			return value * lnGamma / 2
		case 'T':
			return value * lnGamma / 24 // d ln P / dT is near 12 / T
		case 'f': // the free-OH fraction does not depend on gE
			return value * (1 - value) * 0.1
		case 'y':
			return value * (1 - value) * lnGamma
		case 'x': // two liquids answer to small changes of gE
			return 4 * math.Sqrt(value*(1-value)) * lnGamma / 2
		}
		return lnGamma
	}
}

// coverageTables says how often the measured points fell inside their intervals.
func coverageTables(name string, scores []stage.Score) []reports.Table {
	type tally struct {
		property, unit string
		points, inside int
		width          float64
	}
	var tallies []*tally
	for i := range scores {
		s := &scores[i]
		k := slices.IndexFunc(tallies, func(t *tally) bool { return t.property == s.Property })
		if k < 0 {
			k, tallies = len(tallies), append(tallies, &tally{property: s.Property, unit: s.Unit})
		}
		for p, measured := range s.Measured {
			t := tallies[k]
			if t.points, t.width = t.points+1, t.width+(s.Upper[p]-s.Lower[p])/2; measured >= s.Lower[p] && measured <= s.Upper[p] {
				t.inside++
			}
		}
	}
	if tallies == nil {
		return nil
	}
	table := reports.Table{
		ID: name + "-intervals", Title: "Prediction intervals", Note: "How many measured points fall inside the 90 % interval of their prediction.",
		Columns: []reports.Column{{Name: "property"}, {Name: "points"}, {Name: "inside", Unit: "%"}, {Name: "mean half-width"}, {Name: "unit"}},
	}
	for _, t := range tallies {
		n := float64(t.points)
		table.Rows = append(table.Rows, []reports.Cell{
			reports.Text(t.property), reports.Count(t.points), reports.Fixed(100*float64(t.inside)/n, 1), reports.Number(t.width / n), reports.Text(t.unit),
		})
	}
	return []reports.Table{table}
}
