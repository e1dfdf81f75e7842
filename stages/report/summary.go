package report

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Summary returns a few lines for the terminal: each stage's deviations, how
// the published figures compare, and how many problems there are.
func Summary(run Run) string {
	r := gather(run)
	var text strings.Builder
	if groups := r.groups(); len(groups) > 0 {
		out := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(out, "stage\tmodel\trole\tproperty\tsets\tpoints\tmean\tmedian\tworst\tunit")
		for _, g := range groups {
			fmt.Fprintf(out, "%s\t%s\t%s\t%s\t%d\t%d\t%.4g\t%.4g\t%.4g\t%s\n", g.stage, g.model, g.role, g.property,
				len(g.scores), g.points, g.mean(), g.median(), g.worst.AAD, g.unit)
		}
		out.Flush()
	}
	if len(r.comparisons) > 0 {
		fmt.Fprintf(&text, "Published figures: %s (comparison.csv)\n", r.comparisonCounts())
	}
	if len(r.problems) > 0 {
		fmt.Fprintf(&text, "Problems: %s (problems.csv)\n", r.problemCounts())
	}
	return text.String()
}

func (r *results) comparisonCounts() string {
	var parts []string
	for _, status := range statuses {
		parts = append(parts, fmt.Sprint(countIf(r.comparisons, func(c stage.Comparison) bool { return c.Status == status }), " ", status))
	}
	return strings.Join(parts, ", ")
}

func (r *results) problemCounts() string {
	var parts []string
	for _, severity := range severities {
		if n := countIf(r.problems, func(p problem) bool { return p.Severity == severity }); n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", severity))
		}
	}
	return strings.Join(parts, ", ")
}
