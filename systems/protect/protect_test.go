package protect_test

import (
	"fmt"
	"testing"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func TestBadInputIsRefused(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {0, 0}, {-3, -5}, {5, 5}, {5, 0}, {5, 6}, {protect.MaxNodes + 1, 1}} {
		if _, err := protect.New(size[0], size[1]); err == nil {
			t.Errorf("%v was accepted", size)
		}
	}
	system, _ := protect.New(2, 1)
	one, minus := rat.Int(1), rat.Int(-1)
	for _, amounts := range [][2][]rat.Rat{{{one}, {one}}, {{one, one}, nil}, {{one, minus}, {one}}, {{one, one}, {minus}}} {
		if _, err := protect.NewPlan(system, amounts[0], amounts[1]); err == nil {
			t.Errorf("%v was accepted", amounts)
		}
	}
}

func TestStrategies(t *testing.T) {
	for n := 2; n <= 24; n++ {
		for k := 1; k < n; k++ {
			system, _ := protect.New(n, k)
			op, ms, mrb := protect.ClosedForm(system), protect.MinimumStorage(system), protect.MinimumRepairBandwidth(system)
			for _, plan := range []protect.Plan{op, ms, mrb} {
				if err := plan.CheckAmounts(); err != nil || plan.Bandwidth().Cmp(protect.ClosedFormBandwidth(system)) < 0 {
					t.Errorf("%v: a strategy beats the optimum or is invalid (%v)", system, err)
				}
			}
			if !op.Bandwidth().Equal(protect.ClosedFormBandwidth(system)) || k == 1 && !op.Equal(mrb) || op.Equal(ms) != (k == n-1) {
				t.Errorf("%v: the closed form's plan is wrong", system)
			}
			if !ms.Bandwidth().Equal(rat.Int(n-k)) || !ms.Storage().Equal(rat.Int(n-k+1)) {
				t.Errorf("%v: MS costs %v and %v", system, ms.Bandwidth(), ms.Storage())
			}
		}
	}
}

// The paper's savings of 10.3% and 17% of the file are at n = 10, k = 6.
func Example() {
	system, _ := protect.New(10, 6)
	optimum, myopic := protect.ClosedForm(system).Bandwidth(), protect.MinimumRepairBandwidth(system).Bandwidth()
	saving := myopic.Sub(optimum)
	fmt.Println(optimum, saving.Decimal(2), saving.Quo(myopic).Decimal(3))
	// Output: 3/2 0.17 0.103
}
