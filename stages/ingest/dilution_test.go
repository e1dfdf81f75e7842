package ingest

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const dilutionHeader = "run,component1,component2,component3,T_K,n1_mol,n2_mol,n3_mol,Q_J\n"

// trueEnthalpy is the hE in J/mol of a made-up ternary.
func trueEnthalpy(x []float64) float64 {
	x = append(x[:len(x):len(x)], 0)
	return x[0]*x[1]*(3000+800*(x[0]-x[1])) - 2000*x[0]*x[2] + x[1]*x[2]*(1500+400*(x[1]-x[2])) + 900*x[0]*x[1]*x[2]
}

// simulate gives the rows that a calorimeter would give for the made-up ternary.
func simulate(name string, n [3]float64, added, steps int) string {
	whole := func() float64 {
		total := n[0] + n[1] + n[2]
		return total * trueEnthalpy([]float64{n[0] / total, n[1] / total, n[2] / total})
	}
	rows, heat := "", 0.0
	for range steps + 1 {
		rows += fmt.Sprintf("%s,A,B,C,298.15,%g,%g,%g,%g\n", name, n[0], n[1], n[2], heat)
		before := whole()
		n[added] += 0.0625
		heat = whole() - before
	}
	return rows
}

func TestDilutionRunsChainInAnyOrder(t *testing.T) {
	table := dilutionHeader + simulate("second stage", [3]float64{0.21, 0.12, 0.36}, 0, 8) +
		simulate("first stage", [3]float64{0, 0.125, 0.375}, 0, 8) + simulate("binary", [3]float64{0, 0, 0.5}, 1, 8)
	out := readOne(t, "", table)
	if len(out.Sets) != 1 || len(out.Sets[0].Points) != 24 {
		t.Fatalf("got %s and %v", describe(out.Sets), out.Problems)
	}
	for _, p := range out.Sets[0].Points {
		if want := trueEnthalpy(p.X); math.Abs(p.Value-want) > 1e-6 { // the spline is exact, as hE is a cubic along each run
			t.Errorf("at %v hE is %v, want %v", p.X, p.Value, want)
		}
	}
}

func TestDilutionTables(t *testing.T) {
	const steps = "T_K,n1_mol,n2_mol,Q_J\n298.15,0,1,\n298.15,1,1,100\n"
	const first = "hE 298.15 0 [0.5 0.5] [] 50"
	for _, c := range []struct{ table, want, problem string }{
		{steps + "298.15,3,1,20\n", first + "; hE 298.15 0 [0.75 0.25] [] 30", ""},
		{"T_K,n1_mol,n2_mol,Q_total_J\n298.15,0,1,0\n298.15,1,1,100\n298.15,2,1,?\n298.15,3,1,120\n", first + "; hE 298.15 0 [0.75 0.25] [] 30", "no heat"},
		{"T_K,m1_g,m2_g,I_mA,R_ohm,t_s\n298.15,0,18.015,,,\n298.15,46.069,18.015,100,50,-200\n", "hE 298.15 0 [0.5 0.5] [] -50", ""},
		{"T_K,n1_mol,n2_mol,Q_J,hE_J_mol\n298.15,1,1,,50\n298.15,3,1,20,\n", "hE 298.15 0 [0.75 0.25] [] 30", ""},
		{steps + "298.15,2,1,x\n298.15,3,1,20\n", first, "the heat on line 4 is missing"},
		{steps + "#298.15,2,1,5\n298.15,3,1,20\n", first, "the heat on line 4 is missing"},
		{steps + "298.15,0.5,1,20\n", first, "one amount grows"},
		{"run,T_K,n1_mol,n2_mol,Q_J\n1,298.15,0,1,\n1,298.15,1,1,100\n2,298.15,3,1,\n2,298.15,4,1,5\n", first, "no other run"},
	} {
		out := readOne(t, binary, c.table)
		if got := describe(out.Sets); got != c.want || !strings.Contains(fmt.Sprint(out.Problems), c.problem) || (c.problem == "") != (out.Problems == nil) {
			t.Errorf("%q gives %s and %v; want %s and %q", c.table, got, out.Problems, c.want, c.problem)
		}
	}
}
