package compare

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"strings"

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

// Joined writes numbers with a separator between them.
func Joined(numbers []rat.Rat, separator string) string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = number.String()
	}
	return strings.Join(texts, separator)
}

// Examples returns Examples 1 and 2 of Ibrahim, Zewail and Yener. The paper gives the first by its
// effective energy, whose steps serve here as the arrivals.
func Examples() []Instance {
	example := func(k, cost int, energy ...[]int) Instance {
		instance := Instance{K: k}
		for _, units := range energy {
			var arrivals []rat.Rat
			for _, arrival := range units {
				arrivals = append(arrivals, rat.Int(arrival))
			}
			instance.Cost, instance.Energy = append(instance.Cost, rat.Int(cost)), append(instance.Energy, arrivals)
		}
		return instance
	}
	return []Instance{
		example(3, 2, []int{2, 2, 0, 0}, []int{1, 1, 2, 0}, []int{0, 1, 0, 0}, []int{1, 0, 0, 1}),
		example(2, 1, []int{2, 0, 0, 1, 0}, []int{0, 0, 0, 1, 0}, []int{1, 0, 0, 0, 1}),
	}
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

// Instance returns the instance with an index, which depends on the seed and that index alone.
func (s Sample) Instance(index int64) Instance {
	random := rand.New(rand.NewPCG(s.Seed, uint64(index)))
	nodes, slots := s.Nodes[random.IntN(len(s.Nodes))], s.Slots[random.IntN(len(s.Slots))]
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
		// Rich and poor nodes together make the scheduler's choices matter.
		chance := 0.15 + 0.6*random.Float64()
		arrivals := make([]rat.Rat, slots)
		for slot := range arrivals {
			if random.Float64() < chance {
				arrivals[slot] = rat.Int(1 + random.IntN(s.MaxEnergy))
			}
		}
		instance.Cost, instance.Energy = append(instance.Cost, rat.Int(cost)), append(instance.Energy, arrivals)
	}
	return instance
}

// fingerprint ties stored results to the content of users' files.
func fingerprint(entrants []Entrant) uint32 {
	sum := crc32.NewIEEE()
	for _, entrant := range entrants {
		system := entrant.System
		for node := 1; node <= system.N(); node++ {
			fmt.Fprintln(sum)
			for slot := 1; slot <= system.Slots(); slot++ {
				fmt.Fprint(sum, system.Energy(node, slot), " ")
			}
		}
	}
	return sum.Sum32()
}

func (i Instance) entrant(name string) (Entrant, error) {
	system, err := i.System()
	return Entrant{Name: name, System: system, Instance: &i}, err
}

// ExampleEntrants returns the Examples under the paper's names.
func ExampleEntrants() (entrants []Entrant, err error) {
	for i, example := range Examples() {
		entrant, err := example.entrant(fmt.Sprintf("Example %d", i+1))
		if err != nil {
			return nil, err
		}
		entrants = append(entrants, entrant)
	}
	return entrants, nil
}

// CSV returns the arrivals as an energy file.
func (i Instance) CSV() string {
	var file strings.Builder
	for _, arrivals := range i.Energy {
		fmt.Fprintln(&file, Joined(arrivals, ","))
	}
	return file.String()
}
