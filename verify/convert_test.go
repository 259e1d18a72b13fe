package verify

import (
	"encoding/json"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

func TestTheLibraryGivesTheJSONOfTheCommands(t *testing.T) {
	same := func(public, internal any) {
		got, _ := json.Marshal(public)
		want, err := json.Marshal(internal)
		if err != nil || string(got) != string(want) {
			t.Errorf("got %s, want %s (%v)", got, want, err)
		}
	}
	options := audit.Options{Solver: exact.New(), N: []int{5, 7}}
	selected, _ := claims.Select("twolayer.theorem1", "twolayer.theorem3", "regen.corners")
	results, err := audit.New(options).Run(t.Context(), selected...)
	if err != nil {
		t.Fatal(err)
	}
	same(convert(results, publicResult), results)

	question := audit.Question{System: "twolayer", Claim: "exact == 2", Where: "k != 1"}
	answer, err := audit.Check(t.Context(), twolayer.System.Subject, question, options)
	if err != nil {
		t.Fatal(err)
	}
	same(publicAnswer(answer), answer)
}

func TestTablesKeepTheirNumbers(t *testing.T) {
	selected, _ := Select("protect.storage-mean-range")
	results, err := Audit(t.Context(), selected, Options{Solver: exact.New(), Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	table := results[0].Evidence[0]
	share, isNumber := table.Number(0, 3)
	if !isNumber || share.String() != table.Rows[0][3] || share.Mul(rat.Int(100)).Decimal(1) != "11.4" {
		t.Errorf("got %v, %v for the cell %q", share, isNumber, table.Rows[0][3])
	}
	if _, isNumber := table.Number(0, 1); isNumber {
		t.Errorf("the cell %q is text", table.Rows[0][1])
	}
}
