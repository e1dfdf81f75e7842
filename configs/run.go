package configs

// Run is the [run] table: settings of the whole run.
type Run struct {
	Out    string `toml:"out"`
	Strict bool   `toml:"strict"`
}

func (r *Run) check(*checker) {}
