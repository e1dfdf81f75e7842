// Package models holds the excess Gibbs energy models, one to a file.
package models

import (
	"slices"

	"github.com/mixfit/mixfit/internal/thermo"
)

// pairwise is the layout that all models here share. Each pair has a block of
// parameters that starts with a12, b12, a21, b21 of a directed a + b/T.
type pairwise struct {
	n          int
	parameters []thermo.Parameter
	directed   []int // [i*n+j] is the index of a_ij
	block      []int // [i*n+j] is the start of the pair's block
}

func newPairwise(ids []string, describe func(first, second string) []thermo.Parameter) pairwise {
	n := len(ids)
	l := pairwise{n: n, directed: make([]int, n*n), block: make([]int, n*n)}
	for _, pair := range thermo.Pairs(n) {
		i, j, start := pair[0], pair[1], len(l.parameters)
		l.directed[i*n+j], l.directed[j*n+i] = start, start+2
		l.block[i*n+j], l.block[j*n+i] = start, start
		l.parameters = append(l.parameters, describe(ids[i], ids[j])...)
	}
	return l
}

// Parameters implements thermo.Model.
func (l *pairwise) Parameters() []thermo.Parameter { return l.parameters }

// at returns a_ij + b_ij/T, which is 0 for i = j.
func (l *pairwise) at(p []thermo.Dual, inverseT thermo.Dual, i, j int) thermo.Dual {
	if i == j {
		return thermo.Dual{}
	}
	k := l.directed[i*l.n+j]
	return p[k].Add(p[k+1].Mul(inverseT))
}

// symmetric describes a held parameter that is the same in either order of the pair.
func symmetric(name, first, second string, value, lower, upper, scale float64) thermo.Parameter {
	return thermo.Parameter{
		Name: name, Mirror: name, Of: []string{first, second},
		Default: value, Lower: lower, Upper: upper, Scale: scale, Held: true,
	}
}

// state remembers the parameters and temperature of a closed form's tables.
type state struct {
	p []float64
	t float64
}

// update reports whether the tables must be computed again.
func (s *state) update(p []float64, t float64) bool {
	if s.t == t && slices.Equal(s.p, p) {
		return false
	}
	s.p, s.t = append(s.p[:0], p...), t
	return true
}
