package tabular

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

// show gives a line of "number:cell|cell" for each row, with # for a comment and ! for a fault.
func show(table *Table) string {
	var lines []string
	for _, row := range table.Rows {
		mark := ":"
		if row.Comment {
			mark = "#"
		} else if row.Fault != "" {
			mark = "!"
		}
		lines = append(lines, fmt.Sprint(row.Line, mark, strings.Join(row.Cells, "|")))
	}
	return strings.Join(lines, " ")
}

var texts = map[string]string{
	"x,h\r\n0.5, 12\r\n\r\n,\r\n":                                   "1:x|h 2:0.5|12",
	"x;h\n0,5;12,3\n":                                               "1:x|h 2:0,5|12,3",
	"x h\n0,5 12,3\n":                                               "1:x|h 2:0,5|12,3",
	"sep=|\nx|h\n1|2\n":                                             "2:x|h 3:1|2",
	"c\tx\n1,4-dioxane\t0.5\n":                                      "1:c|x 2:1,4-dioxane|0.5",
	"x,ref\n0.5,2005 lon 0\n0.6,2005 lon 0\n":                       "1:x|ref 2:0.5|2005 lon 0 3:0.6|2005 lon 0",
	"name,cas\nethyl acetate,141-78-6\n":                            "1:name|cas 2:ethyl acetate|141-78-6",
	"T / K x1 hE (J mol-1)\n298 0.5 12 ± 1\n":                       "1:T / K|x1|hE (J mol-1) 2:298|0.5|12 ± 1",
	"name            x1    h\nethyl acetate   0.5   12\n":           "1:name|x1|h 2:ethyl acetate|0.5|12",
	"x\t\th\n0.5\t12\n":                                             "1:x|h 2:0.5|12",
	"a\tb\tc\n1\t\t3\n1\t2\t\n":                                     "1:a|b|c 2:1||3 3:1|2|",
	"# by me, \"today\nx,h\n#N/A,2\n":                               "1#by me|\"today 2:x|h 3:#N/A|2",
	"a,b\n \"say \"\"hi\"\", ok\" ,=\"1\"\n\"two\nlines\",2\nc,3\n": "1:a|b 2:say \"hi\", ok|1 3:two\nlines|2 5:c|3",
	"a,b\n\"open,1\n\"c\",2\n":                                      "1:a|b 2!\"open|1 3:c|2",
	"a,b,c\n1,2,3\n4,5":                                             "1:a|b|c 2:1|2|3 3!4|5",
}

func TestText(t *testing.T) {
	for text, want := range texts {
		if tables, err := Parse([]byte(text), Options{}); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := show(tables[0]); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestLimitsAndOtherFormats(t *testing.T) {
	for content, want := range map[string]string{
		"a\n" + strings.Repeat("1,", maxLineBytes): "line 2 is over the limit",
		strings.Repeat("\n", maxRows+1):            "over the limit of 5000000 rows",
		"\xd0\xcf\x11\xe0rest":                     "old .xls",
		"%PDF-1.7":                                 "PDF",
		"PK\x03\x04rest":                           "cut short",
		"a,b\n1,\x002\n":                           "line 2 holds a NUL",
	} {
		_, err := Parse([]byte(content), Options{})
		wantError(t, err, want)
	}
}

func TestLoad(t *testing.T) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	fmt.Fprint(zipper, "x,h\n1,2\n")
	zipper.Close()
	path := filepath.Join(t.TempDir(), "named.csv")
	if err := os.WriteFile(path, packed.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if content, err := Load(path); string(content) != "x,h\n1,2\n" {
		t.Errorf("got %q, %v", content, err)
	}
	_, err := gunzip(packed.Bytes(), 7)
	wantError(t, err, "decompressed file is over the limit")
	_, err = gunzip(packed.Bytes()[:packed.Len()-3], 100)
	wantError(t, err, "cut short")
	if err := os.Truncate(path, maxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	_, err = Load(path)
	wantError(t, err, "over the limit of 512 MiB")
}

func FuzzParse(f *testing.F) {
	for text := range texts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tables, _ := Parse([]byte(text), Options{})
		for _, table := range tables {
			for i := 1; i < len(table.Rows); i++ {
				if table.Rows[i].Line <= table.Rows[i-1].Line || len(table.Rows[i].Cells) == 0 {
					t.Fatalf("%q gives %s", text, show(table))
				}
			}
		}
	})
}
