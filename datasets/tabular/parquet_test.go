package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
)

func testColumns() []Column {
	return []Column{
		TextColumn("name", func(row int) string { return []string{"éthanol", "", "water"}[row%3] }),
		NumberColumn("value", func(row int) float64 { return []float64{0.1, math.NaN()}[row%2] }),
		IntegerColumn("row", func(row int) int { return row }),
		BoolColumn("odd", func(row int) bool { return row%2 == 1 }),
		NumberColumn("nulls", func(int) float64 { return math.NaN() }),
		TextColumn("blank", func(int) string { return "" }),
	}
}

func TestParquetRoundTrip(t *testing.T) {
	for _, rows := range []int{0, 1, rowGroupRows + 5} {
		var first, second bytes.Buffer
		keyValues := map[string]string{"b": "2", "a": "1", "c": "3"}
		if err := errors.Join(WriteParquet(&first, rows, testColumns(), keyValues), WriteParquet(&second, rows, testColumns(), keyValues)); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(first.Bytes(), second.Bytes()) {
			t.Errorf("%d rows: two writes differ", rows)
		}
		tables, err := Parse(first.Bytes(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(tables[0].Rows) != rows+1 || tables[0].Metadata["b"] != "2" {
			t.Fatalf("got %d rows and %v", len(tables[0].Rows), tables[0].Metadata)
		}
		for i, row := range tables[0].Rows[1:] {
			want := []string{[]string{"éthanol", "", "water"}[i%3], []string{"0.1", ""}[i%2], fmt.Sprint(i), fmt.Sprint(i%2 == 1), "", ""}
			if !slices.Equal(row.Cells, want) || row.Line != i+1 {
				t.Fatalf("row %d is %v, want %q", i, row, want)
			}
		}
	}
}

type fullDisk struct{ room int }

var errFull = errors.New("disk full")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteParquetReportsEveryFailedWrite(t *testing.T) {
	var whole bytes.Buffer
	if err := WriteParquet(&whole, 10, testColumns(), nil); err != nil {
		t.Fatal(err)
	}
	for _, room := range []int{0, 10, whole.Len() / 2, whole.Len() - 1} {
		if err := WriteParquet(&fullDisk{room}, 10, testColumns(), nil); !errors.Is(err, errFull) {
			t.Errorf("room for %d bytes: got %v", room, err)
		}
	}
}
