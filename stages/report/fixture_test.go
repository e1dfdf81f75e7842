package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/papers"
	"github.com/mixfit/mixfit/reports"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/liquid/liquidtest"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var registry = sync.OnceValue(func() *datasets.Registry { return must(datasets.NewRegistry(nil)) })

// published builds a system's model from a shipped parameter set.
func published(set, model string, system datasets.System, t float64) func() (stage.Surface, error) {
	entries, _ := papers.Parameters(set, registry())
	return func() (stage.Surface, error) {
		return liquidtest.Surface(model, entries, system, t, registry())
	}
}

// wobble stands in for experimental scatter.
func wobble(i int) float64 { return math.Sin(float64(i*i) + 1) }

// enthalpySet makes up a binary or ternary isotherm that scatters about a function.
func enthalpySet(id string, system datasets.System, enthalpy func(t float64, x []float64) (float64, float64)) *datasets.Set {
	set := &datasets.Set{ID: id, Kind: datasets.Enthalpy, System: system, Isothermal: true}
	for _, second := range [][]float64{{1}, {0.25, 0.5, 0.75}}[len(system)-2] {
		for _, x1 := range fractions(19)[1:19] {
			x := []float64{x1, second * (1 - x1), (1 - second) * (1 - x1)}[:len(system)]
			h, _ := enthalpy(298.15, x)
			set.Points = append(set.Points, datasets.Point{T: 298.15, X: x, Value: h + 4*wobble(len(set.Points))})
		}
	}
	return set
}

func enthalpyScore(model, role string, set *datasets.Set, build func() (stage.Surface, error)) stage.Score {
	s := stage.Score{Model: model, Role: role, Set: set, Series: stage.Series{Property: "hE", Unit: "J/mol"}, Surface: build}
	surface := must(build())
	for i, p := range set.Points {
		total, chemical := surface.Enthalpy(p.T, p.X)
		s.Add(i, p.Value, total)
		if !math.IsNaN(chemical) {
			s.Chemical = append(s.Chemical, chemical)
		}
		if role == stage.RolePredict {
			s.Lower, s.Upper = append(s.Lower, 0.94*total), append(s.Upper, 1.06*total)
		}
	}
	return s
}

// parabola is the surface of hE = a x1 x2.
func parabola(a float64) func() (stage.Surface, error) {
	return func() (stage.Surface, error) {
		return stage.Surface{Enthalpy: func(_ float64, x []float64) (float64, float64) { return a * x[0] * x[1], math.NaN() }}, nil
	}
}

// vapourScores makes up an isotherm of an ideal vapour over a liquid, with P off by a factor.
func vapourScores(factor func(i int) float64) []stage.Score {
	system := registry().System("ethanol", "acetonitrile")
	build := func() (stage.Surface, error) {
		s, err := published("tamura-phase", "association", system, 313.15)()
		s.Bubble = func(x []float64) (t, p float64, y []float64, err error) {
			p1, p2 := 17900*x[0]*math.Exp(lnGamma(s.Mixture, 313.15, x, 0)), 22700*x[1]*math.Exp(lnGamma(s.Mixture, 313.15, x, 1))
			return 313.15, p1 + p2, []float64{p1 / (p1 + p2), p2 / (p1 + p2)}, nil
		}
		return s, err
	}
	set := &datasets.Set{ID: "vapour", Kind: datasets.VLE, System: system, Isothermal: true}
	pressure := stage.Score{Model: "association", Role: stage.RoleFit, Set: set, Surface: build}
	vapour := pressure
	pressure.Property, pressure.Unit, vapour.Property = "P", "kPa", "y1"
	for i, x := range fractions(13)[1:13] {
		t, p, y, _ := must(build()).Bubble(binary(0, x))
		set.Points = append(set.Points, datasets.Point{T: t, P: p * factor(i), X: binary(0, x), Y: y})
		pressure.Add(i, p*factor(i)/1000, p/1000)
		vapour.Add(i, y[0], y[0])
	}
	return []stage.Score{pressure, vapour}
}

// scoresOf scores a set's properties with values that are a little off.
func scoresOf(set *datasets.Set, properties map[string]func(datasets.Point) float64) []stage.Score {
	var scores []stage.Score
	for property, value := range properties {
		s := stage.Score{Model: "nrtl", Role: stage.RoleFit, Set: set, Series: stage.Series{Property: property}}
		for i, p := range set.Points {
			s.Add(i, value(p), value(p)*(1+0.03*wobble(i)))
		}
		scores = append(scores, s)
	}
	slices.SortFunc(scores, func(a, b stage.Score) int { return slices.Compare([]byte(a.Property), []byte(b.Property)) })
	return scores
}

func otherScores() []stage.Score {
	ties := &datasets.Set{ID: "ties", Kind: datasets.LLE, System: registry().System("acetonitrile", "methanol", "hexane"), Isothermal: true}
	gap := &datasets.Set{ID: "gap", Kind: datasets.LLE, System: registry().System("methanol", "hexane")}
	gamma := &datasets.Set{ID: "gamma", Kind: datasets.Activity, System: gap.System}
	for i := range 4 {
		f := float64(i)
		ties.Points = append(ties.Points, datasets.Point{T: 298.15, X: []float64{0.89 - 0.2*f, 0.05 + 0.17*f, 0.06 + 0.03*f}, Y: []float64{0.09 - 0.01*f, 0.01 + 0.02*f, 0.9 - 0.01*f}})
		gap.Points = append(gap.Points, datasets.Point{T: 280 + 6*f, X: binary(0, 0.9-0.03*f), Y: binary(0, 0.1+0.05*f)})
		gamma.Points = append(gamma.Points, datasets.Point{T: 290 + 10*f, X: binary(0, 0), Value: 70 - 12*f})
	}
	x1a, x1b := func(p datasets.Point) float64 { return p.X[0] }, func(p datasets.Point) float64 { return p.Y[0] }
	return slices.Concat(
		scoresOf(ties, map[string]func(datasets.Point) float64{
			"x1_a": x1a, "x2_a": func(p datasets.Point) float64 { return p.X[1] }, "x1_b": x1b, "x2_b": func(p datasets.Point) float64 { return p.Y[1] },
		}),
		scoresOf(gap, map[string]func(datasets.Point) float64{"x1_a": x1a, "x1_b": x1b}),
		scoresOf(gamma, map[string]func(datasets.Point) float64{"ln_gamma1": func(p datasets.Point) float64 { return math.Log(p.Value) }}))
}

// Names that would do harm if read as markup or as a formula.
const (
	markupName  = `<img src=x onerror="window.pwned=1"></svg></table><script>window.pwned=1</script>`
	formulaName = `=SUM(1,2)|\input{x}$_&#%`
)

// variedRun has every kind of result and of plot.
func variedRun() Run {
	curves, model := &stage.Output{Name: "curves", Kind: "smooth"}, &stage.Output{Name: "published", Kind: "predict"}
	for i, names := range [][]string{{"acetonitrile", "ethanol"}, {"methanol", "benzene"}, {"ethanol", "acetonitrile", "benzene"}} {
		system := registry().System(names...)
		curve := published("tamura-curves", liquid.Smoothing, system, 298.15)
		set := enthalpySet(fmt.Sprint("set-", i+1), system, must(curve()).Enthalpy)
		set.Smoothed = i == 1
		curves.Scores = append(curves.Scores, enthalpyScore("redlich-kister", stage.RoleFit, set, curve))
		model.Scores = append(model.Scores, enthalpyScore("association", stage.RolePredict, set, published("tamura-he", "association", system, 298.15)))
	}
	odd := enthalpySet(markupName, registry().System(formulaName, markupName), must(parabola(-2000)()).Enthalpy)
	curves.Scores = append(curves.Scores, enthalpyScore("redlich-kister", stage.RoleFit, odd, parabola(-2000)))
	curves.Entries = []datasets.Entry{{
		Model: "redlich-kister", System: odd.System, T: 298.15, TMin: 298.15, TMax: 298.15,
		Values: []datasets.Value{
			{Name: "A1", Value: -2000, Unit: "J/mol", StdErr: 3.21, Status: datasets.Fitted}, {Name: "k", Value: 0.5, Status: datasets.Held},
			{Name: "A2", Value: 12.5, Unit: "J/mol", StdErr: 7, Status: datasets.Fitted}, {Name: "A3", Value: 1, Unit: "J/mol", StdErr: 90, Status: datasets.Undetermined},
		},
		Correlations: []float64{0.21, 0.31, 0.32}, Rivals: []datasets.Rival{{CostRatio: 1.02, Values: []float64{-1990, 0.5, 3, 4}}},
		Quality: []datasets.Quality{{Property: "hE", Unit: "J/mol", AAD: 2.5}},
	}}
	phases := &stage.Output{Name: "phases", Kind: "fit", Scores: append(vapourScores(func(i int) float64 { return 1 + 0.003*wobble(i) }), otherScores()...)}
	phases.Figures = []reports.Figure{{
		ID: "ranking", Title: "Ranking", X: reports.Axis{Label: "median AAD of hE", Unit: "J/mol"}, Categories: []string{"association", "nrtl", markupName},
		Series: []reports.Series{{Label: "fitted", Style: reports.Bar, X: []float64{3.2, 12.4, 48}}, {Label: "held out", Style: reports.Bar, Hue: 1, X: []float64{5, 19.5, math.NaN()}}},
	}}
	phases.Problems = []datasets.Problem{
		{Severity: datasets.Note, Reason: "a note"}, odd.Problem(datasets.Warning, markupName),
		{Severity: datasets.Failed, File: "a.csv", Line: 7, Reason: formulaName},
	}
	return Run{Title: markupName, Version: "test", Components: registry(), Outputs: []*stage.Output{curves, model, phases, comparedStage()}}
}

func comparedStage() *stage.Output {
	out := &stage.Output{Name: "papers", Kind: "compare"}
	table := reports.Table{ID: "table-1", Title: "Table 1", Note: "Within 0.5 J/mol.", Columns: []reports.Column{{Name: "system"}, {Name: "hE", Unit: "J/mol"}, {Name: "status"}}}
	for i := range 150 {
		c := stage.Comparison{Paper: "Paper", Table: "1", System: fmt.Sprint("system ", i), T: 298.15, Quantity: "hE", Published: 1.5, Computed: float64(i*37%150 - 20), Refitted: math.NaN(), Status: stage.Match}
		switch i {
		case 3:
			c.Status, c.Note = stage.Differs, "a misprint"
		case 4:
			c.Status, c.Computed = stage.NoData, math.NaN()
		}
		out.Comparisons = append(out.Comparisons, c)
		table.Rows = append(table.Rows, []reports.Cell{reports.Text(c.System), reports.Number(c.Computed), reports.Text(c.Status)})
	}
	out.Tables = []reports.Table{table}
	return out
}

// largeRun has one isotherm for each of n systems; the later, the worse its fit.
func largeRun(n int) Run {
	out := &stage.Output{Name: "binaries", Kind: "fit"}
	for i := range n {
		a := 6000 * wobble(i)
		set := enthalpySet(fmt.Sprint("set-", i), registry().System(fmt.Sprint("solute ", i), "water"), must(parabola(a)()).Enthalpy)
		out.Scores = append(out.Scores, enthalpyScore("nrtl", stage.RoleFit, set, parabola(a+100+float64(i))))
		entry := datasets.Entry{Model: "nrtl", System: set.System, T: 298.15, Quality: []datasets.Quality{{Property: "hE", Unit: "J/mol", AAD: 1}}}
		for k, name := range []string{"a12", "b12", "a21", "b21", "alpha"} {
			entry.Values = append(entry.Values, datasets.Value{Name: name, Value: wobble(i + k), StdErr: 0.1, Status: datasets.Fitted})
		}
		out.Entries = append(out.Entries, entry)
	}
	return Run{Components: registry(), Outputs: []*stage.Output{out}}
}

func withSettings(run Run, toml string) Run {
	config := must(configs.Parse("test", ".", []byte("[[stage]]\nname = 'report'\nkind = 'report'\n"+toml)))
	run.Settings = config.Stages[0].Settings.(*configs.Report)
	return run
}

// written writes all of a run's files at once, as a run does.
func written(t testing.TB, run Run) map[string]string {
	t.Helper()
	files := Files(run)
	buffers := make([]bytes.Buffer, len(files))
	var writers sync.WaitGroup
	for i, file := range files {
		writers.Go(func() {
			if err := file.Write(&buffers[i]); err != nil {
				t.Errorf("%s: %v", file.Name, err)
			}
		})
	}
	writers.Wait()
	contents := map[string]string{}
	for i, file := range files {
		if _, taken := contents[file.Name]; taken {
			t.Errorf("two files are called %s", file.Name)
		}
		contents[file.Name] = buffers[i].String()
	}
	return contents
}

// records returns the rows of a CSV file by column name.
func records(content string) []map[string]string {
	rows := must(csv.NewReader(bytes.NewBufferString(content)).ReadAll())
	all := make([]map[string]string, len(rows)-1)
	for i, row := range rows[1:] {
		all[i] = map[string]string{}
		for k, name := range rows[0] {
			all[i][name] = row[k]
		}
	}
	return all
}

// number is NaN unless the text is one.
func number(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}
