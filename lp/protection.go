package lp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Protection is program (6) of Zhao et al., with optional costs and budgets:
//
//	minimise    Σ w_s·s(s−1)β_s, and then σ = Σ m·α_m
//	subject to  α_n = 1/n
//	            every cut of c(n,m) ≥ 1        for k ≤ m < n
//	            α_m ≤ α_(m+1) + m·β_(m+1)      for k ≤ m < n
//	            0 ≤ β_s ≤ α_s                  for k < s ≤ n
//
// All amounts, budgets included, are fractions of the file.
type Protection struct {
	System protect.System
	// Weights is w_n, ..., w_(k+1), the cost of each stage's traffic. Nil means all 1.
	Weights []rat.Rat
	// MaxStageTraffic limits every s(s−1)β_s, and MaxStorage limits σ.
	MaxStageTraffic, MaxStorage model.Bound
	// Packets, unless 0, splits the file into that many packets, and makes every α and β
	// a whole number of them. It must be a multiple of n.
	Packets int
}

// Method is a way to solve a Protection. All give the same objective and storage.
type Method string

// The methods.
const (
	// Auto, like the zero Method, picks the fastest that applies.
	Auto Method = "auto"
	// Full hands every cut to the solver, as the paper does.
	Full Method = "full"
	// Stream adds cuts as they are violated, and finds them by scanning all.
	Stream Method = "stream"
	// Reduced adds essential cuts as they are violated.
	Reduced Method = "reduced"
	// Formula uses the closed form and no solver. It takes no weights, budgets or packets.
	Formula Method = "formula"
)

// The size limits. The exact engine has lower ones of its own.
const (
	maxFullCuts        = 3_000_000
	maxReducedFailures = 3000
	maxFormulaFailures = 200_000
	maxPacketFailures  = 60
	maxPackets         = 1_000_000_000
)

func (q Protection) validate() error {
	if q.System == (protect.System{}) {
		return errors.New("the protection problem has no system; make one with protect.New")
	}
	n, failures := q.System.N(), q.System.Failures()
	if q.Weights != nil && len(q.Weights) != failures {
		return fmt.Errorf("%v needs one weight for each stage from s = %d down to %d, which is %d and not %d",
			q.System, n, q.System.K()+1, failures, len(q.Weights))
	}
	for i, weight := range q.Weights {
		if weight.Sign() < 0 {
			return fmt.Errorf("the weight of stage %d is %v; use 0 or more", n-i, weight)
		}
	}
	switch {
	case q.MaxStageTraffic.Value.Sign() < 0 || q.MaxStorage.Value.Sign() < 0:
		return errors.New("a budget is negative; use 0 or more")
	case q.Packets < 0 || q.Packets > maxPackets:
		return fmt.Errorf("a file cannot have %d packets; use %d to %d", q.Packets, n, maxPackets)
	case q.Packets%n != 0:
		below := max(n, q.Packets/n*n)
		return fmt.Errorf("%d packets cannot start evenly spread over %d nodes; use a multiple of %d, such as %d or %d",
			q.Packets, n, n, below, below+n)
	}
	return nil
}

// isPapers reports whether q is the paper's own program, to which the closed form applies.
func (q Protection) isPapers() bool {
	return q.Weights == nil && !q.MaxStageTraffic.Finite && !q.MaxStorage.Finite && q.Packets == 0
}

// Choose returns the method that Solve would use, or why it would refuse. It answers at once.
func (q Protection) Choose(ctx context.Context, method Method) (Method, error) {
	if err := q.validate(); err != nil {
		return "", err
	}
	if method == Auto || method == "" {
		method = q.fastest()
	}
	if q.Packets != 0 {
		if err := q.limitFailures("whole packets", maxPacketFailures, "drop the packets"); err != nil {
			return "", err
		}
	}
	switch method {
	case Full:
		return method, q.limitCuts(ctx, method, maxFullCuts)
	case Stream:
		return method, q.limitCuts(ctx, method, cuts.MaxScanCuts)
	case Reduced:
		return method, q.limitFailures("method reduced", maxReducedFailures, q.remedy())
	case Formula:
		if !q.isPapers() {
			return "", errors.New("no closed form applies with weights, budgets or packets; use method reduced")
		}
		return method, q.limitFailures("method formula", maxFormulaFailures, q.remedy())
	}
	return "", fmt.Errorf("unknown method %q; use auto, full, stream, reduced or formula", method)
}

func (q Protection) fastest() Method {
	if q.isPapers() {
		return Formula
	}
	return Reduced
}

// remedy says what to do about a request that is too large for its method.
func (q Protection) remedy() string {
	switch failures := q.System.Failures(); {
	case failures <= maxReducedFailures && q.isPapers():
		return fmt.Sprintf("use method reduced, which needs at most the %d essential cuts, or method formula", cuts.EssentialCount(q.System))
	case failures <= maxReducedFailures:
		return fmt.Sprintf("use method reduced, which needs at most the %d essential cuts", cuts.EssentialCount(q.System))
	case failures <= maxFormulaFailures && q.isPapers():
		return "use method formula"
	}
	return "use a smaller n or a larger k"
}

func (q Protection) limitFailures(what string, limit int, remedy string) error {
	if failures := q.System.Failures(); failures > limit {
		return fmt.Errorf("%v is %w for %s: n − k is %d, and the limit is %d; %s", q.System, model.ErrTooLarge, what, failures, limit, remedy)
	}
	return nil
}

func (q Protection) limitCuts(ctx context.Context, method Method, limit int64) error {
	const countedAtOnce = 20_000
	// There are at least 2^(n−k) − 1 cuts, which spares counting a vast number exactly.
	count := fmt.Sprintf("more than 2^%d", q.System.Failures())
	if q.System.Failures() <= countedAtOnce {
		exact, err := cuts.Count(ctx, q.System)
		if err != nil || exact.Cmp(big.NewInt(limit)) <= 0 {
			return err
		}
		count = combin.Abridge(exact)
	}
	return fmt.Errorf("%v is %w for method %s: it has %s cuts, and the limit is %d; %s",
		q.System, model.ErrTooLarge, method, count, limit, q.remedy())
}

// Price returns the first objective's coefficient of β_s, for k < s ≤ n.
func (q Protection) Price(s int) rat.Rat {
	if q.Weights == nil {
		return links(s)
	}
	return links(s).Mul(q.Weights[q.System.N()-s])
}

// links counts the transmissions of the stage with s nodes.
func links(s int) rat.Rat { return rat.Int(int64(s) * int64(s-1)) }

// Objective returns a plan's first objective: its traffic, weighted by stage.
func (q Protection) Objective(plan protect.Plan) rat.Rat {
	if q.Weights == nil {
		return plan.Bandwidth()
	}
	return combin.Sum(q.System.K()+1, q.System.N(), func(s int) rat.Rat { return q.Price(s).Mul(plan.Beta(s)) })
}
