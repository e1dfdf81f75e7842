package configs

// Components extends or overrides the built-in component table.
type Components struct {
	ComponentFiles Strings `toml:"component_files"`
}

func (s *Components) check(*checker) {}
