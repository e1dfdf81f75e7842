package configs

// Diagram computes liquid-liquid phase diagrams from stored parameters.
type Diagram struct {
	Parameters string  `toml:"parameters"`
	Model      string  `toml:"model"`
	Systems    Strings `toml:"systems"`
	T          float64 `toml:"T_K"`
	Data       Strings `toml:"data"`
	Note       string  `toml:"note"`
}

func (s *Diagram) check(c *checker) {
	c.require("parameters", s.Parameters != "")
	c.oneOf("model", s.Model, Models()...)
	c.require("systems", len(s.Systems) > 0 || len(s.Data) > 0)
	c.require("T_K", len(s.Systems) == 0 || s.T != 0)
	c.kelvin("T_K", s.T)
	for _, system := range s.Systems {
		if c.system("systems", system); len(SplitSystem(system)) > 3 {
			c.fail("systems", "a diagram has two or three components")
		}
	}
}

func (s *Diagram) references() []reference {
	return append(referTo(toData, "data", s.Data...), referTo(toParameters, "parameters", s.Parameters)...)
}
