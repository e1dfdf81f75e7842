package liquid

import "github.com/mixfit/mixfit/internal/thermo"

// The thesis writes NRTL's tau = (C + D (T - 273.15)) / RT, which is a + b/T in other letters.
const iceT = 273.15

// FromThesis returns the a and b of a C and D.
func FromThesis(c, d float64) (a, b float64) { return d / thermo.R, (c - iceT*d) / thermo.R }

// ToThesis returns the C and D of an a and b.
func ToThesis(a, b float64) (c, d float64) { return thermo.R * (b + iceT*a), thermo.R * a }

// ThesisName returns the name and unit that stand in place of an NRTL
// parameter in the thesis's form: D12 for a12, C12 for b12. Others keep theirs.
func ThesisName(name string) (thesis, unit string) {
	switch name {
	case "a12", "a21":
		return "D" + name[1:], "J/(mol K)"
	case "b12", "b21":
		return "C" + name[1:], "J/mol"
	}
	return name, ""
}
