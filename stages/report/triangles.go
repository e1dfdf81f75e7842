package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/reports"
)

const (
	meshSteps    = 36
	contourLines = 9 // roughly
)

func (v *view) triangle(name, subject string) reports.Figure {
	figure := v.figure(name, subject, reports.Axis{}, reports.Axis{})
	for _, c := range v.set.System {
		figure.Corners = append(figure.Corners, c.Name)
	}
	return figure
}

// triangleFigures draws a map of the residuals for each fit and property, over
// the fit's lines of constant hE if that is what was measured.
func (v *view) triangleFigures() []reports.Figure {
	var figures []reports.Figure
	for _, f := range v.fits {
		for _, s := range f.scores {
			figure := v.triangle(f.label+" "+s.Property, "Residuals in "+s.Property)
			if v.set.Kind == datasets.Enthalpy && v.set.Isothermal && f.Enthalpy != nil {
				figure = v.triangle(f.label+" "+s.Property, "Excess enthalpy")
				figure.Series = append(v.contours(f), key("constant hE in J/mol", reports.Thin))
			}
			figure.Title += ", by " + f.label
			points := s.series(markerStyle(v.set), reports.Black, firstFraction, func(i int) float64 { return s.point(i).X[1] })
			points.Label = origin(v.set.Smoothed) + " points, coloured by residual"
			for i := range s.Measured {
				points.Values = append(points.Values, s.residual(i))
			}
			figure.Series = append(figure.Series, points)
			figure.Colours = reports.Axis{Label: "residual", Unit: s.Unit, Max: roundUp(s.MaxAbs)}
			figure.Caption += fmt.Sprintf(" AAD %s, largest residual %s. Each map has its own colour scale.", amount(s.AAD, s.Unit), amount(s.MaxAbs, s.Unit))
			figures = append(figures, figure)
		}
	}
	return figures
}

// roundUp rounds a size up to one significant figure.
func roundUp(size float64) float64 {
	size = max(size, 1e-9)
	power := math.Pow(10, math.Floor(math.Log10(size)))
	return power * math.Ceil(size/power)
}

func amount(v float64, unit string) string {
	if unit == "" {
		return deviation(v).String()
	}
	return deviation(v).String() + " " + unit
}

func (v *view) contours(f *fit) []reports.Series {
	field := reports.SampleTriangle(meshSteps, func(x []float64) float64 {
		total, _ := f.Enthalpy(v.t, x)
		return total
	})
	// All models of a set share one step, unless one strays far beyond the points.
	least, most := span(append(slices.Clone(f.scores[0].Measured), 0))
	low, high := field.Range()
	lines := field.Contours(reports.RoundStep(max(most-least, (high-low)/2) / contourLines))
	for i := range lines {
		lines[i].Hue = reports.Black
	}
	return lines
}
