package configs

// A Group is a user's ASOG group.
type Group struct {
	Name string `toml:"name"`
}

func (g *Group) check(c *checker) { c.require("name", g.Name != "") }
