package branch

import (
	"context"
	"fmt"
)

// Budget is work that the searches of one goroutine share, where their answers are welcome but not needed.
type Budget struct {
	// Left is what remains for all of them, and Each the most that one may take.
	Left, Each int64
}

type (
	budgetKey   struct{}
	progressKey struct{}
)

// WithBudget makes searches draw on a budget, as well as keep to their own limits.
func WithBudget(ctx context.Context, budget *Budget) context.Context {
	return context.WithValue(ctx, budgetKey{}, budget)
}

// BudgetOf returns the budget that searches draw on, or nil.
func BudgetOf(ctx context.Context) *Budget {
	budget, _ := ctx.Value(budgetKey{}).(*Budget)
	return budget
}

// allow sets the work at which the search stops. Call charge when it has.
func (s *Search) allow(ctx context.Context, effort int64) (charge func()) {
	s.effort = effort
	budget, before := BudgetOf(ctx), s.work
	if budget == nil {
		return func() {}
	}
	s.effort = min(effort, budget.Each, before+budget.Left)
	return func() { budget.Left -= s.work - before }
}

// WithProgress makes long searches say how far they are. With nil they say nothing.
func WithProgress(ctx context.Context, progress func(activity string)) context.Context {
	return context.WithValue(ctx, progressKey{}, progress)
}

// Report says how far the search is, and after that what else is going on.
func (s *Search) Report(ctx context.Context, aside string) {
	s.reported = s.work
	progress, _ := ctx.Value(progressKey{}).(func(string))
	if progress == nil {
		return
	}
	state := "no point yet"
	if s.best != nil && len(s.open) > 0 {
		state = fmt.Sprintf("gap about %.3g", max(s.least.Float64()-s.open[0].optimum, 0))
	}
	percent := max(100*s.work/max(s.Limit, s.effort, 1), int64(100*s.nodes/maxNodes), int64(100*s.weights/maxWeights))
	progress(fmt.Sprintf("branch and bound at %d%% of its limit, %s%s", min(percent, 100), state, aside))
}
