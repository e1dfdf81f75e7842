package pipeline

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

// The names of a cache's files. Nothing else in its folder is ever touched.
var (
	packName  = regexp.MustCompile(`^([0-9a-f]{16})-[A-Z2-7]+\.jobs$`)
	usageName = regexp.MustCompile(`^[0-9a-f]{16}\.used$`)
)

// RecordUse notes that the latest run of a folder needs the results read or
// stored so far, and no longer those of its earlier runs.
func (c *Cache) RecordUse(folder string) error {
	var keys []byte
	c.mu.Lock()
	for _, s := range c.shelves {
		s.mu.Lock()
		for _, id := range s.used {
			keys = append(keys, id[:]...)
		}
		s.mu.Unlock()
	}
	c.mu.Unlock()
	// Relative to the cache, so that a folder moved with its cache is still itself.
	from, errFrom := filepath.Abs(c.dir)
	owner, errOwner := filepath.Abs(folder)
	if err := cmp.Or(errFrom, errOwner, os.MkdirAll(c.dir, 0o777)); err != nil {
		return err
	}
	if relative, err := filepath.Rel(from, owner); err == nil {
		owner = relative
	}
	sum := sha256.Sum256([]byte(owner))
	return ReplaceFile(filepath.Join(c.dir, hex.EncodeToString(sum[:8])+".used"), keys)
}

// Pruned says what Prune did.
type Pruned struct {
	Kept, Removed           int // results
	BytesBefore, BytesAfter int64
}

// Prune removes from a cache all but the results used by the latest run of each
// folder, leaving out runs that ended before the given time. It is safe beside
// a run, which at worst computes a result again.
func Prune(dir string, since time.Time) (Pruned, error) {
	files, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return Pruned{}, nil
	} else if err != nil {
		return Pruned{}, err
	}
	wanted, err := usedKeys(dir, files, since)
	if err != nil {
		return Pruned{}, err
	}
	var pruned Pruned
	shelves := map[string][]string{}
	for _, file := range files {
		if match := packName.FindStringSubmatch(file.Name()); match != nil {
			shelves[match[1]] = append(shelves[match[1]], filepath.Join(dir, file.Name()))
		}
	}
	for prefix, packs := range shelves {
		if err := pruned.repack(&packWriter{dir: dir, prefix: prefix}, packs, wanted); err != nil {
			return pruned, err
		}
	}
	return pruned, nil
}

// usedKeys reads the records of use, and deletes those that are too old.
func usedKeys(dir string, files []fs.DirEntry, since time.Time) (map[key]bool, error) {
	wanted := map[key]bool{}
	for _, file := range files {
		if !usageName.MatchString(file.Name()) {
			continue
		}
		path := filepath.Join(dir, file.Name())
		info, err := file.Info()
		if err != nil {
			return nil, err
		}
		if info.ModTime().Before(since) {
			if err := os.Remove(path); err != nil {
				return nil, err
			}
			continue
		}
		keys, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for id := range slices.Chunk(keys, sha256.Size) {
			if len(id) == sha256.Size {
				wanted[key(id)] = true
			}
		}
	}
	return wanted, nil
}

// repack copies the wanted results, once each, and only then deletes the old packs.
func (p *Pruned) repack(w *packWriter, packs []string, wanted map[key]bool) error {
	defer w.close() //nolint:errcheck // checked below unless an error came first
	for _, path := range packs {
		pack, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		p.BytesBefore += int64(len(pack))
		for _, r := range records(pack) {
			if !wanted[r.key()] {
				p.Removed++
				continue
			}
			delete(wanted, r.key())
			p.Kept++
			p.BytesAfter += int64(len(r))
			if err := w.append(r); err != nil {
				return err
			}
		}
	}
	err := w.close()
	for _, path := range packs {
		if err == nil {
			err = os.Remove(path)
		}
	}
	return err
}
