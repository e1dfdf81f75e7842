package configs

import (
	"strings"

	"github.com/mixfit/mixfit/datasets"
)

// A Group is a user's ASOG group.
type Group datasets.Group

func (g *Group) check(c *checker) {
	c.require("name", strings.TrimSpace(g.Name) != "")
	if _, err := datasets.NewGrouper([]datasets.Group{datasets.Group(*g)}); err != nil {
		c.fail("pattern", "%v", err)
	}
}

// Grouper returns the built-in ASOG groups with those of the config.
func (c *Config) Grouper() (*datasets.Grouper, error) {
	groups := make([]datasets.Group, len(c.Groups))
	for i, group := range c.Groups {
		groups[i] = datasets.Group(group)
	}
	return datasets.NewGrouper(groups)
}
