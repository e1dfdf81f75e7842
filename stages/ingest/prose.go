package ingest

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/tabular"
	"github.com/mixfit/mixfit/datasets/tabular/header"
)

// conditions are a temperature in K and a pressure in Pa; 0 when not stated.
type conditions struct{ t, p float64 }

var (
	statementGap     = regexp.MustCompile(`\s*(?:, |;| and )\s*`)
	statement        = regexp.MustCompile(`^([^=:\d]+?)[ =:]+(-?\d+(?:[.,]\d+)?) ?([^\d=:]*)$`)
	namesT           = regexp.MustCompile(`\d ?(?:K|°? ?C)\b|\b[Tt](?: ?/ ?\S+)? ?=`)
	someT            = regexp.MustCompile(`(-?\d+(?:[.,]\d+)?) ?(K|° ?C)\b`)
	namesP           = regexp.MustCompile(`\d ?(?i:[kmh]?Pa|m?bar|atm|mm ?Hg|Torr)\b|\b[Pp](?: ?/ ?\S+)? ?=`)
	startsWithNumber = regexp.MustCompile(`^-?\.?\d`)
	namesSystem      = regexp.MustCompile(`[\pL)] ?\+ ?[\pL\d]`)
)

// text is a row's line again, without the empty cells.
func text(row *tabular.Row, delimiter string) string {
	cells := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" })
	if delimiter == "," && len(cells) > 1 && strings.Contains(cells[1], "=") {
		return tabular.Plain(strings.Join(cells, ", "))
	}
	return tabular.Plain(strings.Join(cells, " "))
}

// read takes a line that says nothing but "T = 298.15 K", "p/kPa: 101.3" or both.
func (c *conditions) read(row *tabular.Row, delimiter string) bool {
	next := *c
	for _, part := range statementGap.Split(text(row, delimiter), -1) {
		parts := statement.FindStringSubmatch(part)
		if parts == nil {
			return false
		}
		column := header.Parse(parts[1])
		if column.UnitText == "" {
			column = column.WithUnit(parts[3])
		} else if parts[3] != "" {
			return false
		}
		value, err := parseLoneNumber(parts[2])
		switch {
		case err != nil || column.Unit == header.Unit{} || column.Coverage > 0 || column.Rank > 0:
			return false
		case column.Role == header.T:
			next.t = column.SI(value)
		case column.Role == header.P:
			next.p = column.SI(value)
		default:
			return false
		}
	}
	*c = next
	return true
}

// parseLoneNumber reads a number that has no column to show its decimal mark: 1.234 has a point, and 1,234 is refused.
func parseLoneNumber(text string) (float64, error) {
	if strings.Contains(text, ",") {
		return tabular.ParseNumber(text, tabular.UnknownMark)
	}
	return tabular.ParseNumber(text, tabular.Point)
}

func (t *tableReader) readStatement(row *tabular.Row) bool {
	var stated conditions
	if !stated.read(row, t.table.Delimiter) {
		return false
	}
	if stated.t != 0 {
		t.stated.t, t.drift[header.T] = stated.t, nil
	}
	if stated.p != 0 {
		t.stated.p, t.drift[header.P] = stated.p, nil
	}
	return true
}

// isProse is true of a row that is not meant as a point: a subtitle, a footnote, a line of dashes.
func (t *tableReader) isProse(row *tabular.Row) bool {
	numbers, filled := 0, 0
	for _, c := range t.used {
		if cell := c.cell(row); !tabular.IsMissing(cell) {
			filled++
			if numbers += flag(c.Role.IsNumeric() && tabular.IsNumber(cell)); numbers == 2 {
				return false
			}
		}
	}
	if row.Fault != "" {
		return false
	}
	if (&conditions{}).read(row, t.table.Delimiter) {
		return true
	}
	line := text(row, t.table.Delimiter)
	if startsWithNumber.MatchString(line) && !namesT.MatchString(line) { // a point with the wrong delimiter, perhaps
		return false
	}
	return (numbers == 0 && filled < 2) || isRule(line) || (t.table.Delimiter == "blanks" && len(row.Cells) != len(t.headers))
}

func isRule(line string) bool { return strings.Trim(line, "-=_:+ ") == "" }

// readProse handles a comment or a line of text among the rows.
func (t *tableReader) readProse(row *tabular.Row) {
	if t.readStatement(row) {
		return
	}
	line := text(row, t.table.Delimiter)
	if row.Comment && numbersIn(row) >= 2 && len(row.Cells) >= len(t.headers) {
		t.log.row(datasets.Note, row.Line, nil, faultf("skipped: the row is marked as a comment"))
		t.interruptRun(row.Line)
		return
	}
	if !row.Comment && !isRule(line) {
		t.log.row(datasets.Note, row.Line, nil, faultf("skipped: %q is text, not a point", clip(line, 60)))
	}
	if len(t.order)+len(t.runs) == 0 {
		t.titles = append(t.titles, line)
	}
	for role, pattern := range map[header.Role]*regexp.Regexp{header.T: namesT, header.P: namesP, header.Component: namesSystem} {
		if pattern.MatchString(line) && !slices.Contains(t.titles, line) {
			t.drift[role] = faultf("line %d, %q, seems to start another series; give each row its components and conditions in columns, or write the line as \"T = 298.15 K\"",
				row.Line, clip(line, 60))
		}
	}
}

// adrift returns why the rows' components or conditions are in doubt, or nil.
func (t *tableReader) adrift() *fault {
	if len(t.drift) == 0 {
		return nil
	}
	for _, role := range []header.Role{header.Component, header.T, header.P} {
		if f := t.drift[role]; f != nil && !t.has(role) && (role != header.Component || !t.has(header.System) && len(t.namesInHeaders()) < 2) {
			return f
		}
	}
	return nil
}

// checkTitles warns when the text above the table names temperatures, but not the supplied one.
func (t *tableReader) checkTitles(supplied float64) {
	named := someT.FindAllStringSubmatch(strings.Join(t.titles, "\n"), -1)
	agrees := func(match []string) bool {
		value, _ := parseLoneNumber(match[1])
		column := header.Parse("T/" + match[2])
		return math.Abs(column.SI(value)-supplied) < 0.5
	}
	if len(named) > 0 && !slices.ContainsFunc(named, agrees) {
		t.log.table(datasets.Warning, 0, fmt.Sprintf("the supplied %g K is used, but the text above the table says %s", supplied, named[0][0]))
	}
}
