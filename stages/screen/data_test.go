package screen

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/papers"
	"github.com/mixfit/mixfit/internal/publicdata"
)

// enthalpySets reads the papers' or the public hE tables, one set for each label, T and P.
func enthalpySets(t testing.TB, content []byte) []*datasets.Set {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var sets []*datasets.Set
	byID := map[string]*datasets.Set{}
	for line, row := range rows[1:] {
		text := func(column string) string { return append([]string{""}, row...)[1+slices.Index(rows[0], column)] }
		number := func(column string) float64 {
			v, _ := strconv.ParseFloat(text(column), 64)
			return v
		}
		p := datasets.Point{T: number("T_K"), P: 1000 * number("P_kPa"), Value: number("hE_J_mol") + 1000*number("hE_kJ_mol"), Line: line + 2}
		names := []string{text("c1") + text("component1"), text("c2") + text("component2")}
		p.X = []float64{number("x1"), 1 - number("x1")}
		if third := text("c3") + text("component3"); third != "" {
			names, p.X = append(names, third), []float64{number("x1"), number("x2"), max(0, 1-number("x1")-number("x2"))}
		}
		id := fmt.Sprintf("%s#%s %v %v", text("doi"), text("dataset"), p.T, p.P)
		if byID[id] == nil {
			byID[id] = &datasets.Set{ID: id, Kind: datasets.Enthalpy, System: registry.System(names...), Source: text("doi"), Isothermal: true}
			sets = append(sets, byID[id])
		}
		byID[id].Points = append(byID[id].Points, p)
	}
	return sets
}

func paperSets(t testing.TB, name string) []*datasets.Set {
	content, _ := papers.File(name)
	return enthalpySets(t, content)
}

func publicSets(t testing.TB, name string) []*datasets.Set {
	content, err := os.ReadFile(publicdata.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return enthalpySets(t, content)
}

func TestPapersPassWhole(t *testing.T) {
	if _, problems := screen(t, configs.Screen{}, append(paperSets(t, "he_binary.csv"), paperSets(t, "he_ternary.csv")...)...); problems != "" {
		t.Error(problems)
	}
}

// One point at a time, in the middle of each of the papers' binaries, gets a slip of the decimal point or the sign.
func TestSlipsInThePapersAreFound(t *testing.T) {
	tried, found := 0, 0
	for _, set := range paperSets(t, "he_binary.csv") {
		for i, p := range set.Points {
			for _, factor := range []float64{10, 0.1, -1} {
				if p.X[0] < 0.2 || p.X[0] > 0.8 {
					continue
				}
				set.Points[i].Value *= factor
				kept, problems := screen(t, configs.Screen{}, set)
				set.Points[i] = p
				if tried++; strings.Contains(problems, fmt.Sprintf("x1 = %.4g,", p.X[0])) {
					found++
				}
				for k, q := range set.Points {
					if k != i && !slices.ContainsFunc(kept[0].Points, func(r datasets.Point) bool { return r.Line == q.Line }) {
						t.Errorf("a slip at line %d costs line %d: %s", p.Line, q.Line, problems)
					}
				}
			}
		}
	}
	if t.Log(found, "of", tried); float64(found) < 0.95*float64(tried) {
		t.Errorf("%d of %d slips are found", found, tried)
	}
}

func TestPublicEnthalpies(t *testing.T) {
	sets := publicSets(t, "he_binary.csv")
	kept, _ := screen(t, configs.Screen{}, sets...)
	usable := 0
	for _, set := range kept {
		for _, p := range set.Points {
			if set.Source == "10.1016/j.jct.2009.06.001" && p.Value > 30e3 {
				t.Errorf("%s is kept with %v J/mol", set.ID, p.Value)
			}
		}
		if len(set.Points) >= 8 {
			usable++
		}
	}
	if usable < 2000 {
		t.Errorf("%d sets of 8 or more points are left", usable)
	}
}

func TestSwappedPapersOfOpenFF(t *testing.T) {
	content, err := os.ReadFile(publicdata.Path(t, "he_openff.csv"))
	if err != nil {
		t.Fatal(err)
	}
	table := []string{"doi,dataset,c1,c2,x1,T_K,P_kPa,hE_kJ_mol"}
	for _, line := range strings.Split(strings.TrimSpace(string(content)), "\n")[1:] {
		c := strings.Split(line, ";")
		table = append(table, fmt.Sprintf("%s,%q,%q,%q,%s", c[1], c[10], c[2], c[3], strings.Join(c[11:15], ",")))
	}
	_, problems := screen(t, configs.Screen{}, enthalpySets(t, []byte(strings.Join(table, "\n")))...)
	for _, paper := range []string{"j.jct.2009.07.001", "je060368", "j.tca.2010.03.028"} {
		if !regexp.MustCompile(`(?m)^\S+ ` + paper + `#.* swapped:`).MatchString(problems) {
			t.Errorf("%s is not flagged", paper)
		}
	}
}

func BenchmarkPublicEnthalpies(b *testing.B) {
	sets := publicSets(b, "he_binary.csv")
	for b.Loop() {
		screen(b, configs.Screen{}, sets...)
	}
}
