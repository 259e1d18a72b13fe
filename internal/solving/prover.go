package solving

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/invariant"
	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Options says how to answer.
type Options struct {
	// Solver is not needed for a capacity.
	Solver model.Solver
	// Jobs is how many goroutines check a proof, or 0 for one per core.
	Jobs int
	// Explain asks for the reasons behind an optimum or a frontier.
	Explain bool
	MaxFlow FlowCheck
	// Seed fixes the random histories of that check.
	Seed uint64
	// Progress, unless nil, is told what is going on.
	Progress func(activity string)
}

// FlowCheck says when to run explicit max-flow on concrete histories.
type FlowCheck int8

// The choices.
const (
	FlowIfSmall FlowCheck = iota
	FlowAlways
	FlowNever
)

// SmallSystem is the most nodes at which FlowIfSmall checks.
const SmallSystem = 16

// Evidence says how an answer about a storage system was checked.
type Evidence struct {
	// States counts those of the search, up to symmetry. The invariant was checked on all their transitions.
	States int
	// Cuts counts those that were derived again on the explicit graph of their history.
	Cuts            int
	Interchangeable [][]event.Group
	// Flow says which concrete histories max-flow agrees on, if it ran.
	Flow *unroll.Coverage
}

// Story is a cut on the explicit graph of its history.
type Story struct {
	*unroll.Cut
	History event.History
}

// prover searches the cuts of a storage system, and checks what it finds.
type prover struct {
	Options
	*Storage
	graph    *history.Graph
	evidence *Evidence
}

func (o Options) reportf(format string, args ...any) {
	if o.Progress != nil {
		o.Progress(fmt.Sprintf(format, args...))
	}
}

func newProver(ctx context.Context, storage *Storage, options Options) (*prover, error) {
	if options.Jobs < 1 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	graph, err := storage.searchGraph(ctx, options)
	if err != nil {
		return nil, err
	}
	return &prover{options, storage, graph, &Evidence{States: graph.States(), Interchangeable: storage.Scripts.Interchangeable}}, nil
}

func (s *Storage) searchGraph(ctx context.Context, options Options) (*history.Graph, error) {
	if graph := s.graph.Load(); graph != nil {
		return graph, nil
	}
	graph, err := history.Build(ctx, s.Scripts, func(states int) { options.reportf("%d cut states", states) })
	if err != nil && ctx.Err() == nil {
		return nil, s.Step.Errorf("%w", err)
	}
	if err == nil {
		s.graph.Store(graph)
	}
	return graph, err
}

// each runs work for 0 to count−1 on the prover's goroutines.
func (p *prover) each(ctx context.Context, count int, work func(ctx context.Context, i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(p.Jobs)
	for i := 0; i < count && running.Err() == nil; i++ {
		group.Go(func() error { return work(running, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// disagreement blames the workbench for a check that fails, unless it was only stopped or met a limit.
func disagreement(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	if errors.Is(err, model.ErrTooLarge) {
		return err
	}
	return fmt.Errorf("%w: %w", model.ErrDisagreement, err)
}

// bound says that at a point, every cut carries its file or, if that is set, floor.
type bound struct {
	optimize.Point
	floor model.Bound
	// unlimited says instead that there is no cut at all.
	unlimited bool
}

func (b bound) isPoint() bool { return !b.Ray }

// proveBounds has the checker test the search's distances as an invariant.
func (p *prover) proveBounds(ctx context.Context, bounds []bound) error {
	// The checker holds a number for each state and each point of a batch.
	const mostNumbers, mostPoints = 500_000, 64
	states := p.graph.StateList()
	done := 0
	for batch := range slices.Chunk(bounds, min(mostPoints, 1+mostNumbers/len(states))) {
		p.reportf("checking every transition at point %d of %d", done+1, len(bounds))
		done += len(batch)
		claims := make([]invariant.Claim, len(batch))
		err := p.each(ctx, len(batch), func(ctx context.Context, i int) error {
			distances, err := p.graph.Search(ctx, batch[i].Values, batch[i].Ray)
			if err == nil {
				claims[i] = invariant.Claim{Values: batch[i].Values, Ray: batch[i].Ray, Floor: batch[i].floor, NoCut: batch[i].unlimited, Invariant: distances.Invariant()}
			}
			return err
		})
		if err == nil {
			err = invariant.Check(ctx, p.Scripts, states, claims, p.Jobs)
		}
		if err != nil {
			return disagreement(ctx, err)
		}
	}
	return nil
}

// proveCuts derives each cut again on the explicit graph of a history. It returns the stories
// of as many of the first as fit into a bounded memory, if they are wanted.
func (p *prover) proveCuts(ctx context.Context, cuts []history.Cut, wanted bool) ([]*Story, error) {
	const mostNodeCalls = 4_000_000
	kept, held := 0, 0
	for ; wanted && kept < len(cuts) && held < mostNodeCalls; kept++ {
		held += cuts[kept].Length() * p.Scripts.MostNodes
	}
	p.reportf("deriving %d cuts again", len(cuts))
	stories := make([]*Story, len(cuts))
	err := p.each(ctx, len(cuts), func(ctx context.Context, i int) error {
		story, err := p.retell(ctx, cuts[i])
		if i < kept {
			stories[i] = story
		}
		return err
	})
	p.evidence.Cuts += len(cuts)
	return stories, disagreement(ctx, err)
}

func (p *prover) retell(ctx context.Context, cut history.Cut) (*Story, error) {
	concrete, err := p.graph.History(cut)
	if err != nil {
		return nil, err
	}
	explicit, err := unroll.Replay(ctx, p.System, concrete)
	if err != nil {
		return nil, err
	}
	if !implies(explicit, cut) {
		return nil, fmt.Errorf("the search has the cut %s, but its history's graph has %s", cut.Capacity.Key(), explicit.Capacity.Key())
	}
	return &Story{explicit, concrete}, nil
}

// implies reports whether a row follows from a real cut. Nearly always they are the same. But a row that
// is not a least cut may pay for something needlessly, which is harmless, as no amount is negative.
func implies(explicit *unroll.Cut, row history.Cut) bool {
	if explicit.Collector().Amount.Form.Key() != row.Size.Key() {
		return false
	}
	if explicit.Capacity.Key() == row.Capacity.Key() {
		return true
	}
	spare := map[string]int64{}
	for amount, count := range row.Crossings {
		spare[amount.Key()] += count
	}
	for i, call := range explicit.Calls {
		for j, e := range call.Events {
			key := e.Amount.Form.Key()
			spare[key] -= explicit.Crossings[i][j].Edges
			if spare[key] < 0 {
				return false
			}
		}
	}
	return true
}

// checkFlows runs max-flow on the histories of the cuts, and on many more that no symmetry picked.
func (p *prover) checkFlows(ctx context.Context, bounds []bound, cuts []history.Cut) error {
	const allEdges, fewestEdges, mostEdges = 120_000, 2_000, 1_000_000
	bounds = slices.DeleteFunc(slices.Clone(bounds), func(b bound) bool { return b.Ray })
	if len(bounds) == 0 || p.MaxFlow == FlowNever || p.MaxFlow == FlowIfSmall && p.Scripts.MostNodes > SmallSystem {
		return nil
	}
	p.reportf("checking max-flow on concrete histories")
	check := func(graph *unroll.Graph) error {
		if graph.Edges() > mostEdges {
			return fmt.Errorf("a history's graph is %w for max-flow: it has %d edges, and the limit is %d; use --max-flow=false", model.ErrTooLarge, graph.Edges(), mostEdges)
		}
		return p.each(ctx, len(bounds), func(ctx context.Context, i int) error { return checkFlow(ctx, graph, bounds[i]) })
	}
	survey := unroll.Survey{MostSteps: 2*p.Scripts.MostNodes + 2, Edges: max(allEdges/len(bounds), fewestEdges), Seed: p.Seed}
	coverage, err := survey.Each(ctx, p.System, check)
	spent := 0
	for i := 0; i < len(cuts) && spent < survey.Edges && err == nil; i++ {
		var story *Story
		story, err = p.retell(ctx, cuts[i])
		if err == nil {
			spent += story.Edges()
			coverage.Histories++
			coverage.Longest = max(coverage.Longest, len(story.Calls)-2)
			err = check(story.Graph)
		}
	}
	p.evidence.Flow = &coverage
	return err
}

func checkFlow(ctx context.Context, graph *unroll.Graph, b bound) error {
	need := graph.Collector().Amount.Form.At(b.Values)
	if b.floor.Finite {
		need = b.floor.Value
	}
	flow, err := graph.MaxFlow(ctx, b.Values)
	if err == nil && flow.Finite && (b.unlimited || flow.Value.Cmp(need) < 0) {
		err = fmt.Errorf("the search finds no cut below %v, but the maximum flow after a history of %d steps is %v", need, len(graph.Calls)-2, flow.Value)
	}
	return disagreement(ctx, err)
}

func atPoint(values []rat.Rat) bound { return bound{Point: optimize.Point{Values: values}} }
