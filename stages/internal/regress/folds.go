package regress

import (
	"slices"

	"github.com/mixfit/mixfit/datasets"
)

// crossValidate refits without every k-th point, from the minimum found, and scores the points left out.
func (f *fit) crossValidate(entries []datasets.Entry) {
	sums, counts := make([]float64, len(f.units)), make([]int, len(f.units))
	for fold := range f.PointFolds {
		job := Job{Settings: f.Settings}
		job.PointFolds, job.LocalSearch, job.Rules = 0, true, slices.Clone(f.Rules)
		for i := range job.Rules {
			job.Rules[i].Value = nil // the entries hold them
		}
		for _, u := range f.units {
			member := Member{Recipe: u.Recipe, Group: u.Group}
			member.Recipe.Entries = nil
			for _, k := range u.outcome.Entries {
				member.Recipe.Entries = append(member.Recipe.Entries, entries[k])
			}
			left := member
			member.Set, left.Set = splitFold(u.Set, fold, f.PointFolds)
			left.HeldOut = true
			job.Members = append(job.Members, member, left)
		}
		result, err := Solve(f.ctx, job, 1)
		for i := 0; err == nil && i < len(f.units); i++ {
			whole := f.units[i].outcome.Series
			if series := result.Outcomes[2*i+1].Series; len(series) > 0 && len(whole) > 0 && series[0].Property == whole[0].Property {
				d := series[0].Deviation()
				sums[i], counts[i] = sums[i]+d.AAD*float64(d.Points), counts[i]+d.Points
			}
		}
	}
	for i, u := range f.units {
		if counts[i] > 0 {
			u.outcome.CrossValidated = sums[i] / float64(counts[i])
		}
	}
}

// splitFold deals a set's mixtures out in order of composition. A VLE set's pure ends go to both parts.
func splitFold(set *datasets.Set, fold, folds int) (kept, left *datasets.Set) {
	a, b := *set, *set
	a.Points, b.Points = nil, nil
	points := slices.Clone(set.Points)
	slices.SortStableFunc(points, func(p, q datasets.Point) int { return slices.Compare(p.X, q.X) })
	dealt := 0
	for _, p := range points {
		switch {
		case p.IsPure() && set.Kind == datasets.VLE:
			a.Points, b.Points = append(a.Points, p), append(b.Points, p)
			continue
		case p.IsPure() && set.Kind == datasets.Enthalpy:
			continue
		case dealt%folds == fold:
			b.Points = append(b.Points, p)
		default:
			a.Points = append(a.Points, p)
		}
		dealt++
	}
	return &a, &b
}
