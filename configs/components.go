package configs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/tabular"
)

// Components extends or overrides the built-in component table.
type Components struct {
	ComponentFiles Strings                  `toml:"component_files"`
	ComponentSpecs []datasets.ComponentSpec `toml:"component"`
}

func (s *Components) check(c *checker) {
	for i := range s.ComponentSpecs {
		_, err := s.ComponentSpecs[i].Component()
		if fault, ok := errors.AsType[*datasets.SpecError](err); ok {
			c.in("component", i).fail(fault.Key, "%s", fault.Reason)
		}
	}
}

// Registry returns the built-in components, then those of the config's files,
// then its [[component]] tables, each overriding what came before.
func (c *Config) Registry() (*datasets.Registry, error) {
	var user []datasets.Component
	for _, name := range c.ComponentFiles {
		components, err := readComponents(c.Path(name))
		if err != nil {
			return nil, err
		}
		user = append(user, components...)
	}
	for i := range c.ComponentSpecs {
		component, err := c.ComponentSpecs[i].Component()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		user = append(user, component)
	}
	registry, err := datasets.NewRegistry(user)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return registry, nil
}

// readComponents reads the first table of a file. Any fault is an error, as a
// constant that was passed over would leave the built-in one in force.
func readComponents(path string) ([]datasets.Component, error) {
	tables, err := tabular.ReadFile(path, tabular.Options{})
	if err != nil {
		return nil, fmt.Errorf("component_files: %s: %w", path, err)
	}
	var rows []tabular.Row
	if len(tables) > 0 {
		rows = slices.DeleteFunc(tables[0].Rows, func(row tabular.Row) bool { return row.Comment })
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("component_files: %s has no header row", path)
	}
	header, rows := rows[0], rows[1:]
	columns, err := datasets.NewComponentColumns(header.Cells)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", path, header.Line, err)
	}
	plainNumbers(rows, len(header.Cells))
	components := make([]datasets.Component, len(rows))
	for i, row := range rows {
		if row.Fault != "" {
			return nil, fmt.Errorf("%s:%d: %s", path, row.Line, row.Fault)
		}
		if components[i], err = columns.Component(row.Cells); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, row.Line, err)
		}
	}
	return components, nil
}

// plainNumbers rewrites the cells with decimal commas or thousands separators.
func plainNumbers(rows []tabular.Row, width int) {
	columns := make([]int, width)
	for k := range columns {
		columns[k] = k
	}
	for k, mark := range tabular.DetectMarks(rows, columns) {
		for _, row := range rows {
			if cell := row.Cell(k); strings.ContainsAny(cell, ",.") {
				if number, err := tabular.ParseNumber(cell, mark); err == nil {
					row.Cells[k] = strconv.FormatFloat(number, 'g', -1, 64)
				}
			}
		}
	}
}
