// Package reports renders tables and plots as HTML, Markdown, CSV and LaTeX.
// It computes no thermodynamics.
package reports

// A Table is rendered the same in every format.
type Table struct {
	ID      string // names its files; lower case letters, digits and hyphens
	Title   string
	Note    string // method, tolerance or caveat, shown under the title
	Columns []Column
	Rows    [][]Cell
}

// A Column heads one column of a table.
type Column struct {
	Name string
	Unit string
}

// A Cell is text, a number, or empty. Its text is never read as markup.
type Cell struct {
	text     string
	number   float64
	isNumber bool
	decimals int // -1 chooses them by the number's size
}

// Text returns a cell of text.
func Text(s string) Cell { return Cell{text: s} }

// Number returns a cell shown to about four significant figures. NaN is shown empty.
func Number(v float64) Cell { return Cell{number: v, isNumber: true, decimals: -1} }

// Fixed returns a cell shown with this many decimals. NaN is shown empty.
func Fixed(v float64, decimals int) Cell { return Cell{number: v, isNumber: true, decimals: decimals} }

// Count returns a cell holding a whole number.
func Count(n int) Cell { return Fixed(float64(n), 0) }
