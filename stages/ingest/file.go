package ingest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/papers"
	"github.com/mixfit/mixfit/datasets/tabular"
	"github.com/mixfit/mixfit/datasets/thermoml"
)

var xmlStart = regexp.MustCompile(`^(?:\x{feff}|\x{fffd}|\s)*<[?!a-zA-Z]`)

// readFile returns the grouped sets of one file. Its faults are problems.
func (r *reader) readFile(in input) (out reading) {
	defer func() {
		if cause := recover(); cause != nil { // one file must not end a batch
			out = reading{}
			out.report(datasets.Failed, in.name, fmt.Sprintf("a fault in mixfit stopped the reading of this file: %v", cause))
		}
	}()
	content, _ := papers.File(in.name)
	var err error
	if in.path != "" {
		content, err = tabular.Load(in.path)
	}
	switch {
	case err != nil:
	case xmlStart.Match(bytes.ReplaceAll(content[:min(len(content), 256)], []byte{0}, nil)): // the zeros of UTF-16
		out, err = r.readThermoML(in, content)
	default:
		out, err = r.readTables(in, content)
	}
	if err != nil {
		out.report(datasets.SetAside, in.name, err.Error())
	}
	slices.SortStableFunc(out.problems, func(a, b datasets.Problem) int {
		return cmp.Or(strings.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return out
}

func (r *reader) readThermoML(in input, content []byte) (reading, error) {
	blocks, problems, err := thermoml.Read(bytes.NewReader(content), in.name, r.registry)
	out := reading{problems: problems}
	if in.found && errors.Is(err, thermoml.ErrNotThermoML) {
		out.report(datasets.Note, in.name, "skipped: "+err.Error())
		return out, nil
	}
	if err != nil {
		return out, err
	}
	account := Account{File: in.name, Format: "ThermoML"}
	for _, block := range blocks {
		all := len(block.Points)
		r.filter.apply(block)
		account.Read, account.Filtered = account.Read+len(block.Points), account.Filtered+all-len(block.Points)
		block.Smoothed = block.Smoothed || r.Smoothed
		out.sets = append(out.sets, r.grouping.split(block)...)
	}
	out.accounts = []Account{account}
	return out, nil
}

func (r *reader) readTables(in input, content []byte) (reading, error) {
	var out reading
	tables, err := tabular.Parse(content, tabular.Options{Encoding: r.Encoding, Delimiter: r.Delimiter})
	if err != nil {
		return out, err
	}
	if len(tables) > 1 && slices.ContainsFunc(tables, func(t *tabular.Table) bool { return len(t.Rows) > 0 }) {
		tables = slices.DeleteFunc(tables, func(t *tabular.Table) bool { return len(t.Rows) == 0 })
	}
	for _, table := range tables {
		name := in.name
		if len(tables) > 1 {
			name = fmt.Sprintf("%s[%s]", in.name, table.Sheet)
		}
		if table.Sheet != "" {
			out.sheets = append(out.sheets, table.Sheet)
		}
		switch {
		case table.Sheet != "" && len(r.Sheets) > 0 && find(r.Sheets, table.Sheet) < 0:
		case table.Hidden && len(r.Sheets) == 0:
			out.report(datasets.Note, name, "the sheet is hidden; to read it, name it in `sheets`")
		case (in.found || len(tables) > 1) && len(table.Rows) > 0 && !r.mayHoldData(table):
			out.report(datasets.Note, name, "skipped: it holds no table of numbers")
		default:
			out.add(r.readTable(name, table))
		}
	}
	return out, nil
}

// mayHoldData is false for prose, such as a README or a sheet of notes.
func (r *reader) mayHoldData(table *tabular.Table) bool {
	return slices.ContainsFunc(table.Rows, func(row tabular.Row) bool { return numbersIn(&row) >= 2 || r.isHeader(&row) })
}
