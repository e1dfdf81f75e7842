// Package reports renders tables and plots as HTML, Markdown, CSV, LaTeX, SVG
// and PDF. It computes no thermodynamics, and never reads text as markup.
package reports

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Table is rendered the same in every format.
type Table struct {
	ID      string // names its files; lower case letters, digits and hyphens
	Title   string
	Note    string // method, tolerance or caveat, shown under the title
	Columns []Column
	Rows    [][]Cell
}

// A Column heads one column of a table. Symbols such as hE, x1 and gamma2 are
// typeset where the format allows. A column named "status" or "severity" is
// coloured by its values.
type Column struct {
	Name string
	Unit string
}

// heading is the column's name and unit as plain text.
func (c Column) heading() string {
	if c.Unit == "" {
		return c.Name
	}
	return c.Name + " (" + c.Unit + ")"
}

// A Cell is text, a number, or empty. Its text is never read as markup.
type Cell struct {
	text     string // a number's too, as shown
	link     string
	isNumber bool
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{text: s} }

// Link returns a cell of text that leads to the section with this ID, if that is not empty.
func Link(s, section string) Cell { return Cell{text: s, link: section} }

// Number returns a cell shown to about four significant figures. NaN is shown empty.
func Number(v float64) Cell { return Significant(v, 4) }

// Significant returns a cell shown to this many significant figures, or to
// the nearest whole number if that has more. NaN is shown empty.
func Significant(v float64, figures int) Cell {
	if v == 0 || !finite(v) {
		return Fixed(v, 0)
	}
	// The exponent is taken after rounding, so that 9.9996 becomes 10.00.
	scientific := strconv.FormatFloat(v, 'e', figures-1, 64)
	mantissa, power, _ := strings.Cut(scientific, "e")
	exponent, _ := strconv.Atoi(power) // FormatFloat wrote it
	if exponent < -4 || exponent > 6 {
		return Cell{text: mantissa + "e" + strconv.Itoa(exponent), isNumber: true}
	}
	return Fixed(v, max(figures-1-exponent, 0))
}

// Fixed returns a cell shown with this many decimals. NaN is shown empty.
func Fixed(v float64, decimals int) Cell {
	switch {
	case math.IsNaN(v):
		return Cell{}
	case math.IsInf(v, 0):
		return Cell{text: strings.TrimPrefix(strconv.FormatFloat(v, 'f', 0, 64), "+"), isNumber: true}
	case math.Abs(v) >= 1e12:
		return Number(v)
	}
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return Cell{text: text, isNumber: true}
}

// Count returns a cell holding a whole number.
func Count(n int) Cell { return Cell{text: strconv.Itoa(n), isNumber: true} }

// String returns the cell as it is shown.
func (c Cell) String() string { return c.text }

func finite(v float64) bool { return !math.IsNaN(v - v) }

// cell returns a row's k-th cell; a short row ends in empty ones.
func cell(row []Cell, k int) Cell {
	if k >= len(row) {
		return Cell{}
	}
	return row[k]
}

// A columnShape is what a column's cells ask of the layout.
type columnShape struct {
	numeric bool // it has numbers, and is set flush right
	longest int  // bytes in its longest cell
	words   int  // in its wordiest cell
}

func (t *Table) shapes() []columnShape {
	shapes := make([]columnShape, len(t.Columns))
	for _, row := range t.Rows {
		for k := range shapes {
			c := cell(row, k)
			shapes[k] = columnShape{shapes[k].numeric || c.isNumber, max(shapes[k].longest, len(c.text)), max(shapes[k].words, 1+strings.Count(c.text, " "))}
		}
	}
	return shapes
}

// DropEmptyColumns removes the columns that have nothing in any row.
func (t *Table) DropEmptyColumns() {
	for k, shape := range slices.Backward(t.shapes()) {
		if shape.longest > 0 {
			continue
		}
		t.Columns = slices.Delete(t.Columns, k, k+1)
		for i, row := range t.Rows {
			if k < len(row) {
				t.Rows[i] = slices.Delete(row, k, k+1)
			}
		}
	}
}

// WriteCSV writes the heading and the rows, with the figures that the other formats show.
func (t *Table) WriteCSV(w io.Writer) error {
	header := make([]string, len(t.Columns))
	for k, c := range t.Columns {
		header[k] = c.heading()
	}
	out := NewCSVWriter(w, header...)
	for _, row := range t.Rows {
		for k := range t.Columns {
			out.Text(cell(row, k).text)
		}
		out.EndRow()
	}
	return out.Flush()
}
