// Package liquid turns stored parameters into something that can be
// evaluated: it picks the entries that serve a system, and builds its model.
package liquid

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
	"github.com/mixfit/mixfit/internal/thermo/models"
)

// A Family is one kind of gE model.
type Family struct {
	// build returns the physical model and, if there is one, the chemical.
	build func(r *Recipe) (physical, chemical thermo.Model, err error)
	// BinaryOnly models are not defined for more components.
	BinaryOnly bool
	// Separable says that a binary's hE is b12 f(a12 + b12/T) + b21 g(a21 + b21/T).
	Separable bool
	// ByGroups models have parameters for pairs of groups, which systems share.
	ByGroups bool
	// NRTL models can be written in the thesis's temperature form.
	NRTL bool
}

// families registers the models. configs lists their names too.
var families = map[string]Family{
	"nrtl":        {build: buildNRTL, Separable: true, NRTL: true},
	"association": {build: buildAssociation, Separable: true, NRTL: true},
	"wilson":      {build: buildWilson, Separable: true},
	"uniquac":     {build: buildUNIQUAC, Separable: true},
	"van-laar":    {build: buildVanLaar, BinaryOnly: true},
	"ikari":       {build: buildIkari, BinaryOnly: true},
	"asog":        {build: buildASOG, ByGroups: true},
}

// FamilyOf returns a gE model's family. Smoothing forms have none.
func FamilyOf(model string) (Family, bool) {
	f, ok := families[model]
	return f, ok
}

func buildNRTL(r *Recipe) (physical, chemical thermo.Model, err error) {
	return models.NewNRTL(r.System().IDs()), nil, nil
}

func buildWilson(r *Recipe) (physical, chemical thermo.Model, err error) {
	for _, e := range r.Entries {
		if c, ok := e.Get("C"); ok && c != 1 && len(r.Components) > 2 {
			return nil, nil, fmt.Errorf("%s has C = %.4g, and Wilson's equation is a binary model unless C = 1", e.System, c)
		}
	}
	return models.NewWilson(r.System().IDs()), nil, nil
}

func buildVanLaar(r *Recipe) (physical, chemical thermo.Model, err error) {
	return models.NewVanLaar(r.Components[0].ID, r.Components[1].ID), nil, nil
}

func buildIkari(r *Recipe) (physical, chemical thermo.Model, err error) {
	return models.NewIkari(r.Components[0].ID, r.Components[1].ID), nil, nil
}

// buildUNIQUAC takes r and q from the stored pairs where they are, since those were fitted with them.
func buildUNIQUAC(r *Recipe) (physical, chemical thermo.Model, err error) {
	n := len(r.Components)
	volumes, surfaces := make([]float64, n), make([]float64, n)
	for i, c := range r.Components {
		volumes[i], surfaces[i] = c.UniquacR, c.UniquacQ
		stored := false
		for _, e := range r.Entries {
			side := fmt.Sprint(e.System.Index(c.ID) + 1)
			volume, hasVolume := e.Get("r" + side)
			surface, hasSurface := e.Get("q" + side)
			if !hasVolume || !hasSurface {
				continue
			}
			if stored && (volume != volumes[i] || surface != surfaces[i]) {
				return nil, nil, fmt.Errorf("the pairs of %s were fitted with different UNIQUAC r and q", c.Name)
			}
			volumes[i], surfaces[i], stored = volume, surface, true
		}
		if volumes[i] <= 0 || surfaces[i] <= 0 {
			return nil, nil, Unavailablef("UNIQUAC's r and q are not known for %s; give them in a [[component]] table", c.Name)
		}
	}
	return models.NewUNIQUAC(r.System().IDs(), volumes, surfaces), nil, nil
}

func buildASOG(r *Recipe) (physical, chemical thermo.Model, err error) {
	groups := r.groups()
	atoms := make([][]float64, len(r.Components))
	for i, c := range r.Components {
		atoms[i] = make([]float64, len(groups))
		for _, g := range c.Groups {
			if g.Atoms > 0 {
				atoms[i][groups.Index(g.Group)] += g.Atoms
			}
		}
	}
	return models.NewASOG(groups.IDs(), atoms), nil, nil
}

// groups lists the ASOG groups of the components, sorted.
func (r *Recipe) groups() datasets.System {
	var names []string
	for _, c := range r.Components {
		for _, g := range c.Groups {
			if g.Atoms > 0 {
				names = append(names, g.Group)
			}
		}
	}
	slices.Sort(names)
	var groups datasets.System
	for _, name := range slices.Compact(names) {
		groups = append(groups, datasets.Substance{ID: name, Name: name})
	}
	return groups
}

// Unavailable is the error for a system that a model cannot describe for
// want of constants or parameters, or at all. It sets data aside; it is no failed job.
type Unavailable string

func (u Unavailable) Error() string { return string(u) }

// IsUnavailable reports whether err is or wraps an Unavailable.
func IsUnavailable(err error) bool { return errors.As(err, new(Unavailable)) }

// Unavailablef formats an Unavailable error.
func Unavailablef(format string, args ...any) error { return Unavailable(fmt.Sprintf(format, args...)) }
