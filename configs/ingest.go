package configs

// Ingest reads measurements.
type Ingest struct {
	Files Strings `toml:"files"`
}

func (s *Ingest) check(c *checker) { c.require("files", len(s.Files) > 0) }

func (s *Ingest) references() []reference { return nil }
