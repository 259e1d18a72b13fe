package verify

import (
	"context"
	"iter"
)

// harvestBout is one algorithm against the 0–1 programs of one system.
type harvestBout struct {
	harvestCase
	algorithm int
	// shared lets the bouts of one system solve each program once. It is nil after shrinking.
	shared **harvestTrial
}

var harvestAlgorithms = []struct {
	name string
	harvestStatement
}{
	{"Algorithm 1, most files", harvestAlgorithm1},
	{"Algorithm 2, least time", harvestAlgorithm2},
	{"Algorithm 3, a schedule", harvestAlgorithm3},
	{"Algorithm 3, least delay", harvestDelay},
	{"Algorithms 4 and 5, a schedule", harvestAlgorithm5},
}

func (b harvestBout) judge(ctx context.Context, a *auditor) (*harvestTrial, harvestFinding, error) {
	if b.shared == nil {
		b.shared = new(*harvestTrial)
	}
	if *b.shared == nil {
		t, err := newHarvestTrial(ctx, b.harvestCase, a.byProgram)
		if err != nil {
			return nil, harvestFinding{}, err
		}
		t.onlyMost, *b.shared = true, t
	}
	finding, err := harvestAlgorithms[b.algorithm].judge(ctx, *b.shared)
	return *b.shared, finding, asTooLarge(err)
}

// bouts returns each algorithm on each of the systems.
func bouts(systems space[harvestCase]) space[harvestBout] {
	each := int64(len(harvestAlgorithms))
	return space[harvestBout]{
		label: systems.label, description: systems.description, random: systems.random, size: systems.size * each, chunk: 10 * each,
		walk: func(from, to int64) iter.Seq2[int64, harvestBout] {
			return func(yield func(int64, harvestBout) bool) {
				for number, c := range systems.walk(from/each, (to+each-1)/each) {
					shared := new(*harvestTrial)
					for index := max(from, number*each); index < min(to, (number+1)*each); index++ {
						if !yield(index, harvestBout{c, int(index % each), shared}) {
							return
						}
					}
				}
			}
		},
	}
}

func harvestComparison() search[harvestBout] {
	s := search[harvestBout]{
		spaces: func(s *scope) ([]space[harvestBout], error) {
			examples := listed("Examples 1, 2", harvestExamples[0].harvestCase, harvestExamples[1].harvestCase)
			return []space[harvestBout]{bouts(examples), bouts(s.harvestRandom(300, 3000, harvestSmall))}, nil
		},
		test: func(ctx context.Context, a *auditor, b harvestBout) (outcome, error) {
			_, finding, err := b.judge(ctx, a)
			return finding.outcome, err
		},
		explain: func(ctx context.Context, a *auditor, b harvestBout, _ outcome) (Counterexample, error) {
			t, finding, err := b.judge(ctx, a)
			if err != nil {
				return Counterexample{}, err
			}
			return harvestAlgorithms[b.algorithm].explain(ctx, a, t, finding)
		},
		shrink: func(b harvestBout) iter.Seq[harvestBout] {
			return func(yield func(harvestBout) bool) {
				for c := range b.smaller() {
					if !yield(harvestBout{harvestCase: c, algorithm: b.algorithm}) {
						return
					}
				}
			}
		},
	}
	for i, algorithm := range harvestAlgorithms {
		s.regions = append(s.regions, region[harvestBout]{algorithm.name, func(b harvestBout) bool { return b.algorithm == i }})
	}
	return s
}
