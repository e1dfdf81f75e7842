// Package report turns the outputs of a run's stages into the result files of
// its folder and a summary for the terminal. Nothing in them depends on when,
// where or with how many workers the run was made.
package report

import (
	"io"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Run is what a report is made from.
type Run struct {
	Title      string          // of the config; may be empty
	Version    string          // of mixfit
	Outputs    []*stage.Output // in config order
	Settings   *configs.Report // nil without a report stage
	Components *datasets.Registry
	Workers    int // how many systems may be drawn at once; 0 means 1
}

// A File is one file of the run's folder.
type File struct {
	Name  string // relative to the folder, with forward slashes
	Write func(io.Writer) error
}

// Files lists the run's result files. Their Write functions may run in parallel.
func Files(run Run) []File {
	r := gather(run)
	return []File{
		{"points.csv", r.writePoints},
		{"deviations.csv", r.writeDeviations},
		{"comparison.csv", r.writeComparisons},
		{"problems.csv", r.writeProblems},
	}
}
