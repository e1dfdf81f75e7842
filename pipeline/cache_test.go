package pipeline

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestDamageAnywhereCostsOnlyTheResultsItTouches(t *testing.T) {
	source := t.TempDir()
	mapCached(t, source, Settings{}, numbers(3), square)
	packs, _ := filepath.Glob(filepath.Join(source, "*"+packSuffix))
	whole, err := os.ReadFile(packs[0])
	check(t, err)
	for at := 0; at < len(whole); at += 3 {
		flipped := slices.Clone(whole)
		flipped[at] ^= 0x10
		for _, c := range []struct {
			content []byte
			lost    int
		}{{flipped, 1}, {whole[:at], 3 - at/(len(whole)/3)}} {
			dir := t.TempDir()
			check(t, os.WriteFile(filepath.Join(dir, filepath.Base(packs[0])), c.content, 0o666))
			results, counts := mapCached(t, dir, Settings{}, numbers(3), square)
			wantSquares(t, results, 3)
			if _, again := mapCached(t, dir, Settings{}, numbers(3), square); counts.Computed != c.lost || again.Computed != 0 {
				t.Fatalf("damage at byte %d: computed %d and then %d, want %d and 0", at, counts.Computed, again.Computed, c.lost)
			}
		}
	}
}

func TestACacheOfManyRunsIsRead(t *testing.T) {
	dir := t.TempDir()
	for n := range openPacks + 3 {
		if _, counts := mapCached(t, dir, Settings{Workers: 2}, numbers(n+1), square); counts.Computed != 1 {
			t.Fatalf("run %d: %+v", n, counts)
		}
	}
}

func TestAnUnwritableCacheStillGivesResults(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(file, nil, 0o666))
	pool := NewPool(Settings{Cache: OpenCache(file, program)})
	results, err := Map(t.Context(), pool.Runner(""), "kind", numbers(3), square)
	check(t, err)
	wantSquares(t, results, 3)
	if pool.Cache.Close() == nil {
		t.Error("the failed write was not reported")
	}
}

func TestPruneKeepsWhatEachFoldersLatestRunUsed(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "notes.jobs")
	check(t, os.WriteFile(mine, nil, 0o666))
	mapCached(t, dir, Settings{}, numbers(10), square)
	mapCached(t, dir, Settings{}, numbers(4), square)
	other := NewPool(Settings{Cache: OpenCache(dir, program)})
	_, err := Map(t.Context(), other.Runner(""), "kind", []int{9}, square)
	check(t, err)
	check(t, other.Cache.Close())
	check(t, other.Cache.RecordUse("another folder"))

	pruned, err := Prune(dir, time.Time{})
	if err != nil || pruned.Kept != 5 || pruned.Removed != 5 || pruned.BytesAfter >= pruned.BytesBefore {
		t.Errorf("got %+v, %v", pruned, err)
	}
	if _, counts := mapCached(t, dir, Settings{}, []int{0, 1, 2, 3, 4, 9}, square); counts != (Counts{Computed: 1, Cached: 5}) {
		t.Errorf("got %+v", counts)
	}
	_, err = Prune(dir, time.Now().Add(time.Hour))
	check(t, err)
	if left, _ := filepath.Glob(filepath.Join(dir, "*")); !slices.Equal(left, []string{mine}) {
		t.Errorf("left %v, want only the user's file", left)
	}
}
