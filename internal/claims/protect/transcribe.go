package protect

import (
	"context"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/systems/protect"
)

// rawPlan hands literal.go a plan's amounts and nothing else.
func rawPlan(plan protect.Plan) printedPlan {
	n, k := plan.System().N(), plan.System().K()
	raw := newPrintedPlan(int64(n), int64(k))
	for m := k; m < n; m++ {
		raw.alpha[int64(m)] = plan.Alpha(m).Big()
		raw.beta[int64(m+1)] = plan.Beta(m + 1).Big()
	}
	return raw
}

// transcribed gives the paper's metrics of its three strategies, and whether a sentence about them holds.
func (s strategies) transcribed(holds bool, sentence printedSentence) []audit.Confirmation {
	const metrics = "%s has δ = %s, σ = %s, α_k = %s"
	n, k := int64(s.N), int64(s.K)
	var judged, literal []string
	for _, strategy := range []struct {
		name    string
		plan    protect.Plan
		printed printedPlan
	}{{"OP", s.OP, rawPlan(s.OP)}, {"MS", s.MS, printedMS(n, k)}, {"MRB", s.MRB, printedMRB(n, k)}} {
		plan, printed := strategy.plan, strategy.printed
		judged = append(judged, fmt.Sprintf(metrics, strategy.name, plan.Bandwidth(), plan.Storage(), plan.Alpha(s.K)))
		literal = append(literal, fmt.Sprintf(metrics, strategy.name, printed.delta().RatString(), printed.sigma().RatString(), printed.alpha[k].RatString()))
	}
	const verdict = "so the claim is %t"
	judged = append(judged, fmt.Sprintf(verdict, holds))
	literal = append(literal, fmt.Sprintf(verdict, sentence(rawPlan(s.OP), printedMS(n, k), printedMRB(n, k))))
	return audit.Transcribed(strings.Join(judged, "; "), strings.Join(literal, "; "))
}

const notPrinted = "nothing"

func quoteSaying(printed, share string, matches bool) string {
	return fmt.Sprintf("%s for %s, which is %t", printed, share, matches)
}

// literally looks the quote's figure up in the second transcription.
func (q quote) literally(ctx context.Context, best optima) (string, error) {
	op := map[int64]printedPlan{}
	for _, p := range evaluationPairs() {
		s, err := best.at(ctx, p)
		if err != nil {
			return "", err
		}
		op[int64(p.K)] = rawPlan(s.OP)
	}
	share, found := printedPercentages(op)[q.claimed()]
	if !found {
		return notPrinted, nil
	}
	return quoteSaying(q.claimed(), share.RatString(), printedAs(q.claimed(), share)), nil
}
