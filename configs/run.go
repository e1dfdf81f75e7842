package configs

// Run is the [run] table: settings of the whole run.
type Run struct {
	Out        string   `toml:"out"`
	Cache      string   `toml:"cache"`
	Jobs       int      `toml:"jobs"`
	JobTimeout *float64 `toml:"job_timeout_s"`
	Strict     bool     `toml:"strict"`
}

func (r *Run) check(c *checker) {
	c.notNegative("jobs", float64(r.Jobs))
	if r.JobTimeout != nil {
		c.notNegative("job_timeout_s", *r.JobTimeout)
	}
}
