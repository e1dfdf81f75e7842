package configs

// Gate is a fit stage's [stage.gate] table.
type Gate struct{}

func (g *Gate) check(*checker) {}
