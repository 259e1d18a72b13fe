// Package ilp states the scheduling and design problems as integer programs and solves them.
//
// A formulation takes only a system's raw data, never its algorithms or derived matrices,
// so that its answers are an independent check on them.
package ilp
