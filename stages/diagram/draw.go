package diagram

import (
	"fmt"
	"math"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/reports"
)

func newTable(name, note string) reports.Table {
	table := reports.Table{ID: name + "-tie-lines", Title: "Calculated tie lines", Note: note, Columns: []reports.Column{{Name: "system"}, {Name: "T", Unit: "K"}, {Name: "what"}}}
	for _, side := range []string{"a", "b"} {
		for i := range 3 {
			table.Columns = append(table.Columns, reports.Column{Name: fmt.Sprintf("x%d_%s", i+1, side)})
		}
	}
	return table
}

func addRows(table *reports.Table, j *job, regions []equilibrium.Binodal) {
	add := func(what string, a, b []float64) {
		cells := []reports.Cell{reports.Text(j.Recipe.System().String()), reports.Fixed(j.T, 2), reports.Text(what)}
		for _, liquid := range [][]float64{a, b} {
			for _, x := range append(slices.Clone(liquid), math.NaN(), math.NaN(), math.NaN())[:3] {
				if x < 1e-4 && (len(liquid) == 2 || x > 1e-6) { // a trace, not a side of the triangle
					cells = append(cells, reports.Significant(x, 3))
				} else {
					cells = append(cells, reports.Fixed(x, 5))
				}
			}
		}
		table.Rows = append(table.Rows, cells)
	}
	if len(regions) == 0 {
		add("one liquid", nil, nil)
	}
	for _, region := range regions {
		for _, line := range region.TieLines {
			add("tie line", line.A, line.B)
		}
		for _, plait := range region.Plaits {
			add("plait point", plait, plait)
		}
	}
}

func extend(s *reports.Series, points ...[]float64) {
	for _, x := range points {
		s.X, s.Y = append(s.X, x[0]), append(s.Y, x[1])
	}
}

// triangle draws the binodal with some of its tie lines, and the measured ones if there are any.
func triangle(j *job, regions []equilibrium.Binodal, measured *datasets.Set, cautions string) reports.Figure {
	system, lift := j.Recipe.System(), []float64{math.NaN(), math.NaN()}
	title := fmt.Sprintf("%s, %.2f K", system, j.T)
	figure := reports.Figure{ID: "lle " + title, Title: title, Caption: "Liquid-liquid equilibrium from " + j.Recipe.Model + " parameters."}
	for _, c := range system {
		figure.Corners = append(figure.Corners, c.Name)
	}
	if len(regions) == 0 {
		figure.Caption += " The model gives one liquid throughout."
	}
	if cautions != "" {
		figure.Caption += " Note that " + cautions + "."
	}
	binodal, ties := reports.Series{Label: "binodal"}, reports.Series{Label: "tie lines", Style: reports.Thin}
	plaits := reports.Series{Label: "plait point", Style: reports.Calculated, Hue: reports.Black}
	for _, region := range regions {
		var a, b [][]float64
		drawn := region.TieLines[0]
		for k, line := range region.TieLines {
			a, b = append(a, line.A), append(b, line.B)
			if k == 0 || math.Hypot(line.A[0]+line.B[0]-drawn.A[0]-drawn.B[0], line.A[1]+line.B[1]-drawn.A[1]-drawn.B[1]) > 0.09 {
				drawn = line
				extend(&ties, line.A, line.B, lift)
			}
		}
		extend(&binodal, slices.Concat(a, [][]float64{lift}, b, [][]float64{lift})...)
		extend(&plaits, region.Plaits...)
	}
	points, lines := reports.Series{Label: "measured", Style: reports.Measured, Hue: 1}, reports.Series{Style: reports.Dashed, Hue: 1}
	for i := 0; measured != nil && i < len(measured.Points); i++ {
		p := &measured.Points[i]
		if extend(&points, p.X); p.Y != nil {
			extend(&points, p.Y)
			extend(&lines, p.X, p.Y, lift)
		}
	}
	figure.Series = slices.DeleteFunc([]reports.Series{ties, lines, binodal, plaits, points}, func(s reports.Series) bool { return len(s.X) == 0 })
	return figure
}
