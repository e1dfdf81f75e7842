package papers

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
)

// A row is one line of an embedded table.
type row struct{ header, cells []string }

// rows parses an embedded table. The tables are fixed and tested, so a fault is a bug.
func rows(name string) []row {
	content, _ := File(name)
	records, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		panic(name + ": " + err.Error())
	}
	all := make([]row, len(records)-1)
	for i, record := range records[1:] {
		all[i] = row{records[0], record}
	}
	return all
}

// text returns a cell, or "" if the table has no such column.
func (r row) text(column string) string {
	if i := slices.Index(r.header, column); i >= 0 {
		return r.cells[i]
	}
	return ""
}

// number returns a cell's value, or 0 if it is empty.
func (r row) number(column string) float64 {
	if r.text(column) == "" {
		return 0
	}
	v, err := strconv.ParseFloat(r.text(column), 64)
	if err != nil {
		panic(column + ": " + err.Error())
	}
	return v
}
