package papers

import "github.com/mixfit/mixfit/datasets"

// Parameters returns a shipped parameter set.
func Parameters(name string, components *datasets.Registry) ([]datasets.Entry, bool) {
	return nil, false
}
