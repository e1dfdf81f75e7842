package qfunction

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/internal/thermo/models"
	"github.com/mixfit/mixfit/reports"
)

// anyT is the temperature of a family, whose parameters do not depend on it.
const anyT = 298.15

// curve returns an equation in the paper's parameters: L, I or Lambda of A and B, and z or C.
func curve(model string, a, b, third float64) *thermo.Mixture {
	var m *thermo.Mixture
	switch model {
	case "van-laar":
		m = thermo.NewMixture(2, models.NewVanLaar("A", "B"), nil)
		copy(m.Values, []float64{a, 0, b, 0})
	case "ikari":
		m = thermo.NewMixture(2, models.NewIkari("A", "B"), nil)
		copy(m.Values, []float64{math.Log(a), 0, math.Log(b), 0, cmp.Or(third, m.Values[4])})
	default: // the paper's Lambda_B stands beside x_A
		m = thermo.NewMixture(2, models.NewWilson([]string{"A", "B"}), nil)
		copy(m.Values, []float64{math.Log(b), 0, math.Log(a), 0, cmp.Or(third, m.Values[4])})
	}
	return m
}

// familyFigure draws the curves, and the equation's upper limit if it has one.
func familyFigure(f configs.QFamily, number int) reports.Figure {
	symbol := map[string]string{"van-laar": "L", "ikari": "I", "wilson": "Λ"}[f.Model]
	figure := reports.Figure{
		ID: fmt.Sprintf("q-family-%d-%s", number, f.Model), Title: fmt.Sprintf("%s, %[2]s(A)/%[2]s(B) = %g", cmp.Or(f.Title, f.Model), symbol, f.Ratio),
		Caption: "Each curve is marked with its " + symbol + "(A). Component 1 is A.",
		X:       reports.Axis{Label: "x1", Max: 1}, Y: reports.Axis{Label: "q"},
	}
	var m *thermo.Mixture
	for i, a := range f.Values {
		m = curve(f.Model, a, a/f.Ratio, f.Third)
		series := reports.Series{Tag: fmt.Sprintf("%g", a), Hue: i, X: floats.Span(make([]float64, 101), 0, 1)}
		for _, x1 := range series.X {
			series.Y = append(series.Y, m.Q(anyT, x1))
		}
		figure.Series = append(figure.Series, series)
	}
	if f.Model == "van-laar" {
		return figure
	}
	factor, label := m.Values[4], "upper limit"
	if f.Model == "ikari" {
		figure.Caption, factor = figure.Caption+fmt.Sprintf(" z = %g.", factor), factor/3
	} else if figure.Caption += fmt.Sprintf(" C = %g.", factor); factor < 0 {
		label = "lower limit"
	}
	limit := reports.Series{Label: label, Style: reports.Dashed, Hue: reports.Black, X: floats.Span(make([]float64, 97), 0.02, 0.98)}
	for _, x1 := range limit.X {
		limit.Y = append(limit.Y, factor*models.WilsonLimit(x1))
	}
	figure.Series = append(figure.Series, limit)
	return figure
}
