package audit

// tally sums up a run of instances. Shards store it, so its JSON form must not change.
type tally struct {
	Counts [outcomes]int64 `json:"counts"`
	// First is the index of the first instance with each outcome, if its count is not 0.
	First [outcomes]int64 `json:"first"`
	// Regions holds the instances checked and failed in each region.
	Regions [][2]int64 `json:"regions,omitempty"`
}

func (t *tally) count(index int64, outcome Outcome) {
	if t.Counts[outcome] == 0 {
		t.First[outcome] = index
	}
	t.Counts[outcome]++
}

func (t *tally) countInRegion(region int, outcome Outcome) {
	t.Regions[region][0]++
	if outcome != Passed {
		t.Regions[region][1]++
	}
}

func (t tally) merge(later tally) tally {
	for outcome, count := range later.Counts {
		if t.Counts[outcome] == 0 {
			t.First[outcome] = later.First[outcome]
		}
		t.Counts[outcome] += count
	}
	regions := make([][2]int64, max(len(t.Regions), len(later.Regions)))
	copy(regions, t.Regions)
	for i, counts := range later.Regions {
		regions[i][0] += counts[0]
		regions[i][1] += counts[1]
	}
	t.Regions = regions
	return t
}

func (t tally) checked() (sum int64) {
	for _, count := range t.Counts[Passed:] {
		sum += count
	}
	return sum
}
