package lp_test

import (
	"fmt"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
)

func BenchmarkProtection(b *testing.B) {
	solver := enginetest.Best(b)
	for _, size := range []struct {
		method lp.Method
		n, k   int
	}{{lp.Full, 16, 8}, {lp.Stream, 20, 10}, {lp.Reduced, 10, 4}, {lp.Reduced, 1000, 300}, {lp.Formula, 100_000, 30_000}} {
		b.Run(fmt.Sprintf("%s/n=%d", size.method, size.n), func(b *testing.B) {
			q := protection(b, size.n, size.k)
			for b.Loop() {
				solve(b, solver, q, size.method)
			}
		})
	}
}
