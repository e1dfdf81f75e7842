package compare

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/papers"
	"github.com/mixfit/mixfit/datasets/tabular"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// A row is one line of a published table.
type row struct {
	header []string
	cells  []string
	place  string         // file and line
	marks  []tabular.Mark // the decimal mark of each column
	system datasets.System
	t      float64 // NaN when the table has no T_K
}

func (r *row) text(column string) string {
	if i := slices.Index(r.header, column); i >= 0 && i < len(r.cells) {
		return strings.TrimSpace(r.cells[i])
	}
	return ""
}

// number returns NaN for an empty cell.
func (r *row) number(column string) (float64, error) {
	if tabular.IsMissing(r.text(column)) {
		return math.NaN(), nil
	}
	v, err := tabular.ParseNumber(r.text(column), r.marks[slices.Index(r.header, column)])
	if err != nil {
		return 0, fmt.Errorf("%s: %s: %w", r.place, column, err)
	}
	return v, nil
}

// readPublished returns the rows that the stage's where key chooses.
func readPublished(env *stage.Env, s *configs.Compare, out *stage.Output) ([]*row, error) {
	var tables []*tabular.Table
	var err error
	if content, ok := papers.File(s.Published); ok && strings.HasPrefix(s.Published, papers.Prefix) {
		tables, err = tabular.Parse(content, tabular.Options{})
	} else {
		out.Inputs = append(out.Inputs, env.Config.Path(s.Published))
		tables, err = tabular.ReadFile(env.Config.Path(s.Published), tabular.Options{})
	}
	if err != nil {
		return nil, fmt.Errorf("published: %s: %w", s.Published, err)
	}
	var rows []*row
	var header []string
	var marks []tabular.Mark
	for _, line := range tables[0].Rows {
		r := &row{header: header, marks: marks, cells: line.Cells, place: fmt.Sprintf("%s:%d", s.Published, line.Line)}
		switch {
		case line.Comment:
		case line.Fault != "":
			return nil, fmt.Errorf("%s: %s", r.place, line.Fault)
		case header == nil:
			header = line.Cells
			columns := make([]int, len(header))
			for i := range columns {
				columns[i] = i
			}
			marks = tabular.DetectMarks(tables[0].Rows, columns)
			if err := checkColumns(s, header); err != nil {
				return nil, fmt.Errorf("%s: %w", r.place, err)
			}
		case r.matches(s.Where):
			if err := r.identify(env.Components); err != nil {
				return nil, err
			}
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("published: no row of %s is chosen", s.Published)
	}
	return rows, nil
}

func checkColumns(s *configs.Compare, header []string) error {
	wanted := append(slices.Sorted(maps.Keys(s.Where)), s.Show...)
	for _, q := range s.Quantities {
		wanted = append(wanted, q.Column)
	}
	for _, column := range wanted {
		if column != "" && !slices.Contains(header, column) {
			return fmt.Errorf("there is no column %q%s", column, configs.Suggestion(column, header))
		}
	}
	return nil
}

func (r *row) matches(where map[string]configs.Cells) bool {
	for column, allowed := range where {
		if !slices.Contains(allowed, r.text(column)) {
			return false
		}
	}
	return true
}

// identify reads the columns component1, component2, ... or system, and T_K.
func (r *row) identify(components *datasets.Registry) (err error) {
	var names []string
	for i := 1; r.text("component"+strconv.Itoa(i)) != ""; i++ {
		names = append(names, r.text("component"+strconv.Itoa(i)))
	}
	if names == nil && r.text("system") != "" {
		names = configs.SplitSystem(r.text("system"))
	}
	r.system = components.System(names...)
	r.t, err = r.number("T_K")
	return err
}
