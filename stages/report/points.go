package report

import (
	"io"
	"strconv"

	"github.com/mixfit/mixfit/reports"
)

// A pointColumn is a column of points.csv and points.parquet. It has either
// text, which is the same for all points of a score, or numbers.
type pointColumn struct {
	name   string
	text   func(s *score) string
	number func(s *score, i int) float64
}

func (r *results) pointColumns() []pointColumn {
	columns := []pointColumn{
		{name: "stage", text: func(s *score) string { return s.stage }},
		{name: "model", text: func(s *score) string { return s.Model }},
		{name: "dataset", text: func(s *score) string { return s.Set.ID }},
		{name: "system", text: func(s *score) string { return s.system }},
		{name: "property", text: func(s *score) string { return s.Property }},
		{name: "role", text: func(s *score) string { return s.Role }},
		{name: "smoothed", text: func(s *score) string { return strconv.FormatBool(s.Set.Smoothed) }},
		{name: "T_K", number: func(s *score, i int) float64 { return s.point(i).T }},
		{name: "P_kPa", number: func(s *score, i int) float64 { return stated(s.point(i).P) / 1000 }},
	}
	components := 2
	for _, s := range r.scores {
		components = max(components, len(s.Set.System))
	}
	for k := range components {
		columns = append(columns, pointColumn{name: "x" + strconv.Itoa(k+1), number: func(s *score, i int) float64 { return at(s.point(i).X, k) }})
	}
	return append(columns,
		pointColumn{name: "measured", number: func(s *score, i int) float64 { return s.Measured[i] }},
		pointColumn{name: "calculated", number: func(s *score, i int) float64 { return s.Calculated[i] }},
		pointColumn{name: "residual", number: (*score).residual},
		pointColumn{name: "chemical", number: func(s *score, i int) float64 { return at(s.Chemical, i) }},
		pointColumn{name: "lower", number: func(s *score, i int) float64 { return at(s.Lower, i) }},
		pointColumn{name: "upper", number: func(s *score, i int) float64 { return at(s.Upper, i) }},
		pointColumn{name: "unit", text: func(s *score) string { return s.Unit }},
	)
}

func (r *results) writePoints(w io.Writer) error {
	columns := r.pointColumns()
	header := make([]string, len(columns))
	for k, c := range columns {
		header[k] = c.name
	}
	out := reports.NewCSVWriter(w, header...)
	for _, s := range r.scores {
		for i := range s.Measured {
			for _, c := range columns {
				if c.text != nil {
					out.Text(c.text(s))
				} else {
					out.Number(c.number(s, i))
				}
			}
			out.EndRow()
		}
	}
	return out.Flush()
}
