// Package export writes binary parameters in the formats of other programs.
package export

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mixfit/mixfit/datasets"
)

// A Table is one model's parameters, with one set for each pair.
type Table struct {
	Model  string // "nrtl", "wilson" or "uniquac"
	Source string
	Pairs  []Pair
}

// A Pair holds a + b/T in both directions: NRTL's tau, Wilson's ln Lambda or
// UNIQUAC's ln tau. Index 0 is the direction 12.
type Pair struct {
	Components [2]datasets.Component
	A, B       [2]float64
	Alpha      float64    // of NRTL
	R, Q       [2]float64 // of UNIQUAC, for each component
	TMin, TMax float64    // K
}

// A Format is another program's parameter file.
type Format struct {
	Models []string // those that it can hold
	// Check says why the format cannot hold a pair exactly, or returns nil.
	Check func(*Pair) error
	// Write needs a table of one of the Models whose pairs pass Check.
	Write func(io.Writer, *Table) error
}

var formats = map[string]Format{
	"thermo":    {[]string{"nrtl", "wilson", "uniquac"}, needCAS, writeThermo},
	"clapeyron": {[]string{"nrtl"}, checkClapeyron, writeClapeyron},
	// ChemSep's Wilson equation takes its constant term from ChemSep's own molar volumes.
	"chemsep": {[]string{"nrtl", "uniquac"}, checkChemSep, writeChemSep},
}

// Names lists the formats.
func Names() []string { return slices.Sorted(maps.Keys(formats)) }

// Named returns a format.
func Named(name string) (Format, error) {
	format, ok := formats[name]
	if !ok {
		return format, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(Names(), ", "))
	}
	return format, nil
}

func needCAS(p *Pair) error {
	var missing []string
	for _, c := range p.Components {
		if c.CAS == "" {
			missing = append(missing, c.Name)
		}
	}
	if missing != nil {
		return errors.New("the format needs the CAS number of " + strings.Join(missing, " and ") + "; give it in a [[component]] table and name that config with --config")
	}
	return nil
}

// decimal writes a number in full and without an exponent, which every reader takes.
func decimal(v float64) string { return strconv.FormatFloat(v+0, 'f', -1, 64) }

func (p *Pair) name() string { return oneLine(p.Components[0].Name + "/" + p.Components[1].Name) }

func (p *Pair) validRange() string {
	if p.TMax-p.TMin < 0.01 {
		return fmt.Sprintf("%.2f K", p.TMin)
	}
	return fmt.Sprintf("%.2f to %.2f K", p.TMin, p.TMax)
}

// oneLine keeps a user's text from starting a record of its own.
func oneLine(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
