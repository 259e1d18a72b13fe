package main

import (
	"io"

	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

// These serve the commands that do not yet hand a view.Result to show.

const formatJSON = view.JSON

type (
	envelope   = view.Envelope
	jsonResult = view.Object
)

func (a *app) emit(document reports.Document, result jsonResult) error {
	return a.show(view.Result{Document: document, JSON: result})
}

func encodeJSON(w io.Writer, result jsonResult) error { return view.WriteJSON(w, result) }
