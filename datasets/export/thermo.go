package export

import (
	"encoding/json"
	"io"
)

// thermoFile is what InteractionParameterDB.load_json of the Python package thermo reads.
type thermoFile struct {
	Metadata thermoMetadata         `json:"metadata"`
	Data     map[string]thermoEntry `json:"data"` // by "CASi CASj"
}

type thermoMetadata struct {
	Symmetric  bool               `json:"symmetric"`
	Source     string             `json:"source"`
	TDependent bool               `json:"T dependent"`
	PDependent bool               `json:"P dependent"`
	Components int                `json:"components"`
	Type       string             `json:"type"`
	Keys       []string           `json:"necessary keys"`
	Missing    map[string]float64 `json:"missing"`
}

type thermoEntry struct {
	Name  string   `json:"name"`
	A     float64  `json:"aij"`
	B     float64  `json:"bij"`
	Alpha *float64 `json:"alphaij,omitempty"`
	R     float64  `json:"ri,omitempty"`
	Q     float64  `json:"qi,omitempty"`
	TMin  float64  `json:"Tmin"`
	TMax  float64  `json:"Tmax"`
}

var thermoTypes = map[string]string{"nrtl": "NRTL original T", "wilson": "Wilson original T", "uniquac": "Uniquac original T"}

func writeThermo(w io.Writer, t *Table) error {
	file := thermoFile{
		Metadata: thermoMetadata{
			Source: t.Source, TDependent: true, Components: 2, Type: thermoTypes[t.Model],
			Keys: []string{"aij", "bij"}, Missing: map[string]float64{"aij": 0, "bij": 0},
		},
		Data: map[string]thermoEntry{},
	}
	if t.Model == "nrtl" {
		file.Metadata.Keys = append(file.Metadata.Keys, "alphaij")
		file.Metadata.Missing["alphaij"] = 0.3
	}
	for _, p := range t.Pairs {
		for i := range 2 {
			entry := thermoEntry{Name: p.name(), A: p.A[i], B: p.B[i], R: p.R[i], Q: p.Q[i], TMin: p.TMin, TMax: p.TMax}
			if t.Model == "nrtl" {
				entry.Alpha = &p.Alpha
			}
			file.Data[p.Components[i].CAS+" "+p.Components[1-i].CAS] = entry
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(file)
}
