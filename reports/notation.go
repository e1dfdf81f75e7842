package reports

import (
	"regexp"
	"strings"

	"github.com/mixfit/mixfit/reports/internal/draw"
)

// symbols matches an excess property, an indexed quantity with an optional
// liquid phase, or a symbol on its own.
var symbols = regexp.MustCompile(`\b(?:([hg])E|(x|y|gamma)([0-9]|A|B)(?:_([ab]))?|(RT|[TPqxy]|gamma|sigma|alpha))\b`)

var spelledOut = strings.NewReplacer("ln_gamma", "ln gamma", "free_OH", "free OH", "sqrt ", "√ ")

var greek = map[string]string{"gamma": "γ", "sigma": "σ", "alpha": "α"}

// typeset splits a label such as "hE/(x1 x2)" into upright and italic runs with their scripts.
func typeset(label string) []draw.Span {
	label = spelledOut.Replace(label)
	var spans []draw.Span
	add := func(span draw.Span) {
		if span.Text != "" {
			spans = append(spans, span)
		}
	}
	done := 0
	for _, at := range symbols.FindAllStringIndex(label, -1) {
		add(draw.Span{Text: label[done:at[0]]})
		done = at[1]
		part := symbols.FindStringSubmatch(label[at[0]:at[1]])
		letter := part[1] + part[2] + part[5]
		if g, ok := greek[letter]; ok {
			letter = g
		}
		add(draw.Span{Text: letter, Italic: true})
		add(draw.Span{Text: part[3], Script: draw.Subscript})
		add(draw.Span{Text: part[4], Script: draw.Superscript})
		if part[1] != "" {
			add(draw.Span{Text: "E", Script: draw.Superscript})
		}
	}
	add(draw.Span{Text: label[done:]})
	return spans
}

// withMinus sets a number with true minus signs.
func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }
