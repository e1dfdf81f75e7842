package configs

// Report customises the report that every run writes.
type Report struct {
	Title string `toml:"title"`
}

func (s *Report) check(*checker) {}

func (s *Report) references() []reference { return nil }
