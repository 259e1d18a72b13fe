package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/combin"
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

	bandwidthQuotes = []quote{
		{printed: "10.3", firstK: 1, lastK: 9, quantity: savedBandwidth, relative: true},
		{printed: "17", firstK: 3, lastK: 8, quantity: savedBandwidth},
		{printed: "12", firstK: 3, lastK: 8, quantity: savedBandwidth, mean: true, lowerBound: true},
	}
	storageQuotes = []quote{
		{printed: "44", firstK: 1, lastK: 9, quantity: savedStorage, relative: true},
		{printed: "16.6", firstK: 2, lastK: 9, quantity: savedStorage},
	}
)

func meanStorageQuote(printed string, firstK int) quote {
	return quote{printed: printed, firstK: firstK, lastK: 9, quantity: savedStorage, mean: true}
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
func (q quote) recompute(best optima) (rat.Rat, Table, error) {
	table := Table{Title: "OP against MRB at n = 10", Columns: []string{"k", q.quantity.name + " of MRB", q.quantity.name + " of OP", "saving"}}
	var savings []rat.Rat
	for k := q.firstK; k <= q.lastK; k++ {
		s, err := best.strategies(pair{10, k})
		if err != nil {
			return rat.Rat{}, table, err
		}
		mrb, op := q.quantity.of(s.mrb), q.quantity.of(s.op)
		saving := mrb.Sub(op)
		if q.relative {
			saving = saving.Quo(mrb)
		}
		savings = append(savings, saving)
		table.add(k, mrb, op, saving)
	}
	if !q.mean {
		return slices.MaxFunc(savings, rat.Rat.Cmp), table, nil
	}
	return combin.Sum(0, len(savings)-1, func(i int) rat.Rat { return savings[i] }).Quo(rat.Int(len(savings))), table, nil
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

func judgeQuote(_ context.Context, best optima, q quote) (outcome, Counterexample, error) {
	share, savings, err := q.recompute(best)
	if err != nil {
		return outside, Counterexample{}, err
	}
	c := Counterexample{
		Instance: Instance{N: 10},
		Claimed:  q.claimed(),
		Actual:   fmt.Sprintf("%v = %s", share, percent(share)),
		Summary:  fmt.Sprintf("n=10 k=%d..%d: %s %s, not %s", q.firstK, q.lastK, q.statistic(), percent(share), q.claimed()),
		Tables:   []Table{savings},
		Replay:   fmt.Sprintf("workbench table protect --n 10 --k %d..%d", q.firstK, q.lastK),
	}
	c.stepf("The figure is %v.", q)
	if q.mean {
		count := len(savings.Rows)
		c.stepf("The %d savings in the table add up to %v, so their mean is %s.", count, share.Mul(rat.Int(count)), c.Actual)
	}
	matches, err := q.matches(share)
	return passedIf(matches), c, err
}

// quotedFigures is the search of a claim that consists of printed percentages.
func quotedFigures(quotes ...quote) search[quote] {
	evidence := func(ctx context.Context, a *auditor) ([]Table, error) {
		table := Table{Title: "The figures, recomputed", Columns: []string{"figure", "claimed", "found", "exactly"}}
		for _, q := range quotes {
			share, _, err := q.recompute(a.optima(ctx, lp.Reduced))
			if err != nil {
				return nil, err
			}
			table.add(q, q.claimed(), percent(share), share)
		}
		return []Table{table}, nil
	}
	return onOptima(search[quote]{spaces: only("n=10, figures quoted", quotes...), evidence: evidence}, lp.Reduced, judgeQuote)
}
