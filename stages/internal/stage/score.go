package stage

import (
	"math"

	"github.com/mixfit/mixfit/datasets"
)

// The roles of a score.
const (
	RoleFit     = "fit"
	RolePredict = "predict"
)

// CrossValidation is the Method of a score from a fit that left its system out.
const CrossValidation = "cross-validation"

// A Score is one row of deviations.csv: one property of one data set under one model.
type Score struct {
	Model string
	Role  string
	// Method says how a prediction was made from the model's binaries; it is empty for a fit.
	Method string
	Set    *datasets.Set
	Free   int // how many parameters were fitted to this set's system
	// CrossValidated is the mean absolute deviation of points left out of the fit; 0 when not computed.
	CrossValidated float64
	Series
	// Surface builds the model on demand; it may be nil.
	Surface func() (Surface, error)
}

// A Series sets calculated values beside measured ones, in Unit.
type Series struct {
	// Property is "hE" (J/mol), "P" (kPa), "T" (K), "y1", "y2", ..., "x1_a",
	// "x1_b", ... (two liquids), "ln_gamma1", ... or "free_OH".
	Property string
	Unit     string
	Index    []int // into the set's points
	Measured []float64
	// Calculated is always finite; a point that could not be calculated is left out.
	Calculated   []float64
	Chemical     []float64 // the chemical part of hE; nil without association
	Lower, Upper []float64 // the 90 % prediction interval; nil without one
}

// Add appends one point.
func (s *Series) Add(index int, measured, calculated float64) {
	s.Index = append(s.Index, index)
	s.Measured = append(s.Measured, measured)
	s.Calculated = append(s.Calculated, calculated)
}

// Deviation sums up the residuals of a series.
type Deviation struct {
	Points            int
	AAD, RMSD, MaxAbs float64
}

// Deviation returns the mean, root-mean-square and largest absolute residual.
func (s *Series) Deviation() Deviation {
	d := Deviation{Points: len(s.Measured)}
	for i, measured := range s.Measured {
		r := math.Abs(measured - s.Calculated[i])
		d.AAD += r
		d.RMSD += r * r
		d.MaxAbs = max(d.MaxAbs, r)
	}
	d.AAD /= float64(d.Points)
	d.RMSD = math.Sqrt(d.RMSD / float64(d.Points))
	return d
}
