package configs

import (
	"reflect"
	"strings"
)

// Input names the data that a stage reads, and which of its sets.
type Input struct {
	Data Strings   `toml:"data"`
	Keep Selection `toml:"keep"`
}

// Selection is an ingest stage's keep table, applied to whole sets, with two more keys.
type Selection struct {
	Keep
	Systems  Strings `toml:"systems"`
	Datasets Strings `toml:"datasets"`
}

func (s *Input) check(c *checker) {
	c.require("data", len(s.Data) > 0)
	s.Keep.check(c.in("keep", -1))
	for _, system := range s.Keep.Systems {
		c.in("keep", -1).system("systems", system)
	}
}

func (s *Input) references() []reference { return referTo(toData, "data", s.Data...) }

// SplitSystem returns the names in "a + b + c".
func SplitSystem(system string) []string { return strings.Split(system, " + ") }

func (c *checker) system(key, system string) {
	if len(SplitSystem(system)) < 2 {
		c.fail(key, "%q is not a system; join the names with \" + \"", system)
	}
}

// IsEmpty reports whether the selection keeps everything.
func (s *Selection) IsEmpty() bool { return reflect.ValueOf(*s).IsZero() }

func (s *Input) input() *Input { return s }

// InputOf returns what the named stage reads, or nil if it is no stage that reads data sets.
func (c *Config) InputOf(name string) *Input {
	if s := c.Stage(name); s != nil {
		if reader, ok := s.Settings.(interface{ input() *Input }); ok {
			return reader.input()
		}
	}
	return nil
}
