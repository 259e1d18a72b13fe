package main

import "testing"

// Running the edits takes too long for every change, but a list that no longer fits the code should show at once.
func TestEveryEditStillApplies(t *testing.T) {
	mutants, err := readMutants("../..")
	if err != nil || len(mutants) == 0 {
		t.Fatal("no edits: ", err)
	}
	for _, m := range mutants {
		if _, err := m.apply("../.."); err != nil {
			t.Errorf("%s: %v", m.name(), err)
		}
	}
}
