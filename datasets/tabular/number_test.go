package tabular

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var numbers = map[string]float64{
	"12": 12, "-0.5": -0.5, "−0,5": -0.5, "– 3.5": -3.5, "+.5": 0.5, "5.": 5, "0,123": 0.123, "1234,567": 1234.567, "１２．５": 12.5,
	"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234": 1234, "1'234.5": 1234.5, "1,234,567": 1234567, "0.123 45": 0.12345,
	"1,5E-03": 0.0015, "1,234e3": 1234, "1.5D-03": 0.0015, "1.5×10⁻³": 0.0015, "1.5 x 10^3": 1500, "2·10-4": 0.0002, "'0.25": 0.25,
}

var notNumbers = []string{"", "-", "abc", "1.2.3", "1,23,4", "12 34", "0.1 0.2", "1e", "1e999", "NaN", "Inf", "0x1p3", "1_000", "(12)", "12a", "<0.1", "1-2", "10³", "2026-01-05", "1,234,5", "\u00ad5"}

func TestParseNumber(t *testing.T) {
	for _, mark := range []Mark{UnknownMark, Point, Comma} {
		for cell, want := range numbers {
			if got, err := ParseNumber(cell, mark); got != want || err != nil {
				t.Errorf("%q with mark %q is %v, %v; want %v", cell, mark, got, err, want)
			}
		}
		for _, cell := range notNumbers {
			if got, err := ParseNumber(cell, mark); !errors.Is(err, ErrNotNumber) {
				t.Errorf("%q is %v, %v", cell, got, err)
			}
		}
	}
}

func TestOnlyTheMarkSettlesThreeDigits(t *testing.T) {
	for cell, want := range map[string][2]float64{"1,234": {1234, 1.234}, "-12.500": {-12.5, -12500}} {
		point, _ := ParseNumber(cell, Point)
		comma, _ := ParseNumber(cell, Comma)
		if _, err := ParseNumber(cell, UnknownMark); [2]float64{point, comma} != want || !errors.Is(err, ErrAmbiguous) {
			t.Errorf("%q is %v, %v and %v", cell, point, comma, err)
		}
	}
}

func TestDetectMarks(t *testing.T) {
	for text, want := range map[string]Mark{ // of the second column
		"0.5;1.234":               Point,
		"0,5;1,234":               Comma,
		"1;1.234":                 Point,
		"1;1,234":                 UnknownMark,
		"0.5;1,234":               UnknownMark,
		"0,5;1.234":               UnknownMark,
		"0.5;1,234\n0.6;987":      Point,
		"0,5;1.234\n0,6;987":      Comma,
		"0,5;1.234\n0,6;1.100,5":  Comma,
		"0,5;1.234\n0,6;0.987":    Point,
		"0.5;1,234\n0.6;0.987":    UnknownMark,
		"0,5;1.234\n0,6;987,5":    UnknownMark,
		"0.5;1,234\n0.6;0.9\n0;0": UnknownMark,
	} {
		lines := strings.Split(text, "\n")
		if got := DetectMarks(splitter{delimiter: ';'}.rows(lines), []int{0, 1})[1]; got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestEveryNumberSurvivesEitherMark(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Float64().Draw(t, "value")
		text := strconv.FormatFloat(want, 'g', -1, 64)
		point, _ := ParseNumber(text, Point)
		comma, _ := ParseNumber(strings.NewReplacer(".", ",", "-", "−").Replace(text), Comma)
		if point != want || comma != want {
			t.Fatalf("%s is %v and %v", text, point, comma)
		}
	})
}

func FuzzParseNumber(f *testing.F) {
	for cell := range numbers {
		f.Add(cell)
	}
	for _, cell := range notNumbers {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		certain, err := ParseNumber(cell, UnknownMark)
		for _, mark := range []Mark{Point, Comma} {
			if got, _ := ParseNumber(cell, mark); math.IsNaN(got) || math.IsInf(got, 0) || (err == nil && got != certain) {
				t.Errorf("%q is %v without a mark and %v with %q", cell, certain, got, mark)
			}
		}
	})
}
