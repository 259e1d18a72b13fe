// Package slurmview says what was submitted to Slurm.
package slurmview

import (
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/view"
)

// Receipt names the jobs of a submission, and where their files go.
type Receipt struct {
	view.Envelope
	ArrayJob string `json:"array_job"`
	MergeJob string `json:"merge_job"`
	Cluster  string `json:"cluster,omitempty"`
	Shards   int    `json:"shards"`
	State    string `json:"state"`
	Logs     string `json:"logs"`
	Result   string `json:"result"`
}

// Write writes plain lines in every format but JSON, as the format is meant for the jobs' result.
func (r Receipt) Write(w io.Writer, format view.Format) error {
	if format == view.JSON {
		return view.WriteJSON(w, r)
	}
	place := ""
	if r.Cluster != "" {
		place = " on cluster " + escape.Terminal(r.Cluster)
	}
	_, err := fmt.Fprintf(w, "Submitted job array %s and merge job %s%s.\nResult: %s\nLogs:   %s\n",
		r.ArrayJob, r.MergeJob, place, escape.Terminal(r.Result), escape.Terminal(r.Logs))
	return err
}
