package view

import "github.com/dss-workbench/workbench/rat"

// FlowEdge is an edge of a flow graph in JSON. It has null for an unlimited capacity.
type FlowEdge struct {
	From     string   `json:"from"`
	To       string   `json:"to"`
	Capacity *rat.Rat `json:"capacity"`
	Flow     rat.Rat  `json:"flow"`
	InCut    bool     `json:"in_cut"`
}
