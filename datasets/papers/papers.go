// Package papers embeds the tables of three papers, as transcribed by a model
// from their scanned text. docs/papers.md gives the citations and known faults.
package papers

import (
	"embed"
	"io/fs"
	"strings"
)

// Prefix marks a file name in a config as one of the embedded tables, as in
// "papers:he_binary.csv".
const Prefix = "papers:"

//go:embed data/*.csv
var data embed.FS

// File returns an embedded table, named with or without the Prefix.
func File(name string) ([]byte, bool) {
	content, err := data.ReadFile("data/" + strings.TrimPrefix(name, Prefix))
	return content, err == nil
}

// Files lists the embedded tables, each with the Prefix.
func Files() []string {
	names, _ := fs.Glob(data, "data/*.csv") // the pattern is valid
	for i, name := range names {
		names[i] = Prefix + strings.TrimPrefix(name, "data/")
	}
	return names
}
