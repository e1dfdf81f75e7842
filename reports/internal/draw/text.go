package draw

import (
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Text is one line whose baseline passes through At.
type Text struct {
	At     Point
	Spans  []Span
	Size   float64
	Colour Colour
	Align  Align
	Angle  float64 // degrees anticlockwise about At
}

// Align says which part of a text is at its point.
type Align int

// The alignments, in halves of the text's width.
const (
	Start Align = iota
	Middle
	End
)

// A Span is a run of text in one style.
type Span struct {
	Text   string
	Italic bool
	Script Script
}

// Script raises or lowers a span.
type Script int

// The scripts.
const (
	Subscript   Script = -1
	Superscript Script = 1
)

// Plain returns s as one upright span.
func Plain(s string) []Span { return []Span{{Text: s}} }

// metrics returns the span's font size and how far its baseline is lowered.
func (s Span) metrics(size float64) (scaled, drop float64) {
	switch s.Script {
	case Subscript:
		return 0.75 * size, 0.25 * size
	case Superscript:
		return 0.75 * size, -0.35 * size
	}
	return size, 0
}

// advances holds the widths, in ems, of Liberation Sans up to the end of the
// Greek block. Arial and Helvetica, which a browser may use instead, have the same.
var advances = sync.OnceValue(func() []float64 {
	face, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is built in
	}
	var buffer sfnt.Buffer
	widths := make([]float64, 0x400)
	for r := range widths {
		// A missing glyph has index 0, whose width serves as well as any.
		glyph, _ := face.GlyphIndex(&buffer, rune(r))
		advance, _ := face.GlyphAdvance(&buffer, glyph, fixed.I(1000), font.HintingNone)
		widths[r] = float64(advance.Round()) / 1000
	}
	return widths
})

func advance(r rune) float64 {
	switch widths := advances(); {
	case int(r) < len(widths):
		return widths[r]
	case r < 0x2e80 && r != '…':
		return 0.6
	}
	return 1 // Chinese and Japanese
}

// Width returns how wide spans are at a font size.
func Width(spans []Span, size float64) float64 {
	width := 0.0
	for _, span := range spans {
		scaled, _ := span.metrics(size)
		for _, r := range span.Text {
			width += scaled * advance(r)
		}
	}
	return width
}

// Shorten cuts s to fit a width, ending it with an ellipsis.
func Shorten(s string, size, width float64) string {
	if Width(Plain(s), size) <= width {
		return s
	}
	used := size * advance('…')
	for i, r := range s {
		if used += size * advance(r); used > width {
			return s[:i] + "…"
		}
	}
	return s
}

// Wrap breaks s at blanks into at most limit lines that fit a width.
func Wrap(s string, size, width float64, limit int) []string {
	var lines []string
	for _, word := range strings.Fields(s) {
		if last := len(lines) - 1; last >= 0 && (len(lines) == limit || Width(Plain(lines[last]+" "+word), size) <= width) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i, line := range lines {
		lines[i] = Shorten(line, size, width)
	}
	return lines
}

// Printable replaces control characters with blanks, and invalid UTF-8 with U+FFFD.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || (r >= 0x7f && r < 0xa0) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}
