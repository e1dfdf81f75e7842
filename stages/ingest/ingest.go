// Package ingest reads measurement files into data sets.
package ingest

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/datasets"
	"github.com/mixfit/mixfit/datasets/papers"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Run reads the stage's files.
func Run(_ context.Context, env *stage.Env, settings *configs.Ingest) (*stage.Output, error) {
	out := &stage.Output{}
	used := map[string]int{}
	for _, name := range settings.Files {
		content, embedded := papers.File(name)
		if !embedded || !strings.HasPrefix(name, papers.Prefix) {
			var err error
			if content, err = os.ReadFile(env.Config.Path(name)); err != nil {
				return nil, err
			}
			out.Inputs = append(out.Inputs, env.Config.Path(name))
		}
		rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
		if err != nil || len(rows) < 2 {
			return nil, fmt.Errorf("%s: not a table: %w", name, err)
		}
		sets := map[string]*datasets.Set{}
		for i, row := range rows[1:] {
			cell := func(column string) string {
				if at := slices.Index(rows[0], column); at >= 0 {
					return row[at]
				}
				return ""
			}
			number := func(column string) float64 {
				v, _ := strconv.ParseFloat(cell(column), 64)
				return v
			}
			if cell("phases") != "" && cell("phases") != "Liquid" {
				continue
			}
			p := datasets.Point{T: number("T_K"), P: 1000 * number("P_kPa"), Value: number("hE_J_mol"), Line: i + 2}
			var names []string
			for k := 1; cell(fmt.Sprint("component", k)) != ""; k++ {
				names = append(names, cell(fmt.Sprint("component", k)))
			}
			rest := 1.0
			for k := 1; k < len(names); k++ {
				p.X = append(p.X, number(fmt.Sprint("x", k)))
				rest -= p.X[k-1]
			}
			p.X = append(p.X, max(rest, 0))
			key := fmt.Sprint(cell("doi"), cell("dataset"), names, p.T, p.P)
			if sets[key] == nil {
				id := strings.TrimSpace(cell("doi") + " " + cell("dataset"))
				if used[id]++; used[id] > 1 || id == "" {
					id += fmt.Sprint("#", used[id])
				}
				sets[key] = &datasets.Set{ID: id, Kind: datasets.Enthalpy, System: env.Components.System(names...), Source: cell("doi"), Isothermal: true, File: name}
				out.Sets = append(out.Sets, sets[key])
			}
			sets[key].Points = append(sets[key].Points, p)
		}
	}
	return out, nil
}
