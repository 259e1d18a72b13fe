package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

func init() { register(newCertificateCommand) }

type certificateResult struct {
	envelope
	Valid bool `json:"valid"`
	// Status is what a valid certificate proves: optimal, infeasible or range.
	Status    string   `json:"status,omitempty"`
	Sense     string   `json:"sense,omitempty"`
	Objective *rat.Rat `json:"objective,omitempty"`
	Lower     *rat.Rat `json:"lower,omitempty"`
	Upper     *rat.Rat `json:"upper,omitempty"`
	*certificateSize
	Line      int    `json:"line,omitempty"`
	Reason    string `json:"reason,omitempty"`
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
}

type certificateSize struct {
	Variables   int `json:"variables"`
	Integers    int `json:"integers"`
	Constraints int `json:"constraints"`
	Derivations int `json:"derivations"`
}

func newCertificateCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "certificate FILE",
		GroupID: groupCheck,
		Short:   "Check a VIPR certificate, without a solver",
		Long: `Check a proof in the VIPR format, version 1.0 or 1.1, in exact arithmetic and
without a solver. FILE may come from 'protect --certificate' or from another
program; - is standard input.

Exit code 0 means that the proof is valid, 1 that it is not, and 2 that the file
cannot be read as a certificate.`,
		Example: `  workbench protect --n 10 --k 5 --certificate proof.vipr
  workbench certificate proof.vipr`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.certificate(cmd.Context(), args[0]) },
	}
}

func (a *app) certificate(ctx context.Context, path string) error {
	text, err := textfile.ReadFile(ctx, path, a.stdin, textfile.Options{Limit: vipr.MaxBytes})
	if err != nil {
		return err
	}
	claim, err := vipr.Check(ctx, text.Bytes)
	var invalid *vipr.InvalidError
	switch {
	case errors.As(err, &invalid):
		document := reports.Document{Facts: []reports.Fact{
			{Label: "certificate", Value: reports.Text("invalid")},
			{Label: "line", Value: reports.Int(invalid.Line)},
			{Label: "reason", Value: reports.Text(invalid.Reason)},
		}}
		if err := a.emit(document, certificateResult{Line: invalid.Line, Reason: invalid.Reason, Engine: "none"}); err != nil {
			return err
		}
		return errNegative
	case err != nil:
		return fmt.Errorf("%s: %w", textfile.Name(path), err)
	}
	return a.emit(certificateReport(claim))
}

func certificateReport(claim vipr.Claim) (reports.Document, certificateResult) {
	result := certificateResult{Valid: true, Engine: "none", Status: "infeasible", Certified: true,
		certificateSize: &certificateSize{claim.Variables, claim.Integers, claim.Constraints, claim.Derivations}}
	document := reports.Document{Notes: []string{"The proof is about the program that the file states; its names and comments prove nothing."}}
	add := func(label string, value reports.Cell) {
		document.Facts = append(document.Facts, reports.Fact{Label: label, Value: value})
	}
	add("certificate", reports.Text("valid"))
	extreme := "minimum"
	if claim.Maximize {
		extreme = "maximum"
	}
	lower, upper := certificateEnd(claim.Lower), certificateEnd(claim.Upper)
	switch {
	case claim.Infeasible:
		add("proves", reports.Text("infeasible"))
	case lower != nil && upper != nil && lower.Equal(*upper):
		result.Status, result.Objective = "optimal", lower
		add("proves", reports.Text("optimal"))
		add(extreme, reports.Number(*lower))
	default:
		result.Status, result.Certified = "range", false
		add("proves", reports.Text("a range, not an optimum"))
		if lower != nil {
			add(extreme+" at least", reports.Number(*lower))
		}
		if upper != nil {
			add(extreme+" at most", reports.Number(*upper))
		}
	}
	if !claim.Infeasible {
		result.Sense, result.Lower, result.Upper = extreme[:len("min")], lower, upper
	}
	add("variables", reports.Int(claim.Variables))
	add("constraints", reports.Int(claim.Constraints))
	add("derivations", reports.Int(claim.Derivations))
	return document, result
}

func certificateEnd(end *big.Rat) *rat.Rat {
	if end == nil {
		return nil
	}
	return new(rat.FromBig(end))
}
