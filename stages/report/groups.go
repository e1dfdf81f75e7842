package report

import (
	"cmp"
	"slices"

	"github.com/mixfit/mixfit/stages/internal/liquid"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// A group holds the scores of one stage, model, method, role and property.
type group struct {
	groupKey
	scores   []*score // the worst first
	points   int
	smoothed int // how many of the sets are
}

type groupKey struct{ stage, model, method, role, property, unit string }

// key leaves out a method that adds nothing to the model's name.
func (s *score) key() groupKey {
	key := groupKey{s.stage, s.Model, s.Method, s.Role, s.Property, s.Unit}
	if s.Method == liquid.ByModel || s.Method == s.Model {
		key.method = ""
	}
	return key
}

// modelName is the model, with its method if it has one.
func (k groupKey) modelName() string {
	if k.method == "" {
		return k.model
	}
	return k.model + ", " + k.method
}

// groupScores returns the groups in order of first appearance.
func groupScores(scores []*score) []*group {
	var all []*group
	index := map[groupKey]*group{}
	for _, s := range scores {
		key := s.key()
		g := index[key]
		if g == nil {
			g = &group{groupKey: key}
			index[key], all = g, append(all, g)
		}
		g.scores = append(g.scores, s)
		g.points += s.Points
		if s.Set.Smoothed {
			g.smoothed++
		}
	}
	for _, g := range all {
		slices.SortStableFunc(g.scores, worstFirst)
	}
	return all
}

func worstFirst(a, b *score) int { return cmp.Compare(b.AAD, a.AAD) }

// label names the stage and model in a legend.
func (k groupKey) label() string {
	if k.stage == k.model {
		return k.modelName()
	}
	return k.stage + " (" + k.modelName() + ")"
}

func (k groupKey) roleName() string {
	if k.role == stage.RolePredict {
		return "predicted"
	}
	return "fitted"
}

// mean and median are over the sets' mean absolute deviations.
func (g *group) mean() float64 {
	sum := 0.0
	for _, s := range g.scores {
		sum += s.AAD
	}
	return sum / float64(len(g.scores))
}

func (g *group) median() float64 {
	n := len(g.scores)
	return (g.scores[(n-1)/2].AAD + g.scores[n/2].AAD) / 2
}
