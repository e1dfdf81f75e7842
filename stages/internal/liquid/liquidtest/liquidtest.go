// Package liquidtest builds models for tests.
package liquidtest

import (
	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/scoring"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Surface returns a system's model at t kelvin from a parameter set.
func Surface(model string, entries []datasets.Entry, system datasets.System, t float64, components *datasets.Registry) (stage.Surface, error) {
	recipe, err := scoring.NewCatalog(&configs.Config{}, components).Recipe(liquid.Class(model), system)
	if err != nil {
		return stage.Surface{}, err
	}
	shelf, at := liquid.NewShelf(entries), liquid.Conditions{T: t}
	shelf.Fill(&recipe, at)
	if term := shelf.Pick(recipe.Model, system, at); term != nil && len(system) > 2 {
		recipe.Entries = append(recipe.Entries, *term)
	}
	if err := recipe.CheckWhole(); err != nil {
		return stage.Surface{}, err
	}
	return recipe.Surface()
}
