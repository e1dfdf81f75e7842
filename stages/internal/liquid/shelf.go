package liquid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/thermo"
)

// A Shelf is a parameter set, indexed to pick the entries that serve a system.
type Shelf struct {
	entries map[[2]string][]*datasets.Entry // by Class and system
	classes []string
}

// NewShelf indexes entries without copying them.
func NewShelf(entries []datasets.Entry) *Shelf {
	s := &Shelf{entries: map[[2]string][]*datasets.Entry{}}
	for i := range entries {
		e := &entries[i]
		key := [2]string{Class(e.Model), e.System.Key()}
		s.entries[key] = append(s.entries[key], e)
		if !slices.Contains(s.classes, key[0]) {
			s.classes = append(s.classes, key[0])
		}
	}
	slices.Sort(s.classes)
	return s
}

// Model checks a wanted model against the shelf. If none is named, the shelf must hold only one.
func (s *Shelf) Model(wanted string) (string, error) {
	holds := strings.Join(s.classes, ", ")
	switch wanted = Class(wanted); {
	case len(s.classes) == 0:
		return "", Unavailable("the parameter set is empty")
	case wanted == "" && len(s.classes) > 1:
		gibbs := slices.DeleteFunc(slices.Clone(s.classes), func(class string) bool { return class == Smoothing })
		if len(gibbs) == 1 {
			return gibbs[0], nil
		}
		return "", fmt.Errorf("the parameter set holds several models (%s); name one", holds)
	case wanted == "":
		return s.classes[0], nil
	case !slices.Contains(s.classes, wanted):
		return "", fmt.Errorf("the parameter set holds no %s parameters, only %s", wanted, holds)
	}
	return wanted, nil
}

// All returns a system's entries.
func (s *Shelf) All(model string, system datasets.System) []*datasets.Entry {
	return s.entries[[2]string{model, system.Key()}]
}

// Conditions are what entries are picked for.
type Conditions struct {
	T, P float64 // K and Pa; P may be 0
	// Hash and Dataset prefer an entry that was fitted to the set with this content, or else this name.
	Hash, Dataset string
	// Phase prefers entries fitted to phase equilibria; otherwise those fitted to hE are preferred.
	Phase bool
}

// sameT is how far outside its range, in K, an entry is used without a warning.
const sameT = 0.5

func distance(e *datasets.Entry, t float64) float64 {
	if e.TMax == 0 {
		return math.Abs(e.T - t)
	}
	return max(e.TMin-t, t-e.TMax, 0)
}

// Pick returns the entry that best serves a system, or nil. The nearest
// temperature decides. Among equals it prefers a similar pressure, measured
// over smoothed points, a wide range of composition, then the closer fit.
func (s *Shelf) Pick(model string, system datasets.System, at Conditions) *datasets.Entry {
	candidates := s.All(model, system)
	if len(candidates) == 0 {
		return nil
	}
	rank := func(e *datasets.Entry) []float64 {
		pressures := math.Abs(cmp.Or(e.P, 1e5)-cmp.Or(at.P, 1e5)) / 2e6 // a liquid hardly feels less
		relative := 0.0
		if len(e.Quality) > 0 {
			relative = e.Quality[0].RMSD / math.Sqrt(float64(max(e.Quality[0].Points, 1)))
		}
		return []float64{
			unless(slices.Contains(e.Provenance.Hashes, at.Hash)), unless(slices.Contains(e.Provenance.Datasets, at.Dataset)),
			unless(at.Phase && FittedToPhases(e) || !at.Phase && FittedToEnthalpy(e)),
			math.Floor(distance(e, at.T) / sameT), math.Floor(pressures), unless(!e.Provenance.Smoothed),
			math.Floor(max(e.XMin, 1-e.XMax) / 0.2), relative, math.Abs(e.T - at.T),
		}
	}
	return slices.MinFunc(candidates, func(a, b *datasets.Entry) int {
		return cmp.Or(slices.Compare(rank(a), rank(b)), slices.Compare(a.Provenance.Hashes, b.Provenance.Hashes))
	})
}

func unless(preferred bool) float64 {
	if preferred {
		return 0
	}
	return 1
}

// Setting returns the value of one key=value word in an entry's provenance, or "".
func Setting(e *datasets.Entry, key string) string {
	for word := range strings.FieldsSeq(e.Provenance.Settings) {
		if value, ok := strings.CutPrefix(word, key+"="); ok {
			return value
		}
	}
	return ""
}

// FittedToEnthalpy reports whether an entry saw hE, or does not say what it saw.
func FittedToEnthalpy(e *datasets.Entry) bool {
	_, ok := e.QualityOf("hE")
	return ok || len(e.Quality) == 0
}

// FittedToPhases reports whether an entry saw phase equilibria or activity coefficients, or does not say.
func FittedToPhases(e *datasets.Entry) bool {
	return len(e.Quality) == 0 ||
		slices.ContainsFunc(e.Quality, func(q datasets.Quality) bool { return q.Property != "hE" && q.Property != "free_OH" })
}

// Fill adds to a recipe the best entry for each pair and component that it has none for.
func (s *Shelf) Fill(r *Recipe, at Conditions) {
	members := r.Members()
	var systems []datasets.System
	for i := range members {
		systems = append(systems, members[i:i+1])
	}
	for _, pair := range thermo.Pairs(len(members)) {
		systems = append(systems, datasets.System{members[pair[0]], members[pair[1]]})
	}
	for _, system := range systems {
		if e := s.Pick(r.Model, system, at); e != nil && r.Entry(system.IDs()...) == nil {
			r.Entries = append(r.Entries, *e)
		}
	}
}

// unmeasured is the part of an hE fit's range of x1 that lies more than 0.3 from its points.
func unmeasured(e *datasets.Entry) float64 {
	if e.XMax == 0 || FittedToPhases(e) {
		return 0
	}
	return max(e.XMin-0.3, 0) + max(0.7-e.XMax, 0)
}

// Extrapolation returns how far, in K, the furthest of the recipe's entries lies from t.
func (r *Recipe) Extrapolation(t float64) float64 {
	furthest := 0.0
	for i := range r.Entries {
		if e := &r.Entries[i]; e.TMax > 0 {
			furthest = max(furthest, distance(e, t))
		}
	}
	return furthest
}

// Cautions says what is doubtful in using a recipe's entries from low to high kelvin.
func (r *Recipe) Cautions(low, high float64) []string {
	var cautions []string
	for i := range r.Entries {
		e := &r.Entries[i]
		if e.Suspect != "" {
			cautions = append(cautions, fmt.Sprintf("the parameters of %s at %.2f K are marked suspect: %s", e.System, e.T, e.Suspect))
		}
		if unmeasured(e) > 0 {
			cautions = append(cautions, fmt.Sprintf("the parameters of %s were fitted only from x1 = %.2f to %.2f", e.System, e.XMin, e.XMax))
		}
		if e.TMax == 0 || max(distance(e, low), distance(e, high)) <= sameT {
			continue
		}
		cautions = append(cautions, fmt.Sprintf("the parameters of %s were fitted at %s and are used outside that range, at %s",
			e.System, kelvins(e.TMin, e.TMax), kelvins(low, high)))
	}
	return cautions
}

// PropertyCaution warns that activity coefficients (phase) or hE are taken
// from parameters that never saw them. It returns "" when they did.
func (r *Recipe) PropertyCaution(phase bool) string {
	var blind []string
	for i := range r.Entries {
		if e := &r.Entries[i]; len(e.System) == 2 && (phase && !FittedToPhases(e) || !phase && !FittedToEnthalpy(e)) {
			blind = append(blind, e.System.String())
		}
	}
	switch {
	case len(blind) == 0:
		return ""
	case phase:
		return "the parameters of " + strings.Join(blind, "; ") + " were fitted to hE alone, so gE and activity coefficients from them mean little"
	}
	return "the parameters of " + strings.Join(blind, "; ") + " were fitted to phase equilibria alone, so hE from them may be wrong even in sign"
}

func kelvins(low, high float64) string {
	if high-low < 0.01 {
		return fmt.Sprintf("%.2f K", low)
	}
	return fmt.Sprintf("%.2f to %.2f K", low, high)
}
