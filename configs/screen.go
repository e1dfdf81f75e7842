package configs

// Screen flags doubtful data, and hands on the rest.
type Screen struct {
	Data Strings `toml:"data"`
}

func (s *Screen) check(c *checker) { c.require("data", len(s.Data) > 0) }

func (s *Screen) references() []reference { return referTo(toData, "data", s.Data...) }
