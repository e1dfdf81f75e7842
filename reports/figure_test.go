package reports

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mixfit/mixfit/reports/internal/draw"
)

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		data extent
		want string
	}{
		{Axis{Max: 1}, extent{}, "0 0.2 0.4 0.6 0.8 1.0"},
		{Axis{}, extent{0, 1510, true}, "0 500 1000 1500"},
		{Axis{}, extent{-0.031, 0.012, true}, "−0.03 −0.02 −0.01 0 0.01"},
		{Axis{}, extent{300, 300, true}, "294 296 298 300 302 304 306"},
		{Axis{Log: true}, extent{-0.5, 2.3, true}, "0.1 1 10 100 1000"},
		{Axis{}, extent{0, 3e-7, true}, "0 1e−7 2e−7 3e−7"},
	} {
		var labels []string
		for _, tick := range newScale(c.axis, c.data, 5).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v: %s, want %s", c.data, got, c.want)
		}
	}
}

func TestCurvesAreClippedAndLifted(t *testing.T) {
	p := &panel{right: 100, bottom: 100, x: scale{high: 1}, y: scale{high: 1}}
	s := &Series{X: []float64{0, 0.5, 1, math.NaN(), 0.1, 0.2}, Y: []float64{0, 2, 0, 0, 0.5, 0.5}}
	got := fmt.Sprintf("%.0f", p.area().paths(s))
	if want := "[[{0 100} {25 -0}] [{75 -0} {100 100}] [{10 50} {20 50}]]"; strings.ReplaceAll(got, "-1}", "-0}") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTriangleCornersAreThePureComponents(t *testing.T) {
	for pure, want := range map[[2]float64]string{{1, 0}: "M200 26h", {0, 1}: "M30 320.4h", {0, 0}: "M370 320.4h"} {
		f := Figure{Corners: []string{"a", "b", "c"}, Series: []Series{{Style: Measured, X: pure[:1], Y: pure[1:]}}}
		if svg := string(f.drawing(false).SVG()); !strings.Contains(svg, want) {
			t.Errorf("x1, x2 = %v is not drawn at %s", pure, want)
		}
	}
}

// The lines of x1 x2 x3 are closed loops; those of x1 x2 run from side to side.
func TestContoursLieOnTheirLevel(t *testing.T) {
	for _, c := range []struct {
		value  func(x []float64) float64
		tags   string
		closed bool
	}{
		{func(x []float64) float64 { return 2700 * x[0] * x[1] * x[2] }, "20 40 60 80", true},
		{func(x []float64) float64 { return -400 * x[0] * x[1] }, "−80 −60 −40 −20", false},
	} {
		var tags []string
		for _, line := range SampleTriangle(36, c.value).Contours(20) {
			tags = append(tags, line.Tag)
			var level float64
			if _, err := fmt.Sscan(strings.Replace(line.Tag, "−", "-", 1), &level); err != nil {
				t.Fatal(err)
			}
			last := slices.IndexFunc(line.X, math.IsNaN) - 1
			if last != len(line.X)-2 || c.closed != (line.X[0] == line.X[last] && line.Y[0] == line.Y[last]) {
				t.Errorf("line %s is in pieces, or wrongly open or closed", line.Tag)
			}
			for i := range last {
				if got := c.value([]float64{line.X[i], line.Y[i], 1 - line.X[i] - line.Y[i]}); math.Abs(got-level) > 0.5 {
					t.Fatalf("line %s passes through %v", line.Tag, got)
				}
			}
		}
		if got := strings.Join(tags, " "); got != c.tags {
			t.Errorf("levels %s, want %s", got, c.tags)
		}
	}
}

func TestTypeset(t *testing.T) {
	for label, want := range map[string]string{
		"hE/(x1 x2)": "<i>h</i><sup>E</sup>/(<i>x</i><sub>1</sub> <i>x</i><sub>2</sub>)",
		"ln_gamma2":  "ln <i>γ</i><sub>2</sub>",
		"The <type>": "The &lt;type&gt;",
	} {
		if got := htmlLabel(label); got != want {
			t.Errorf("%s: %s", label, got)
		}
	}
}

func TestTextWidthIsArials(t *testing.T) {
	// The widths of H, e and x in Helvetica's font metrics are 722, 556 and 500.
	if got := draw.Width(draw.Plain("Hex"), 1000); math.Abs(got-1778) > 1e-9 {
		t.Errorf("width %v", got)
	}
}

func TestAnyFigureIsWellFormed(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-1, 2), rapid.SampledFrom([]float64{0, 1, math.NaN(), math.Inf(1), math.Inf(-1)}))
	numbers := rapid.SliceOfN(number, 0, 6)
	axis := rapid.Custom(func(t *rapid.T) Axis {
		return Axis{Label: rapid.String().Draw(t, ""), Of: rapid.String().Draw(t, ""), Min: number.Draw(t, ""), Max: number.Draw(t, ""), Log: rapid.Bool().Draw(t, "")}
	})
	series := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Series {
		return Series{
			Label: rapid.String().Draw(t, ""), Tag: rapid.String().Draw(t, ""), Style: Style(rapid.IntRange(0, int(Interval)).Draw(t, "")),
			Hue: rapid.IntRange(Grey, 30).Draw(t, ""), X: numbers.Draw(t, ""), Y: numbers.Draw(t, ""),
		}
	}), 0, 4)
	rapid.Check(t, func(rt *rapid.T) {
		f := Figure{Title: rapid.String().Draw(rt, "title"), X: axis.Draw(rt, "x"), Y: axis.Draw(rt, "y"), Series: series.Draw(rt, "series"), Residuals: series.Draw(rt, "residuals")}
		switch names := rapid.SliceOfN(rapid.String(), 3, 3).Draw(rt, "names"); rapid.IntRange(0, 3).Draw(rt, "kind") {
		case 0:
			f.Corners = names
		case 1:
			f.Categories = names
		}
		svg := rendered(t, f.WriteSVG)
		var root struct {
			Paths []struct {
				D string `xml:"d,attr"`
			} `xml:"path"`
		}
		if err := xml.Unmarshal([]byte(svg), &root); err != nil || strings.Contains(svg, "NaN") || len(svg) > 50000 {
			rt.Fatalf("%v\n%.3000s", err, svg)
		}
		for _, path := range root.Paths {
			for _, length := range strings.FieldsFunc(path.D, func(r rune) bool { return r < '0' || r > '9' }) {
				if len(length) > 3 {
					rt.Fatalf("a path leaves the paper: %s", path.D)
				}
			}
		}
	})
}
