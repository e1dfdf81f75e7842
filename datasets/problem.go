package datasets

import "fmt"

// Severity says what a problem means for the run.
type Severity string

// The severities, mildest first.
const (
	Note     Severity = "note"      // worth knowing; nothing is wrong
	Warning  Severity = "warning"   // a result was given but deserves a look
	SetAside Severity = "set-aside" // data was not used; fails a strict run
	Failed   Severity = "failed"    // a job failed or a check did not hold; exit code 1
)

// A Problem is one row of problems.csv.
type Problem struct {
	Severity Severity
	File     string // empty when it concerns no one file
	Line     int    // 0 when it concerns no one line
	Dataset  string
	System   string
	Reason   string
}

// String gives the place, then the reason.
func (p Problem) String() string {
	place := ""
	switch {
	case p.File != "" && p.Line > 0:
		place = fmt.Sprintf("%s:%d: ", p.File, p.Line)
	case p.File != "":
		place = p.File + ": "
	}
	switch {
	case p.System != "" && p.Dataset != "":
		place += fmt.Sprintf("%s (%s): ", p.System, p.Dataset)
	case p.System+p.Dataset != "":
		place += p.System + p.Dataset + ": "
	}
	return place + p.Reason
}

// Problem returns a problem that concerns the whole set.
func (s *Set) Problem(severity Severity, reason string) Problem {
	p := Problem{Severity: severity, File: s.File, Dataset: s.ID, System: s.System.String(), Reason: reason}
	for i := range s.Points {
		if line := s.Points[i].Line; p.Line == 0 || (line > 0 && line < p.Line) {
			p.Line = line
		}
	}
	return p
}
