package ingest

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestGrouping(t *testing.T) {
	const he, vle = "T_K,P_kPa,x1,hE_J_mol\n", "T_K,P_kPa,x1,y1\n"
	const isobar = "360,101.3,0.1,0.4\n355,101.3,0.3,0.6\n351.3,101.3,0.8,0.8\n351.26,101.3,0.9,0.9\n351.27,101.3,0.95,0.94\n"
	for _, c := range []struct{ keys, table, want string }{
		{"", he + "298.1,101,0.2,1\n298.15,101.325,0.4,1\n298.2,101,0.6,1\n", "298.15 K, 3, true"},
		{"", he + "298,100,0.2,1\n298,100,0.4,1\n298,100,0.6,1\n298,5000,0.2,1\n298,5000,0.4,1\n298,5000,0.6,1\n", "298 K 100 kPa, 3, true|298 K 5000 kPa, 3, true"},
		{"", he + "298,,0.5,1\n308,,0.5,1\n", "298 K, 1, true|308 K, 1, true"},
		{"", he + "298,,0.2,1\n298,,0.4,1\n298,,0.6,1\n310,,0.5,1\n320,,0.5,1\n330,,0.5,1\n", "298 K, 3, true|310-330 K, 3, false"},
		{"", he + "298,100,0.5,1\n298,2000,0.5,1\n298,5000,0.5,1\n", "298 K, 3, true"},
		{"T_tolerance_K = 0.5", he + "298,,0.2,1\n298.4,,0.4,1\n298.8,,0.6,1\n", "298.4 K, 3, true"},
		{"", vle + isobar, "vle 101.3 kPa, 5, false"},
		{"", vle + "351.3,101.3,0.8,0.8\n351.26,101.3,0.9,0.9\n351.27,101.3,0.95,0.94\n", "vle 101.3 kPa, 3, false"},
		{"", vle + "323,29.5,0.8,0.8\n323,29.6,0.9,0.9\n323,29.55,0.95,0.94\n", "vle 323 K, 3, true"},
		{"", vle + isobar + "323,12,0,0\n323,20,0.1,0.4\n323,25,0.3,0.6\n323,29,1,1\n", "vle 101.3 kPa, 5, false|vle 323 K, 4, true"},
		{"", "T_K,x1_a,x1_b\n290,0.1,0.9\n300,0.2,0.8\n310,0.3,0.7\n", "lle 290-310 K, 3, false"},
	} {
		var got []string
		for _, set := range readOne(t, binary+c.keys, c.table).Sets {
			got = append(got, fmt.Sprintf("%s, %d, %t", strings.TrimPrefix(set.ID, "ethanol + water "), len(set.Points), set.Isothermal))
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%q gives %q, want %q", c.table, got, c.want)
		}
	}
}

func TestIDs(t *testing.T) {
	a := native + isotherm("run 10", "ethanol,hexane", 298.15) + isotherm("run 9", "ethanol,hexane", 298.15) + isotherm("run 9", "ethanol,hexane", 308.15) +
		isotherm("", "benzene,hexane", 298.15)
	b := native + isotherm("", "benzene,hexane", 298.15)
	c := "doi," + native + "10.1/a,1,water,acetone,298,0.5,1\n10.1/b,1,water,acetone,298,0.5,2\n"
	want := "10.1/a#1|10.1/b#1|benzene + hexane 298.15 K a.csv|benzene + hexane 298.15 K b.csv|run 9 298.15 K|run 9 308.15 K|run 10"
	if got := ids(mustRun(t, "files = '*'", files{"a.csv": a, "b.csv": b, "c.csv": c}).Sets); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestOrderOfRowsAndFilesChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tables := files{}
	shuffled := files{}
	for name, heading := range map[string]string{"he.csv": "hE_J_mol", "vle.csv": "y1", "gamma.csv": "gamma1"} {
		rows := make([]string, 300)
		for i := range rows {
			rows[i] = fmt.Sprintf("%d,%g,%g,%.1f,%.3f\n", random.IntN(9), 298+0.07*float64(random.IntN(30)), 100+0.6*float64(random.IntN(9)), random.Float64(), 0.1+random.Float64()/2)
		}
		tables[name] = "dataset,T_K,P_kPa,x1," + heading + "\n" + strings.Join(rows, "")
		slices.Reverse(rows)
		shuffled[name] = "dataset,T_K,P_kPa,x1," + heading + "\n" + strings.Join(rows, "")
	}
	first := mustRun(t, binary+"files = ['he.csv', 'vle.csv', 'gamma.csv']", tables).Sets
	second := mustRun(t, binary+"files = ['gamma.csv', 'he.csv', 'vle.csv']", shuffled).Sets
	if !reflect.DeepEqual(content(first), content(second)) {
		t.Errorf("the sets differ:\n%s\n%s", ids(first), ids(second))
	}
	if points := strings.Count(describe(first), ";") + 1; points != 900 {
		t.Errorf("%d of 900 points are left", points)
	}
}
