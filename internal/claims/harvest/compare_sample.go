package harvest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/input/energyfile"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Instance is a small energy-harvesting system in whole numbers. Energy has a row for each node.
type Instance struct {
	K      int         `json:"k"`
	Cost   []rat.Rat   `json:"cost"`
	Energy [][]rat.Rat `json:"energy"`
}

// System returns the instance as a system.
func (i Instance) System() (*harvest.System, error) {
	traces := make([]harvest.Trace, len(i.Energy))
	for node, arrivals := range i.Energy {
		traces[node] = harvest.Arrivals(arrivals...)
	}
	return harvest.New(i.K, traces, i.Cost...)
}

// Nodes returns the instance as an energy file would give it.
func (i Instance) Nodes() []energyfile.Node {
	nodes := make([]energyfile.Node, len(i.Energy))
	for node, arrivals := range i.Energy {
		nodes[node].Exact = arrivals
	}
	return nodes
}

func (i Instance) problem(name string) (Problem, error) {
	system, err := i.System()
	return Problem{Name: name, System: system, Instance: &i}, err
}

// Example returns the paper's Example 1 or 2.
func Example(number int) Instance {
	example := workedExamples[number-1]
	instance := Instance{K: example.k}
	for _, node := range example.nodes {
		var arrivals []rat.Rat
		for _, arrival := range node.energy {
			arrivals = append(arrivals, rat.Int(arrival))
		}
		instance.Cost = append(instance.Cost, rat.Int(node.cost))
		instance.Energy = append(instance.Energy, arrivals)
	}
	return instance
}

// ExampleProblems returns the paper's examples under its names.
func ExampleProblems() ([]Problem, error) {
	var problems []Problem
	for number := 1; number <= len(workedExamples); number++ {
		problem, err := Example(number).problem(fmt.Sprintf("Example %d", number))
		if err != nil {
			return nil, err
		}
		problems = append(problems, problem)
	}
	return problems, nil
}

// The limits of a Sample.
const (
	maxTrials        = 1_000_000_000
	maxSampleEntries = 2000
	maxSampleAmount  = 1_000_000
)

// Sample describes seeded random instances.
type Sample struct {
	Trials int
	Seed   uint64
	// Nodes and Slots rise, and an instance draws one of each. K is fixed, or drawn if it is 0.
	Nodes, Slots []int
	K            int
	// MaxEnergy is the largest arrival. Every other instance has unequal costs, up to MaxCost; the rest cost 1.
	MaxEnergy, MaxCost int
}

// DefaultSample is a few hundred instances that a reader can check with a pencil.
func DefaultSample() Sample {
	return Sample{Trials: 300, Seed: 1, Nodes: []int{3, 4, 5}, Slots: []int{6, 7, 8}, MaxEnergy: 2, MaxCost: 3}
}

func (s Sample) validate() error {
	switch {
	case s.Trials < 0 || s.Trials > maxTrials:
		return fmt.Errorf("--trials is %d; give a number from 0 to %d", s.Trials, maxTrials)
	case s.Nodes[0] < 1 || s.Slots[0] < 1:
		return errors.New("an instance needs a node and a slot; start --n and --slots at 1 or more")
	case slices.Max(s.Nodes) > maxSampleEntries/slices.Max(s.Slots):
		return fmt.Errorf("the instances are %w: nodes × slots may be up to %d; narrow --n or --slots", model.ErrTooLarge, maxSampleEntries)
	case s.K < 0 || s.K > s.Nodes[0]:
		return fmt.Errorf("--k is %d, and the smallest instance has %d nodes; give 1 to %[2]d, or raise --n", s.K, s.Nodes[0])
	case min(s.MaxEnergy, s.MaxCost) < 1 || max(s.MaxEnergy, s.MaxCost) > maxSampleAmount:
		return fmt.Errorf("--max-energy and --max-cost go from 1 to %d", maxSampleAmount)
	}
	return nil
}

// problem returns the instance with an index, which depends on the seed and that index alone.
func (s Sample) problem(index int64) (Problem, error) {
	random := rand.New(rand.NewPCG(s.Seed, uint64(index)))
	nodes := s.Nodes[random.IntN(len(s.Nodes))]
	slots := s.Slots[random.IntN(len(s.Slots))]
	instance := Instance{K: s.K}
	if s.K == 0 {
		// With k = 1 or k = n a scheduler has next to no choice.
		instance.K = min(nodes, 2+random.IntN(max(nodes-2, 1)))
	}
	for range nodes {
		cost := 1
		if index%2 == 1 {
			cost += random.IntN(s.MaxCost)
		}
		instance.Cost = append(instance.Cost, rat.Int(cost))
		instance.Energy = append(instance.Energy, s.arrivals(random, slots))
	}
	return instance.problem(fmt.Sprintf("seeded %d", index+1))
}

func (s Sample) arrivals(random *rand.Rand, slots int) []rat.Rat {
	// Rich and poor nodes together make the scheduler's choices matter.
	chance := 0.15 + 0.6*random.Float64()
	arrivals := make([]rat.Rat, slots)
	for slot := range arrivals {
		if random.Float64() < chance {
			arrivals[slot] = rat.Int(1 + random.IntN(s.MaxEnergy))
		}
	}
	return arrivals
}
