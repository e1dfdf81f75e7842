package datasets

import (
	_ "embed" // for the built-in table
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed components.csv
var builtinTable string

var builtinComponents = sync.OnceValues(func() ([]Component, error) {
	rows, err := csv.NewReader(strings.NewReader(builtinTable)).ReadAll()
	if err != nil {
		return nil, err
	}
	columns, err := NewComponentColumns(rows[0])
	if err != nil {
		return nil, err
	}
	components := make([]Component, len(rows)-1)
	for i, row := range rows[1:] {
		if components[i], err = columns.Component(row); err != nil {
			return nil, fmt.Errorf("%s: %w", row[0], err)
		}
	}
	return components, nil
})

// remarkColumns may stand in a component table, and are not read.
var remarkColumns = []string{"inchi", "formula", "note", "notes", "comment"}

// ComponentColumns reads the rows of a component table.
type ComponentColumns struct {
	fields []*reflect.StructField // of ComponentSpec, one for each column; nil for a remark or no title
}

// NewComponentColumns reads the header of a component table. A column that it
// does not know is an error, so that a misspelt constant is not passed over.
func NewComponentColumns(header []string) (*ComponentColumns, error) {
	fields := slices.DeleteFunc(reflect.VisibleFields(reflect.TypeFor[ComponentSpec]()),
		func(f reflect.StructField) bool { return f.Anonymous })
	keys := make([]string, len(fields))
	for i, field := range fields {
		keys[i] = field.Tag.Get("toml")
	}
	columns := &ComponentColumns{fields: make([]*reflect.StructField, len(header))}
	for i, title := range header {
		k := slices.IndexFunc(keys, func(key string) bool { return fold(key) == fold(title) })
		switch {
		case title == "" || slices.Contains(remarkColumns, fold(title)):
		case k < 0:
			return nil, fmt.Errorf("unknown column %q; the columns are %s", title, strings.Join(append(keys, remarkColumns...), ", "))
		case slices.Contains(columns.fields, &fields[k]):
			return nil, fmt.Errorf("there are two columns %q", title)
		default:
			columns.fields[i] = &fields[k]
		}
	}
	return columns, nil
}

// Component reads one row. An empty cell states nothing.
func (c *ComponentColumns) Component(row []string) (Component, error) {
	var spec ComponentSpec
	for i, cell := range row {
		switch cell = strings.TrimSpace(cell); {
		case cell == "":
		case i >= len(c.fields):
			return Component{}, errors.New("the row has more cells than the header; put a name with commas in quotes")
		case c.fields[i] != nil:
			if err := setCell(reflect.ValueOf(&spec).Elem().FieldByIndex(c.fields[i].Index), cell); err != nil {
				return Component{}, specError(c.fields[i].Tag.Get("toml"), "%v", err)
			}
		}
	}
	return spec.Component()
}

func setCell(field reflect.Value, cell string) error {
	switch into := field.Addr().Interface().(type) {
	case *string:
		*into = cell
	case *[]string:
		*into = strings.Split(cell, "|")
	case **float64:
		number, err := parseConstant(cell)
		*into = &number
		return err
	case *map[string]float64:
		*into = map[string]float64{}
		for _, item := range strings.Split(cell, "|") {
			group, count, _ := strings.Cut(item, "=")
			atoms, err := parseConstant(count)
			if err != nil {
				return fmt.Errorf("want groups with their atoms, such as CH2=2|OH=1, not %q", cell)
			}
			(*into)[strings.TrimSpace(group)] += atoms
		}
	}
	return nil
}

func parseConstant(text string) (float64, error) {
	number, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%q is not a number with a decimal point", text)
	}
	return number, nil
}
