package datasets

import (
	"slices"
	"strings"
)

// A Substance is a component, or an ASOG group, as a system names it.
type Substance struct {
	ID   string // canonical identity; the only thing to compare
	Name string // what tables show
}

// A System lists the components of a mixture in the order its data gave.
type System []Substance

// String joins the names with " + ".
func (s System) String() string {
	names := make([]string, len(s))
	for i, c := range s {
		names[i] = c.Name
	}
	return strings.Join(names, " + ")
}

// IDs returns the identities in the system's order.
func (s System) IDs() []string {
	ids := make([]string, len(s))
	for i, c := range s {
		ids[i] = c.ID
	}
	return ids
}

// Key is the same for every order of the same components.
func (s System) Key() string {
	ids := s.IDs()
	slices.Sort(ids)
	return strings.Join(ids, "\x00")
}

// Index returns the position of the component with this identity, or -1.
func (s System) Index(id string) int {
	return slices.IndexFunc(s, func(c Substance) bool { return c.ID == id })
}
