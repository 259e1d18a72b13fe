package models_test

import (
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

func BenchmarkModels(b *testing.B) {
	solver := enginetest.Best(b)
	b.Run("no-newcomers", func(b *testing.B) {
		for b.Loop() {
			m, settings := load(b, "no-newcomers n=100 k=30")
			if _, err := m.Solve(b.Context(), solver, settings...); err != nil {
				b.Fatal(err)
			}
		}
	})
	for _, line := range []string{"regenerating n=1000 k=500 d=800", "cooperative n=30 k=20 d=24 t=4", "racks r=8 m=8 k=44"} {
		b.Run(strings.Fields(line)[0], func(b *testing.B) {
			for b.Loop() {
				frontier(b, solver, line)
			}
		})
	}
}
