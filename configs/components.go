package configs

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"

	"github.com/mixfit/mixfit/datasets"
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

func readComponents(path string) ([]datasets.Component, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("component_files: %w", err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("%s: not a CSV table: %w", path, err)
	}
	columns, err := datasets.NewComponentColumns(rows[0])
	if err != nil {
		return nil, fmt.Errorf("%s:1: %w", path, err)
	}
	components := make([]datasets.Component, len(rows)-1)
	for i, row := range rows[1:] {
		if components[i], err = columns.Component(row); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
	}
	return components, nil
}
