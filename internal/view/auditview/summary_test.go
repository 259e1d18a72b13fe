package auditview

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

func TestEveryFindingAtOnceFitsOneScreen(t *testing.T) {
	var a Audit
	for _, claim := range claims.All() {
		result := audit.Result{Claim: claim, Verdict: audit.Holds}
		if slices.ContainsFunc(claims.Findings(), func(f audit.Finding) bool { return slices.Contains(f.Claims, claim.ID) }) {
			result.Verdict = audit.Refuted
		}
		a.Results = append(a.Results, result)
	}
	var screen strings.Builder
	if err := a.View(reports.Terminal, Summary, false).Write(&screen, io.Discard, view.Style{}); err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(screen.String()))
	if len(lines) > 48 || slices.ContainsFunc(lines, func(line string) bool { return len([]rune(line)) > 80+1 }) {
		t.Errorf("%d lines:\n%s", len(lines), &screen)
	}
	for _, f := range claims.Findings() {
		selected, err := claims.Select(f.ID)
		if err != nil || len(selected) != len(f.Claims) || DetailFor([]string{f.ID}, selected) != Explanations || !strings.Contains(screen.String(), "workbench verify "+f.ID) {
			t.Errorf("%s is not shown, or its command does not explain its claims: %v", f.ID, err)
		}
	}
}
