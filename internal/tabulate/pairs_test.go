package tabulate

import (
	"errors"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func TestRanges(t *testing.T) {
	expect.Printed(t, "[(2, 1) (3, 1) (3, 2)]", expect.Must(Ranges{N: []int{0, 1, 2, 3}}.Pairs()))
	expect.Printed(t, "[(4, 3) (6, 3) (6, 5)]", expect.Must(Ranges{N: []int{3, 4, 6}, K: []int{0, 3, 5}}.Pairs()))
	expect.Printed(t, "[(2, 1) (5, 3) (5, 4)]", expect.Must(Ranges{N: []int{2, 5}, Failures: []int{1, 2}}.Pairs()))
	expect.Printed(t, "[(2, 1) (7, 2)]", expect.Must(Growth{N: []int{1, 2, 7}, Rate: rat.New(1, 3)}.Pairs()))
	if _, err := (Ranges{N: []int{1_000_000_000}}).Pairs(); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("a billion rows: %v", err)
	}
	if _, err := (Ranges{N: []int{3}, K: []int{3}}).Pairs(); err == nil {
		t.Error("an empty selection was accepted")
	}
}
