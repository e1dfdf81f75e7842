package pipeline

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type files map[string]string

func openFolder(t *testing.T, dir string) *Folder {
	t.Helper()
	folder, err := OpenFolder(t.Context(), dir, func() { t.Fatal("the folder is locked") })
	check(t, err)
	return folder
}

func writing(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func commit(t *testing.T, dir string, outputs files, protected ...string) ([]string, error) {
	t.Helper()
	folder := openFolder(t, dir)
	defer folder.Close()
	for name, content := range outputs {
		check(t, folder.Write(name, writing(content)))
	}
	return folder.Commit(Record{Program: "program"}, protected)
}

func mustCommit(t *testing.T, dir string, outputs files) {
	t.Helper()
	_, err := commit(t, dir, outputs)
	check(t, err)
}

func put(t *testing.T, dir string, all files) {
	t.Helper()
	for name, content := range all {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
}

// wantFiles compares everything in a folder but the record and the lock.
func wantFiles(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == RecordFile || name == lockFile {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(content)
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStaleOutputsGoAndTheUsersFilesStay(t *testing.T) {
	dir := t.TempDir()
	mustCommit(t, dir, files{"a.csv": "1", "tables/stale.csv": "1", "tables/edited.csv": "1", "figures/x.svg": "1"})
	put(t, dir, files{"notes.txt": "mine", "tables/edited.csv": "mine", "b.csv": "mine", "b.csv.bak": "mine too"})
	backups, err := commit(t, dir, files{"a.csv": "2", "b.csv": "2"})
	if err != nil || len(backups) != 1 {
		t.Errorf("got %v, %v", backups, err)
	}
	wantFiles(t, dir, files{"a.csv": "2", "b.csv": "2", "b.csv.bak": "mine too", "b.csv.bak2": "mine", "notes.txt": "mine", "tables/edited.csv": "mine"})
}

func TestNothingIsReplacedUnlessAllCanBe(t *testing.T) {
	dir := t.TempDir()
	mustCommit(t, dir, files{"a.csv": "1", "clean.parquet": "1"})
	put(t, dir, files{"points.csv": "measured", "report.html/x": "mine"})
	for _, c := range []struct{ output, input, want string }{
		{"points.csv", "points.csv", "would replace it"}, {"b.csv", "clean.parquet", "would replace it"},
		{"report.html", "none", "a folder has that name"}, {"points.csv/x.csv", "none", "unchanged"},
	} {
		if _, err := commit(t, dir, files{"a.csv": "2", c.output: "2"}, filepath.Join(dir, c.input)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.output, err)
		}
		wantFiles(t, dir, files{"a.csv": "1", "clean.parquet": "1", "points.csv": "measured", "report.html/x": "mine"})
	}
}

func TestBadOutputNamesAreRefused(t *testing.T) {
	folder := openFolder(t, t.TempDir())
	defer folder.Close()
	check(t, folder.Write("twice.csv", writing("")))
	for _, name := range []string{"twice.csv", "../x", "/x", "", `a\b`, lockFile} {
		if folder.Write(name, writing("")) == nil {
			t.Errorf("%q was accepted", name)
		}
	}
}

func TestTheNextRunCompletesAReplacementThatWasCutShort(t *testing.T) {
	tonight := files{"a.csv": "2", "tables/b.csv": "2"}
	steps := []string{"a.csv", "tables/b.csv", RecordFile}
	for done := range len(steps) + 1 {
		dir, complete := t.TempDir(), t.TempDir()
		mustCommit(t, dir, files{"a.csv": "1", "tables/b.csv": "1", "stale.csv": "1"})
		mustCommit(t, complete, tonight)
		check(t, os.CopyFS(filepath.Join(dir, readyDir), os.DirFS(complete)))
		if done > 0 {
			check(t, os.Remove(filepath.Join(dir, "stale.csv")))
		}
		for _, name := range steps[:done] {
			check(t, os.Rename(filepath.Join(dir, readyDir, name), filepath.Join(dir, name)))
		}
		put(t, dir, files{stagingDir + "/half.csv": "3"})
		check(t, openFolder(t, dir).Close())
		wantFiles(t, dir, tonight)
	}
}

func TestASecondRunWaits(t *testing.T) {
	dir := t.TempDir()
	first := openFolder(t, dir)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := OpenFolder(ctx, dir, cancel); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	second, err := OpenFolder(t.Context(), dir, func() { check(t, first.Close()) })
	check(t, err)
	check(t, second.Close())
}
