package liquid

import (
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/internal/thermo/models"
)

// Derived returns values that are reported beside a pair's parameters p at t kelvin.
func Derived(model string, p []float64, t float64) []datasets.Value {
	if model != "ikari" {
		return nil
	}
	eta, alpha := models.IkariOriginal(p[0]+p[1]/t, p[2]+p[3]/t)
	if !thermo.Finite(alpha) { // an ideal mixture is symmetric
		alpha = 1
	}
	return []datasets.Value{{Name: "eta", Value: eta, Status: datasets.Derived}, {Name: "alpha", Value: alpha, Status: datasets.Derived}}
}
