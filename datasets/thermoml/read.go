// Package thermoml reads excess enthalpies, phase equilibria and activity
// coefficients from files in IUPAC's ThermoML format.
package thermoml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mixfit/mixfit/datasets"
)

// ErrNotThermoML is the error for a file whose root element is not DataReport.
var ErrNotThermoML = errors.New("not a ThermoML file: it does not start with a DataReport element")

// A reader holds what has been read of one file.
type reader struct {
	*stream
	file      string
	registry  *datasets.Registry
	citation  citation
	compounds map[string]*substance // by each key of their reference
	identity  map[string]string     // the InChIKey of each ID given out
	blocks    []*block              // those that are used
	seen      int                   // blocks, used or not
	omissions
}

// Read returns one set for each data block, in the file's order. Blocks that
// give different quantities of the same equilibria become one set. The
// problems count every value that is not used. An error means that the file
// as a whole cannot be read; it gives the line, but not the file.
func Read(r io.Reader, file string, components *datasets.Registry) ([]*datasets.Set, []datasets.Problem, error) {
	in := &reader{stream: newStream(r), file: file, registry: components,
		compounds: map[string]*substance{}, identity: map[string]string{}}
	if err := in.document(); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, nil, fmt.Errorf("line %d: broken XML: %s", syntax.Line, syntax.Msg)
		}
		return nil, nil, fmt.Errorf("line %d: %w", in.line(), err)
	}
	joinBlocks(in.blocks)
	var sets []*datasets.Set
	for _, b := range in.blocks {
		if set := in.set(b); len(set.Points) > 0 {
			sets = append(sets, set)
		}
	}
	return sets, in.problems(file), nil
}

func (r *reader) document() error {
	reports := 0
	err := r.children(func(root *xml.StartElement) error {
		if reports++; root.Name.Local != "DataReport" {
			return ErrNotThermoML
		}
		if reports > 1 {
			return errors.New("a second DataReport starts here; keep each in a file of its own")
		}
		return r.children(r.section)
	})
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case reports == 0:
		return ErrNotThermoML
	}
	return nil
}

func (r *reader) section(start *xml.StartElement) error {
	switch start.Name.Local {
	case "Citation":
		return r.DecodeElement(&r.citation, start)
	case "Compound":
		var c compound
		if err := r.DecodeElement(&c, start); err != nil {
			return err
		}
		s := r.identify(&c)
		for _, key := range c.keys() {
			r.compounds[key] = s
		}
		return nil
	case "PureOrMixtureData":
		return r.block()
	case "ReactionData":
		line := r.line()
		return r.children(func(child *xml.StartElement) error {
			if child.Name.Local == "NumValues" {
				r.omit(omission{severity: datasets.Note, reason: "reactions are not modelled"}, line)
			}
			return r.skip()
		})
	}
	return r.skip()
}

func (r *reader) block() error {
	if r.seen++; r.seen > maxBlocks {
		return fmt.Errorf("there are more data blocks than the limit of %d", maxBlocks)
	}
	var h header
	var b *block
	line := r.line()
	err := r.children(func(child *xml.StartElement) error {
		if child.Name.Local != "NumValues" {
			if b != nil && child.Name.Local != "Equation" {
				return fmt.Errorf("%s stands after the values that it describes", child.Name.Local)
			}
			return r.headerElement(&h, child)
		}
		if b == nil {
			b = r.plan(&h)
		}
		var values numValues
		line := r.line()
		if err := r.DecodeElement(&values, child); err != nil {
			return err
		}
		r.addRow(b, &values, line)
		return nil
	})
	switch {
	case b == nil:
		r.omit(omission{severity: datasets.Note, unit: "data block", reason: "the file gives no values"}, line)
	case len(b.rows) > 0:
		r.blocks = append(r.blocks, b)
	}
	return err
}

func (r *reader) headerElement(h *header, start *xml.StartElement) error {
	switch start.Name.Local {
	case "nPureOrMixtureDataNumber":
		return r.DecodeElement(&h.number, start)
	case "Component":
		return appendElement(r.stream, start, &h.components, maxComponents)
	case "AuxiliarySubstance":
		return appendElement(r.stream, start, &h.auxiliaries, maxComponents)
	case "PhaseID":
		return appendElement(r.stream, start, &h.phases, maxComponents)
	case "Property":
		return appendElement(r.stream, start, &h.properties, maxQuantities)
	case "Variable":
		return appendElement(r.stream, start, &h.variables, maxQuantities)
	case "Constraint":
		return appendElement(r.stream, start, &h.constraints, maxQuantities)
	}
	return r.skip()
}

// blockID is the DOI, or else the file's name, with the block's number.
func (r *reader) blockID(h *header) string {
	name, _, _ := strings.Cut(filepath.Base(r.file), ".xml")
	return cmp.Or(trim(r.citation.DOI), name) + "#" + cmp.Or(trim(h.number), strconv.Itoa(r.seen))
}

// An omission is one reason for not using values.
type omission struct {
	severity        datasets.Severity
	dataset, system string // empty when it is counted over the whole file
	unit            string // what is counted; "value" when empty
	reason          string
}

// omissions counts what is not used, so that a file gives one problem for each reason.
type omissions struct {
	tallies map[omission]*tally
	order   []omission
}

type tally struct{ firstLine, count int }

func (o *omissions) omit(why omission, line int) {
	if o.tallies == nil {
		o.tallies = map[omission]*tally{}
	}
	if o.tallies[why] == nil {
		o.tallies[why] = &tally{firstLine: line}
		o.order = append(o.order, why)
	}
	o.tallies[why].count++
}

func (o *omissions) problems(file string) []datasets.Problem {
	var all []datasets.Problem
	for _, why := range o.order {
		t, unit := o.tallies[why], cmp.Or(why.unit, "value")
		if t.count > 1 {
			unit += "s"
		}
		all = append(all, datasets.Problem{
			Severity: why.severity, File: file, Line: t.firstLine, Dataset: why.dataset, System: why.system,
			Reason: fmt.Sprintf("%d %s not used: %s", t.count, unit, why.reason),
		})
	}
	slices.SortStableFunc(all, func(a, b datasets.Problem) int { return cmp.Compare(a.Line, b.Line) })
	return all
}
