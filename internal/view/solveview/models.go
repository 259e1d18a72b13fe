package solveview

import (
	"io"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

type modelsJSON struct {
	view.Envelope
	Models []modelJSON `json:"models"`
}

type modelJSON struct {
	Name       string                 `json:"name"`
	Summary    string                 `json:"summary"`
	Parameters []string               `json:"parameters"`
	Defaults   ordered.Object[string] `json:"defaults"`
	Source     string                 `json:"source,omitempty"`
}

// Models lists model files.
func Models(files []*modelfile.File) view.Result {
	result := &modelsJSON{}
	table := reports.Table{Columns: []string{"model", "parameters", "summary"}}
	for _, f := range files {
		entry := modelJSON{Name: f.Name, Summary: f.Summary, Parameters: []string{}}
		var usage []string
		for _, p := range f.Parameters {
			entry.Parameters = append(entry.Parameters, p.Name)
			if p.Default == "" {
				usage = append(usage, p.Name)
			} else {
				entry.Defaults, usage = append(entry.Defaults, ordered.Member[string]{Key: p.Name, Value: p.Default}), append(usage, "["+p.Name+"]")
			}
		}
		result.Models = append(result.Models, entry)
		table.Add(reports.Text(f.Name), reports.Text(strings.Join(usage, " ")), reports.Text(f.Summary))
	}
	r := view.Result{JSON: result}
	r.Table(table)
	r.Notef("Parameters in brackets have a default. 'workbench models NAME > mine.star' gives a file to start from.")
	return r
}

// Model is one model's source, which the terminal gets as it is.
func Model(f *modelfile.File) view.Result {
	r := Models([]*modelfile.File{f})
	r.JSON.(*modelsJSON).Models[0].Source = f.Text()
	r.Own = map[view.Format]func(io.Writer) error{reports.Terminal: func(w io.Writer) error {
		_, err := io.WriteString(w, f.Text())
		return err
	}}
	return r
}
