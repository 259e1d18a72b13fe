package protect

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const quotedReading = "A printed figure may be rounded or cut off."

// quote is a percentage that the paper prints: the largest or the mean of OP's
// savings against MRB at n = 10.
type quote struct {
	printed       string
	lowerBound    bool // the paper says "over"
	mean          bool
	firstK, lastK int
	quantity      savedQuantity
	relative      bool // to MRB's amount, rather than to the file
}

type savedQuantity struct {
	name string
	of   func(protect.Plan) rat.Rat
}

var (
	savedBandwidth = savedQuantity{"δ", protect.Plan.Bandwidth}
	savedStorage   = savedQuantity{"α_k", func(plan protect.Plan) rat.Rat { return plan.Alpha(plan.System().K()) }}
)

// quotedFigures is the test of a claim that consists of printed percentages.
func quotedFigures(quotes ...quote) audit.Test[quote] {
	evidence := func(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
		table := audit.Table{Title: "The figures, recomputed", Columns: []string{"figure", "claimed", "found", "exactly"}}
		for _, q := range quotes {
			share, _, err := q.recompute(ctx, optima{a, lp.Reduced})
			if err != nil {
				return nil, err
			}
			table.Add(q, audit.Text(q.claimed()), audit.Text(percent(share)), share)
		}
		return []audit.Table{table}, nil
	}
	return onOptima(lp.Reduced, quoteIsRight, audit.Test[quote]{Spaces: audit.Only("n=10, figures quoted", quotes...), Evidence: evidence})
}

func (q quote) statistic() string {
	if q.mean {
		return "mean"
	}
	return "largest"
}

func (q quote) String() string {
	unit := "the file"
	if q.relative {
		unit = "MRB's"
	}
	return fmt.Sprintf("the %s saving in %s for k = %d..%d, as a share of %s", q.statistic(), q.quantity.name, q.firstK, q.lastK, unit)
}

func (q quote) claimed() string {
	if q.lowerBound {
		return "over " + q.printed + "%"
	}
	return q.printed + "%"
}

func percent(share rat.Rat) string { return share.Mul(rat.Int(100)).Decimal(2) + "%" }

// recompute returns the share that the quote speaks of, and the savings it comes from.
func (q quote) recompute(ctx context.Context, best optima) (rat.Rat, audit.Table, error) {
	table := audit.Table{
		Title:   "OP against MRB at n = 10",
		Columns: []string{"k", q.quantity.name + " of MRB", q.quantity.name + " of OP", "saving"},
	}
	var savings []rat.Rat
	var total rat.Rat
	for k := q.firstK; k <= q.lastK; k++ {
		s, err := best.at(ctx, pair{N: EvaluationNodes, K: k})
		if err != nil {
			return rat.Rat{}, table, err
		}
		mrb, op := q.quantity.of(s.MRB), q.quantity.of(s.OP)
		saving := mrb.Sub(op)
		if q.relative {
			saving = saving.Quo(mrb)
		}
		savings = append(savings, saving)
		total = total.Add(saving)
		table.Add(rat.Int(k), mrb, op, saving)
	}
	if q.mean {
		return total.Quo(rat.Int(len(savings))), table, nil
	}
	return slices.MaxFunc(savings, rat.Rat.Cmp), table, nil
}

// matches reports whether the printed figure is the share, rounded or cut off.
func (q quote) matches(share rat.Rat) (bool, error) {
	printed, err := rat.Parse(q.printed)
	excess := share.Mul(rat.Int(100)).Sub(printed)
	if q.lowerBound {
		return excess.Sign() > 0, err
	}
	_, decimals, _ := strings.Cut(q.printed, ".")
	for range decimals {
		excess = excess.Mul(rat.Int(10))
	}
	return excess.Cmp(rat.New(-1, 2)) >= 0 && excess.Cmp(rat.Int(1)) < 0, err
}

func quoteIsRight(ctx context.Context, best optima, q quote) (finding, error) {
	share, savings, err := q.recompute(ctx, best)
	if err != nil {
		return finding{}, err
	}
	example := audit.Counterexample{
		Instance: audit.Instance{N: EvaluationNodes},
		Claimed:  q.claimed(),
		Actual:   fmt.Sprintf("%v = %s", share, percent(share)),
		Summary:  fmt.Sprintf("n=10 k=%d..%d: %s %s, not %s", q.firstK, q.lastK, q.statistic(), percent(share), q.claimed()),
		Tables:   []audit.Table{savings},
		Replay:   fmt.Sprintf("workbench table protect --n 10 --k %d..%d", q.firstK, q.lastK),
	}
	example.Stepf("The figure is %v.", q)
	if q.mean {
		count := len(savings.Rows)
		example.Stepf("The %d savings in the table add up to %v, so their mean is %s.", count, share.Mul(rat.Int(count)), example.Actual)
	}
	matches, err := q.matches(share)
	if err != nil {
		return finding{}, err
	}
	literal, err := q.literally(ctx, best)
	example.Transcriptions = audit.Transcribed(quoteSaying(q.claimed(), share.String(), matches), literal)
	return finding{audit.PassedIf(matches), example}, err
}
