package regress

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/internal/lsq"
	"github.com/mixfit/mixfit/internal/thermo/equilibrium"
	"github.com/mixfit/mixfit/stages/internal/measure"
)

// assess scores every set at the minimum.
func (f *fit) assess() error {
	for _, u := range f.units {
		if k := slices.IndexFunc(u.blocks, func(b *block) bool { return len(b.units) == 0 && b.start == nil }); k >= 0 {
			u.outcome.SetAside = fmt.Sprintf("no fitted set has the pair %s", u.blocks[k].system)
			continue
		}
		u.load()
		var err error
		if u.outcome.Assessment, err = measure.Assess(f.subject(u, nil)); err != nil {
			return err
		}
		u.outcome.Free = len(variablesOf(u.blocks))
		if warning := cmp.Or(f.falseSplit(u), f.wildActivity(u)); warning != "" {
			u.outcome.Warnings = append(u.outcome.Warnings, warning)
		}
	}
	if fitted := f.fitted(); len(fitted) > 0 && !slices.ContainsFunc(fitted, func(u *unit) bool { return len(u.outcome.Series) > 0 }) {
		return errors.New("the best parameters found give no value at any point")
	}
	if f.status == lsq.IterationLimit {
		first := f.fitted()[0].outcome
		first.Warnings = append(first.Warnings, "the fit stopped at its limit of iterations, so its minimum is approximate")
	}
	return nil
}

// falseSplit flags a binary that the model splits where its data shows one
// liquid, or in two separate ranges where its data shows one gap.
func (f *fit) falseSplit(u *unit) string {
	if f.family.ByGroups || len(u.Set.System) != 2 {
		return ""
	}
	gaps, _ := equilibrium.Gaps(u.mixture, u.Set.T()) // a gap that cannot be solved is not reported
	var ranges []string
	for _, gap := range gaps {
		if u.Set.Kind == datasets.LLE || slices.ContainsFunc(u.Set.Points, func(p datasets.Point) bool { return p.X[0] > gap.A[0] && p.X[0] < gap.B[0] }) {
			ranges = append(ranges, fmt.Sprintf("from x1 = %.3g to %.3g", gap.A[0], gap.B[0]))
		}
	}
	switch splits := u.blocks[0].has(func(kind datasets.Kind) bool { return kind == datasets.LLE }); {
	case splits && len(ranges) > 1:
		return "the fitted parameters give separate gaps " + strings.Join(ranges, " and ") + "; NRTL with a smaller alpha, or UNIQUAC, may give one"
	case !splits && len(ranges) > 0:
		return "the fitted parameters split the mixture into two liquids " + strings.Join(ranges, " and ") + ", where the data shows one"
	}
	return ""
}

// wildActivity flags activity coefficients that a fit to hE alone has left absurd.
func (f *fit) wildActivity(u *unit) string {
	const plausible = 10
	if f.family.ByGroups || len(u.Set.System) != 2 || u.blocks[0].has(measure.IsPhase) {
		return ""
	}
	for end := range 2 {
		if lnGamma := u.mixture.Q(u.Set.T(), float64(end)); math.Abs(lnGamma) > plausible {
			return fmt.Sprintf("the fitted parameters give ln gamma%d = %.3g at infinite dilution, which is not plausible; use them for hE only", end+1, lnGamma)
		}
	}
	return ""
}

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
