package reports

// A Figure is one plot.
type Figure struct {
	ID      string // names its file
	Title   string
	Caption string
	X, Y    Axis
	// Corners names the three components of a ternary triangle. A series
	// then holds x1 in X and x2 in Y, and the axes are not used.
	Corners []string
	// Categories names the rows of a bar chart, top first. Its series have
	// the style Bar and one length for each category in X.
	Categories []string
	Series     []Series
}

// An Axis is labelled "Label / Unit". Min and Max fix its range when they differ.
type Axis struct {
	Label, Unit string
	Min, Max    float64
}

// Style says how a series is drawn.
type Style int

// The styles of a series.
const (
	Line     Style = iota
	Dashed         // a chemical part or a limit
	Thin           // tie lines, contours and guides
	Measured       // filled markers
	Smoothed       // open markers, for points on a smoothing curve
	Bar            // horizontal bars, one for each of the figure's Categories
)

// A Series is a curve or a set of points. A NaN lifts the pen.
type Series struct {
	Label string // empty keeps it out of the legend
	Style Style
	Hue   int // series with the same hue share a colour
	X, Y  []float64
}
