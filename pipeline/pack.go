package pipeline

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"os"
	"path/filepath"
)

// A pack is a file of results that one process appends to. A job then costs
// one write and no new file, and processes that share a cache, even over a
// network, never write to the same file. Each record is
//
//	marker, CRC-32C of the rest, key, length of the result, result
//
// The marker carries the format's version.
const (
	packSuffix   = ".jobs"
	recordMarker = "\xffmixfit1"
	checksumAt   = len(recordMarker)
	keyAt        = checksumAt + 4
	lengthAt     = keyAt + sha256.Size
	resultAt     = lengthAt + 4
	packLimit    = 8 << 20 // bytes; a pack is read whole
)

// A key identifies a job by the program, its kind and its input.
type key [sha256.Size]byte

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// A record is the bytes of one stored result with its header.
type record []byte

func newRecord(id key, result []byte) record {
	r := make(record, resultAt+len(result))
	copy(r, recordMarker)
	copy(r[keyAt:], id[:])
	binary.BigEndian.PutUint32(r[lengthAt:], uint32(len(result)))
	copy(r[resultAt:], result)
	binary.BigEndian.PutUint32(r[checksumAt:], crc32.Checksum(r[keyAt:], castagnoli))
	return r
}

func (r record) key() key       { return key(r[keyAt:lengthAt]) }
func (r record) result() []byte { return r[resultAt:] }

// firstRecord returns the record at the start of data, if it is whole.
func firstRecord(data []byte) (record, bool) {
	if len(data) < resultAt {
		return nil, false
	}
	end := int64(resultAt) + int64(binary.BigEndian.Uint32(data[lengthAt:]))
	if end > int64(len(data)) {
		return nil, false
	}
	return data[:end], crc32.Checksum(data[keyAt:end], castagnoli) == binary.BigEndian.Uint32(data[checksumAt:])
}

// records yields each whole record of a pack with its offset. After damage it
// goes on at the next marker.
func records(pack []byte) iter.Seq2[int, record] {
	return func(yield func(int, record) bool) {
		for offset := 0; ; {
			skip := bytes.Index(pack[offset:], []byte(recordMarker))
			if skip < 0 {
				return
			}
			offset += skip
			r, whole := firstRecord(pack[offset:])
			if !whole {
				offset++
				continue
			}
			if !yield(offset, r) {
				return
			}
			offset += len(r)
		}
	}
}

// A packWriter appends records to new packs whose names start with its prefix.
type packWriter struct {
	dir, prefix string
	file        *os.File
	size        int
}

func (w *packWriter) append(r record) error {
	if w.size > packLimit {
		if err := w.close(); err != nil {
			return err
		}
	}
	if w.file == nil {
		if err := os.MkdirAll(w.dir, 0o777); err != nil {
			return err
		}
		name := filepath.Join(w.dir, w.prefix+"-"+rand.Text()+packSuffix)
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		w.file = file
	}
	w.size += len(r)
	_, err := w.file.Write(r)
	return err
}

func (w *packWriter) close() error {
	file := w.file
	w.file, w.size = nil, 0
	if file == nil {
		return nil
	}
	return file.Close()
}
