package benchmark

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/reports"
	"github.com/mixfit/mixfit/stages/internal/scoring"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// A league is the contenders on one property, either fitted or predicted.
type league struct {
	role, property, unit string
	names                []string
	scores               []map[string]*stage.Score // for each contender, by data set
	sets                 map[string]*datasets.Set  // that any contender scored
}

func (r *runner) leagues() []*league {
	var leagues []*league
	for _, c := range r.contenders {
		for i := range c.scores {
			s := &c.scores[i]
			k := slices.IndexFunc(leagues, func(l *league) bool { return l.role == s.Role && l.property == s.Property })
			if k < 0 {
				k, leagues = len(leagues), append(leagues, &league{role: s.Role, property: s.Property, unit: s.Unit, sets: map[string]*datasets.Set{}})
			}
			l := leagues[k]
			place := slices.Index(l.names, c.name)
			if place < 0 {
				place, l.names, l.scores = len(l.names), append(l.names, c.name), append(l.scores, map[string]*stage.Score{})
			}
			l.scores[place][s.Set.ID], l.sets[s.Set.ID] = s, s.Set
		}
	}
	return leagues
}

// common lists the sets that every contender scored.
func (l *league) common() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.sets)), func(id string) bool {
		return slices.ContainsFunc(l.scores, func(scores map[string]*stage.Score) bool { return scores[id] == nil })
	})
}

// A standing is one contender's record on some sets.
type standing struct {
	name                    string
	covered, wins           int
	median, mean            float64
	information, validation float64
}

// standings ranks the contenders by their median deviation on the given sets.
func (l *league) standings(ids []string) []standing {
	n := len(l.names)
	all, deviations, information, validation := make([]standing, n), make([][]float64, n), make([][]float64, n), make([][]float64, n)
	for _, id := range ids {
		aad, criterion := make([]float64, n), make([]float64, n)
		for c := range n {
			s := l.scores[c][id]
			d := s.Deviation()
			if d.AAD < 1e-9 { // a curve through its own smoothed points
				d.AAD = 0
			}
			aad[c], criterion[c] = d.AAD, scoring.AICc(d.RMSD*d.RMSD*float64(d.Points), d.Points, s.Free)
			if deviations[c] = append(deviations[c], d.AAD); s.CrossValidated > 0 {
				validation[c] = append(validation[c], s.CrossValidated)
			}
		}
		for c := range n {
			if aad[c] <= slices.Min(aad)*(1+1e-9) { // equals share a win
				all[c].wins++
			}
			if l.role == stage.RoleFit && !l.sets[id].Smoothed && !math.IsInf(slices.Max(criterion), 1) {
				information[c] = append(information[c], criterion[c]-slices.Min(criterion))
			}
		}
	}
	for c := range all {
		s := &all[c]
		s.name, s.covered, s.median, s.mean = l.names[c], len(l.scores[c]), scoring.Median(deviations[c]), scoring.Mean(deviations[c])
		s.information, s.validation = scoring.Median(information[c]), scoring.Median(validation[c])
	}
	slices.SortStableFunc(all, func(a, b standing) int { return cmp.Compare(a.median, b.median) })
	return all
}

func (l *league) columns() []reports.Column {
	columns := []reports.Column{{Name: "model"}, {Name: "median", Unit: l.unit}, {Name: "mean", Unit: l.unit}, {Name: "wins"}}
	if l.role == stage.RoleFit {
		columns = append(columns, reports.Column{Name: "AICc above best"}, reports.Column{Name: "cross-validated", Unit: l.unit})
	}
	return columns
}

func (l *league) cells(s standing) []reports.Cell {
	cells := []reports.Cell{reports.Text(s.name), reports.Number(s.median), reports.Number(s.mean), reports.Count(s.wins)}
	if l.role == stage.RoleFit {
		cells = append(cells, reports.Fixed(s.information, 1), reports.Number(s.validation))
	}
	return cells
}

func (r *runner) rank() {
	for _, l := range r.leagues() {
		ids, smoothed := l.common(), 0
		for _, id := range ids {
			if l.sets[id].Smoothed {
				smoothed++
			}
		}
		id := fmt.Sprintf("%s-%s-%s", r.env.Name, l.role, l.property)
		title := fmt.Sprintf("Ranking: %s, %s", l.property, map[string]string{stage.RoleFit: "fitted", stage.RolePredict: "predicted"}[l.role])
		note := fmt.Sprintf("Each set's mean absolute deviation, over the %d sets that every model covers, of %d", len(ids), len(l.sets))
		if smoothed > 0 {
			note += fmt.Sprintf("; %d of them are smoothed points", smoothed)
		}
		if note += "."; l.role == stage.RoleFit {
			note += " AICc and the cross-validated deviation are medians over those sets; AICc leaves out smoothed ones."
		}
		table := reports.Table{ID: id, Title: title, Note: note, Columns: append(l.columns(), reports.Column{Name: "coverage", Unit: "%"})}
		figure := reports.Figure{ID: id, Title: title, Caption: note, X: reports.Axis{Label: "median deviation of " + l.property, Unit: l.unit}, Series: []reports.Series{{Style: reports.Bar}}}
		for _, s := range l.standings(ids) {
			table.Rows = append(table.Rows, append(l.cells(s), reports.Fixed(100*float64(s.covered)/float64(len(l.sets)), 0)))
			figure.Categories, figure.Series[0].X = append(figure.Categories, s.name), append(figure.Series[0].X, s.median)
		}
		if r.out.Tables = append(r.out.Tables, table); len(ids) == 0 {
			r.out.Problems = append(r.out.Problems, datasets.Problem{Severity: datasets.Warning, Reason: title + ": no set is common to all the models; leave out one with little coverage"})
			continue
		}
		r.out.Figures = append(r.out.Figures, figure)
		if families := r.byFamily(l, ids); len(families.Rows) > len(l.names) {
			families.ID, families.Title = id+"-families", title+", by chemical family"
			r.out.Tables = append(r.out.Tables, families)
		}
	}
}

func (r *runner) byFamily(l *league, ids []string) reports.Table {
	known, groups := map[string]string{}, map[string][]string{}
	for _, id := range ids {
		var families []string
		for _, s := range l.sets[id].System {
			if known[s.ID] == "" {
				c, _ := r.env.Components.Component(s)
				known[s.ID] = cmp.Or(c.Family, "unknown")
			}
			families = append(families, known[s.ID])
		}
		slices.Sort(families)
		name := strings.Join(families, " + ")
		groups[name] = append(groups[name], id)
	}
	table := reports.Table{Columns: append([]reports.Column{{Name: "families"}, {Name: "sets"}}, l.columns()...)}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		for _, s := range l.standings(groups[name]) {
			table.Rows = append(table.Rows, append([]reports.Cell{reports.Text(name), reports.Count(len(groups[name]))}, l.cells(s)...))
		}
	}
	return table
}
