package lineage

import (
	"slices"
	"testing"

	"github.com/mixfit/mixfit/datasets"
)

func TestMatch(t *testing.T) {
	a, b := datasets.Substance{ID: "a"}, datasets.Substance{ID: "b"}
	entry := func(kelvin float64, name, hash, property string) datasets.Entry {
		return datasets.Entry{
			Model: "nrtl", System: datasets.System{a, b}, T: kelvin, TMin: kelvin, TMax: kelvin, Quality: []datasets.Quality{{Property: property}},
			Provenance: datasets.Provenance{Datasets: []string{name}, Hashes: []string{hash}},
		}
	}
	old := []datasets.Entry{entry(298, "1", "x", "hE"), entry(298, "2", "y", "hE"), entry(308, "3", "z", "hE")}
	reversed := entry(308.1, "new", "new", "hE")
	reversed.System = datasets.System{b, a}
	for name, c := range map[string]struct {
		current []datasets.Entry
		want    []int
	}{
		"renumbered by a new set":   {[]datasets.Entry{entry(298, "1", "new", "hE"), entry(298, "2", "x", "hE"), entry(298, "3", "y", "hE")}, []int{-1, 0, 1}},
		"edited":                    {[]datasets.Entry{entry(298, "2", "new", "hE")}, []int{1}},
		"a name used at another T":  {[]datasets.Entry{entry(318, "3", "new", "hE")}, []int{-1}},
		"replaced, in either order": {[]datasets.Entry{reversed}, []int{2}},
		"another kind of data":      {[]datasets.Entry{entry(308, "new", "new", "P")}, []int{-1}},
	} {
		if got := Match(old, c.current); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
