package tabular

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A display is what a cell's number format makes of its value.
type display int

const (
	asStored display = iota
	asPercent
	asDate
)

type workbook struct {
	*excelize.File
	displays map[int]display // by style
	cells    int
}

var raw = excelize.Options{RawCellValue: true}

func parseWorkbook(content []byte) (tables []*Table, err error) {
	defer refuseDamaged("workbook", &err)
	if err := checkArchive(content); err != nil {
		return nil, err
	}
	// With both limits equal nothing is unpacked into temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer file.Close()
	book := &workbook{File: file, displays: map[int]display{}}
	for _, sheet := range book.GetSheetList() {
		table, err := book.table(sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", sheet, err)
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// refuseDamaged turns a library's panic on a damaged file into an error.
func refuseDamaged(format string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s is damaged or uses a feature that cannot be read: %v", format, cause)
	}
}

func checkArchive(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxWorkbookBytes+1); size > maxWorkbookBytes {
			return tooLarge("the decompressed workbook", maxWorkbookBytes)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return errors.New("this is a zip archive but not an .xlsx workbook; unpack it, or save the spreadsheet as .xlsx or CSV")
	}
	return nil
}

func (b *workbook) table(sheet string) (*Table, error) {
	visible, _ := b.GetSheetVisible(sheet)
	table := &Table{Format: "workbook sheet", Sheet: sheet, Hidden: !visible}
	grid, err := b.grid(sheet)
	if err != nil || len(grid) == 0 {
		return table, err
	}
	for r, cells := range grid {
		for c := range cells {
			cells[c] = b.value(sheet, c+1, r+1, cells[c])
		}
	}
	if err := b.fillMerged(sheet, grid); err != nil {
		return nil, err
	}
	for r, cells := range grid {
		if filled(cells) > 0 {
			row := Row{Line: r + 1, Cells: cells}
			if !strings.HasSuffix(cells[0], "!") { // #DIV/0! is no comment
				cells[0], row.Comment = cutComment(cells[0])
			}
			table.Rows = append(table.Rows, row)
		}
	}
	return table, nil
}

// grid returns the stored values, which have all their digits whatever the cell shows.
func (b *workbook) grid(sheet string) ([][]string, error) {
	rows, err := b.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var grid [][]string
	for rows.Next() {
		cells, err := rows.Columns(raw)
		if err != nil {
			return nil, err
		}
		if b.cells += len(cells); b.cells > maxCells || len(grid) >= maxRows {
			return nil, errTooManyCells
		}
		grid = append(grid, cells)
	}
	for len(grid) > 0 && len(grid[len(grid)-1]) == 0 {
		grid = grid[:len(grid)-1]
	}
	return grid, rows.Error()
}

// value keeps what a number format means: 0.25 shown as 25% is "25%", and a
// number that the spreadsheet took for a date is not its serial number.
func (b *workbook) value(sheet string, column, row int, stored string) string {
	name, _ := excelize.CoordinatesToCellName(column, row) // both come from the sheet
	if stored == "" {
		if formula, _ := b.GetCellFormula(sheet, name); formula != "" {
			return b.calculate(sheet, name)
		}
	}
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return trim(stored)
	}
	style, _ := b.GetCellStyle(sheet, name)
	switch b.display(style) {
	case asPercent:
		return strconv.FormatFloat(100*number, 'g', 15, 64) + "%"
	case asDate:
		date, _ := excelize.ExcelDateToTime(number, false)
		return date.Format("2006-01-02")
	}
	if len(stored) > 16 { // 0.1 may be stored as 0.10000000000000001
		stored = strconv.FormatFloat(number, 'g', -1, 64)
	}
	if isAmbiguous(stored) {
		if kind, _ := b.GetCellType(sheet, name); kind != excelize.CellTypeSharedString && kind != excelize.CellTypeInlineString {
			return stored + "0" // a true number, which must not be taken for text with a thousands separator
		}
	}
	return stored
}

// calculate gives the value of a formula that was saved without one, as scripts save them.
func (b *workbook) calculate(sheet, cell string) string {
	if kind, _ := b.GetCellType(sheet, cell); kind == excelize.CellTypeFormula {
		if formula, _ := b.GetCellFormula(sheet, cell); strings.Contains(formula, `""`) {
			return "" // its saved value is the empty text
		}
	}
	value, err := b.CalcCellValue(sheet, cell, raw)
	if err != nil {
		return "#FORMULA!"
	}
	return trim(value)
}

var literals = regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|_.|(?i:general)`)

func (b *workbook) display(styleID int) display {
	if known, ok := b.displays[styleID]; ok {
		return known
	}
	shown := asStored
	if style, err := b.GetStyle(styleID); err == nil {
		code, id := "", style.NumFmt // the built-in formats of ECMA-376, 18.8.30
		if style.CustomNumFmt != nil {
			code, id = strings.ToLower(literals.ReplaceAllString(*style.CustomNumFmt, "")), 0
		}
		switch {
		case id == 9 || id == 10 || strings.Contains(code, "%"):
			shown = asPercent
		case (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58),
			strings.ContainsAny(code, "ymdh") && !strings.ContainsAny(code, "0#"):
			shown = asDate
		}
	}
	b.displays[styleID] = shown
	return shown
}

// fillMerged repeats a cell that is merged over several rows in each of them.
func (b *workbook) fillMerged(sheet string, grid [][]string) error {
	merged, err := b.GetMergeCells(sheet, true)
	if err != nil {
		return err
	}
	for _, area := range merged {
		column, top, errTop := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, errBottom := excelize.CellNameToCoordinates(area.GetEndAxis())
		if errTop != nil || errBottom != nil || top > len(grid) || column > len(grid[top-1]) {
			continue
		}
		for r := top; r < min(bottom, len(grid)); r++ {
			if len(grid[r]) > 0 {
				grid[r] = append(grid[r], make([]string, max(0, column-len(grid[r])))...)
				grid[r][column-1] = grid[top-1][column-1]
			}
		}
	}
	return nil
}
