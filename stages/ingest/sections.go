package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mixfit/mixfit/datasets/tabular"
	"github.com/mixfit/mixfit/datasets/tabular/header"
)

// A section is a header and the rows below it. Most tables have one.
type section struct {
	line    int // of the header
	headers []string
	rows    []tabular.Row
}

func numbersIn(row *tabular.Row) int {
	n := 0
	for _, cell := range row.Cells {
		if tabular.IsNumber(cell) {
			n++
		}
	}
	return n
}

// isText is true of a row without a number. It looks from the right, where the numbers mostly are.
func isText(row *tabular.Row) bool {
	for _, cell := range slices.Backward(row.Cells) {
		if tabular.IsNumber(cell) {
			return false
		}
	}
	return true
}

// isHeader wants a composition and one more known column in a row without numbers.
func (r *reader) isHeader(row *tabular.Row) bool {
	if len(row.Cells) < 2 || !isText(row) {
		return false
	}
	known, composition := 0, false
	for _, c := range r.parseHeaders(row.Cells) {
		if c.Role != "" && !c.Joined || c.Joined && r.isKnown(c.Name) {
			known++
			composition = composition || c.Role == header.X || c.Role == header.Amount || c.Infinite
		}
	}
	return composition && known >= 2
}

// sections divides a table at its headers. The preamble is what stands above the first.
func (r *reader) sections(table *tabular.Table) (preamble []tabular.Row, sections []section, err error) {
	rows := table.Rows
	if len(rows) == 0 {
		return nil, nil, errors.New("there is nothing in it")
	}
	if table.Format == tabular.Parquet && r.Header == nil {
		return nil, []section{{headers: rows[0].Cells, rows: rows[1:]}}, nil
	}
	firstData := slices.IndexFunc(rows, func(row tabular.Row) bool { return !row.Comment && numbersIn(&row) >= 2 })
	if r.Header != nil && firstData >= 0 {
		return rows[:firstData], []section{{headers: r.Header, rows: rows[firstData:]}}, nil
	}
	starts := r.headerRows(rows)
	if len(starts) == 0 {
		start, err := likelyHeader(rows, firstData)
		if err != nil {
			return nil, nil, err
		}
		starts = []int{start}
	}
	for i, start := range starts {
		end := len(rows)
		if i+1 < len(starts) {
			end = starts[i+1]
		}
		s := section{line: rows[start].Line, headers: rows[start].Cells, rows: rows[start+1 : end]}
		if table.Delimiter != "," && hasRowNames(&s) { // with commas it may be 1,4-dioxane
			s.headers = append([]string{""}, s.headers...)
		}
		sections = append(sections, s)
	}
	return rows[:starts[0]], sections, nil
}

// headerRows finds the headers. A comment is one only in a file that has no
// other kind, as NumPy and gnuplot write them.
func (r *reader) headerRows(rows []tabular.Row) []int {
	var plain, commented []int
	for i := range rows {
		switch row := &rows[i]; {
		case !r.isHeader(row):
		case row.Comment:
			commented = append(commented, i)
		default:
			plain = append(plain, i)
		}
	}
	if len(plain) > 0 {
		return plain
	}
	return commented
}

// likelyHeader returns the widest row of text above the data, so that a message can say what it lacks.
func likelyHeader(rows []tabular.Row, firstData int) (int, error) {
	if firstData < 0 {
		return 0, fmt.Errorf("found no table of numbers; line %d has the cells %s", rows[0].Line, quoted(rows[0].Cells))
	}
	best := -1
	for i := range rows[:firstData] {
		if width := len(rows[i].Cells); width >= 2 && !rows[i].Comment && (best < 0 || width > len(rows[best].Cells)) {
			best = i
		}
	}
	if best < 0 {
		return 0, fmt.Errorf("no header above the numbers on line %d; to name the columns in their order, %s", rows[firstData].Line,
			fix(`header = ["x1", "hE_J_mol"]`, "--header x1,hE_J_mol"))
	}
	return best, nil
}

// hasRowNames knows R's write.table, which numbers the rows in a first column that has no header.
func hasRowNames(s *section) bool {
	previous := 0
	for i := range s.rows {
		n, err := strconv.Atoi(s.rows[i].Cell(0))
		if err != nil || n <= previous || len(s.rows[i].Cells) != len(s.headers)+1 || s.rows[i].Cell(len(s.headers)) == "" {
			return false
		}
		previous = n
	}
	return len(s.rows) > 0 && s.rows[0].Cell(0) == "1"
}

// takeUnitsRow applies a row of units below the header, and removes it.
func (s *section) takeUnitsRow(columns []column) {
	isValue := func(cell string) bool {
		cell = tabular.Plain(cell)
		return (tabular.IsNumber(cell) || startsWithNumber.MatchString(cell)) && cell != "1" && !strings.HasPrefix(cell, "10^")
	}
	if len(s.rows) == 0 || slices.ContainsFunc(s.rows[0].Cells, isValue) {
		return
	}
	row := &s.rows[0]
	withUnit := func(c *column) header.Column {
		if second := header.Parse(c.header + " (" + row.Cell(c.at) + ")"); c.Role == header.T && second.Role == header.Time {
			return second
		}
		if header.Parse(row.Cell(c.at)).Role == c.Role && c.Role != header.X { // the symbol below the name: "Temperature", "T/K"
			return header.Parse(row.Cell(c.at))
		}
		return c.WithUnit(row.Cell(c.at))
	}
	isUnit := func(c column) bool {
		return row.Cell(c.at) != "1" && row.Cell(c.at) != "" && withUnit(&c).Unit != header.Unit{}
	}
	if !slices.ContainsFunc(columns, isUnit) && (row.Comment || !slices.ContainsFunc(columns, lacksUnit) || len(row.Cells) != len(s.headers)) {
		return
	}
	for i := range columns {
		c := &columns[i]
		below := withUnit(c)
		switch {
		case !c.Role.IsNumeric() || below.UnitText == "" || below.UnitText == "1" || (c.mapped && c.UnitText != ""):
		case c.UnitText == "":
			c.Column = below
		case c.Unit.Scale == 1 && c.Unit.Basis == header.Mass && below.Unit.Name == "%": // w1 above %
			c.Unit.Scale, c.Unit.Name = below.Unit.Scale, "wt%"
		case c.Unit.Scale != below.Unit.Scale || c.Unit.Offset != below.Unit.Offset:
			c.Unit, c.UnitText = header.Unit{}, c.UnitText+", but below it "+below.UnitText
		}
	}
	s.rows = s.rows[1:]
}

func lacksUnit(c column) bool { return c.Role.NeedsUnit() && c.UnitText == "" }
