package screen

import (
	"fmt"
	"math"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/reports"
	"github.com/mixfit/mixfit/stages/internal/measure"
)

// The customary limits of the consistency tests.
const (
	pointTestLimit = 0.01 // mean |dy1|
	areaTestLimit  = 10   // percent
	smallestArea   = 0.02 // a net area below this is noise, however ideal the mixture
	pureEndLimit   = 3    // percent
)

// consistency is a binary VLE set's figure in each test, or NaN where the test does not apply.
type consistency struct {
	set                  *datasets.Set
	point, area, pureEnd float64
	netArea              float64
}

// consistencyOf runs the tests once for each set, with a virial vapour where its constants are known.
func (sys *system) consistencyOf(set *datasets.Set) consistency {
	c := consistency{set: set, point: math.NaN(), area: math.NaN(), pureEnd: math.NaN()}
	if set.Kind != datasets.VLE || len(set.System) != 2 {
		return c
	}
	if i := slices.IndexFunc(sys.consistency, func(c consistency) bool { return c.set == set }); i >= 0 {
		return sys.consistency[i]
	}
	components := []datasets.Component{*sys.component(set.System[0]), *sys.component(set.System[1])}
	vapour, _, err := measure.Vapour(set, components, "virial")
	if err != nil {
		vapour, _, err = measure.Vapour(set, components, "ideal")
	}
	if err == nil && components[0].Family != "acid" && components[1].Family != "acid" {
		c.test(vapour, components)
	}
	sys.consistency = append(sys.consistency, c)
	return c
}

func (c *consistency) test(vapour *equilibrium.Vapour, components []datasets.Component) {
	var points, withVapour []equilibrium.Observation
	var reach [2]float64 // the largest x1 and x2 among the mixtures
	ends := [2]float64{math.NaN(), math.NaN()}
	for _, p := range c.set.Points {
		if i := slices.Index(p.X, 1); i >= 0 {
			if table := components[i].VapourPressure; table != nil {
				ends[i] = p.P / table.At(p.T)
			}
			continue
		}
		o := equilibrium.Observation{Isotherm: vapour.At(p.T), P: p.P, X: p.X, Y: p.Y}
		points, reach = append(points, o), [2]float64{max(reach[0], p.X[0]), max(reach[1], p.X[1])}
		if p.Y != nil && slices.Min(p.Y) > 0 {
			withVapour = append(withVapour, o)
		}
	}
	if len(withVapour) >= 5 && min(reach[0], reach[1]) >= 0.8 && (c.set.Isothermal || measure.IsIsobaric(c.set)) {
		c.testVapour(withVapour)
	}
	for i := range ends {
		if math.IsNaN(ends[i]) && len(points) >= 7 && reach[i] >= 0.95 && min(reach[0], reach[1]) >= 0.8 {
			_, extrapolated := equilibrium.Barker(points, true)
			ends[i] = extrapolated[i]
		}
		if miss := 100 * math.Abs(ends[i]-1); miss > c.pureEnd || math.IsNaN(c.pureEnd) {
			c.pureEnd = miss
		}
	}
}

func (c *consistency) testVapour(points []equilibrium.Observation) {
	y1, _ := equilibrium.Barker(points, false)
	c.point = 0
	for k, p := range points {
		c.point += math.Abs(y1[k]-p.Y[0]) / float64(len(points))
	}
	net, total := equilibrium.Areas(points)
	low, high := c.set.TRange()
	// Herington's allowance stands in for the heat of mixing of an isobaric set.
	c.netArea, c.area = math.Abs(net), max(100*math.Abs(net)/total-150*(high-low)/low, 0)
}

func (c *consistency) failsPoint() bool   { return c.point > pointTestLimit }
func (c *consistency) failsArea() bool    { return c.area > areaTestLimit && c.netArea > smallestArea }
func (c *consistency) failsPureEnd() bool { return c.pureEnd > pureEndLimit }

func pointTest(sys *system, set *datasets.Set) []finding {
	if c := sys.consistencyOf(set); c.failsPoint() {
		return []finding{{set: set, reason: fmt.Sprintf("it fails Van Ness's point test: the pressures imply a vapour %.3f from the measured y1, on average", c.point)}}
	}
	return nil
}

func areaTest(sys *system, set *datasets.Set) []finding {
	if c := sys.consistencyOf(set); c.failsArea() {
		return []finding{{set: set, reason: fmt.Sprintf("it fails the area test by %.0f %%", c.area)}}
	}
	return nil
}

func pureEndTest(sys *system, set *datasets.Set) []finding {
	if c := sys.consistencyOf(set); c.failsPureEnd() {
		return []finding{{set: set, reason: fmt.Sprintf("its pressure at a pure end is %.1f %% from the component's vapour pressure", c.pureEnd)}}
	}
	return nil
}

// consistencyTables lists every tested set's figures.
func consistencyTables(systems []*system) []reports.Table {
	table := reports.Table{
		ID: "consistency", Title: "Consistency of the VLE sets",
		Note: fmt.Sprintf("A set passes with a mean y1 deviation up to %g, a net area up to %d %% or %g, and pure ends within %d %%. An empty cell means that the test does not apply.",
			pointTestLimit, areaTestLimit, smallestArea, pureEndLimit),
		Columns: []reports.Column{{Name: "system"}, {Name: "dataset"}, {Name: "point test"}, {Name: "area test", Unit: "%"}, {Name: "pure ends", Unit: "%"}, {Name: "result"}},
	}
	for _, sys := range systems {
		for _, c := range sys.consistency {
			result := "passes"
			if c.failsPoint() || c.failsArea() || c.failsPureEnd() {
				result = "fails"
			} else if math.IsNaN(c.point) && math.IsNaN(c.pureEnd) {
				result = "not tested"
			}
			table.Rows = append(table.Rows, []reports.Cell{
				reports.Text(c.set.System.String()), reports.Text(c.set.ID), reports.Fixed(c.point, 4), reports.Fixed(c.area, 1), reports.Fixed(c.pureEnd, 1), reports.Text(result),
			})
		}
	}
	if table.Rows == nil {
		return nil
	}
	return []reports.Table{table}
}
