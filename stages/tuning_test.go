package stages

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/blend"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/scoring"
)

// blendGrid is the settings among which blend.Tuned was chosen.
func blendGrid() []blend.Constants {
	values := [][]float64{{0.02, 0.03, 0.045}, {4, 7, 12}, {1.5, 2, 3}, {0.5, 1, 2}, {-5, -3, -2}, {10, 20, 40}}
	var grid []blend.Constants
	for _, k := range combin.Cartesian(slices.Repeat([]int{3}, len(values))) {
		grid = append(grid, blend.Constants{
			Misfit: values[0][k[0]], SlopeSpread: values[1][k[1]], LevelSpread: values[2][k[2]],
			DifferenceSpread: values[3][k[3]], LowestTau: values[4][k[4]], EvenContrast: values[5][k[5]],
		})
	}
	return grid
}

// BenchmarkBlendTuning measures accuracy, not time: the mean deviation of the
// thesis's ternaries with the constants in use, with the best of the grid, and
// with each system predicted by the constants that are best on the other eleven.
func BenchmarkBlendTuning(b *testing.B) {
	run := mustRun(b, thesisData+stageText("binaries", "fit", `model = "association"`))
	registry, _ := datasets.NewRegistry(nil)
	entries, err := Parameters(run.Folder, registry)
	checked, checkErr := Check(b.Context(), run.config, false)
	if err != nil || checkErr != nil {
		b.Fatal(err, checkErr)
	}
	shelf, catalog := liquid.NewShelf(entries), scoring.NewCatalog(&configs.Config{}, registry)
	deviations := func(constants blend.Constants) (all []float64) {
		for _, set := range slices.DeleteFunc(slices.Clone(checked[0].Sets), func(s *datasets.Set) bool { return len(s.System) != 3 }) {
			recipe, _ := catalog.Recipe("association", set.System)
			shelf.Fill(&recipe, liquid.Conditions{T: set.T()})
			estimator, _ := liquid.NewEstimator(&recipe, liquid.ByBlend, "")
			estimator.Constants = constants
			sum := 0.0
			for _, p := range set.Points {
				h, _ := estimator.Enthalpy(p.T, p.X)
				sum += math.Abs(h - p.Value)
			}
			all = append(all, sum/float64(len(set.Points)))
		}
		return all
	}
	grid := blendGrid()
	var table [][]float64
	var means, leftOut []float64
	for _, constants := range grid {
		table = append(table, deviations(constants))
		means = append(means, scoring.Mean(table[len(table)-1]))
	}
	for system := range table[0] {
		others := make([]float64, len(grid))
		for k, row := range table {
			others[k] = floats.Sum(row) - row[system]
		}
		leftOut = append(leftOut, table[floats.MinIdx(others)][system])
	}
	b.Logf("best of the grid: %+v", grid[floats.MinIdx(means)])
	b.ReportMetric(scoring.Mean(deviations(blend.Tuned())), "in-use-J/mol")
	b.ReportMetric(slices.Min(means), "best-J/mol")
	b.ReportMetric(scoring.Median(means), "grid-median-J/mol")
	b.ReportMetric(scoring.Mean(leftOut), "left-out-J/mol")
	b.ReportMetric(slices.Max(leftOut), "left-out-worst-J/mol")
}
