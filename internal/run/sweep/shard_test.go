package sweep

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestParseShard(t *testing.T) {
	if got, err := ParseShard("3/8"); err != nil || got != (Shard{3, 8}) {
		t.Errorf("3/8 read as %v, %v", got, err)
	}
	for text, want := range map[string]string{
		"": "write I/N", "3": "write I/N", "1/2/3": "write I/N", "a/b": "write I/N", "1/99999999999999999999": "write I/N",
		"0/4": "numbered from 1", "5/4": "numbered from 1", "-1/4": "numbered from 1",
		"1/0": "from 1 to 10000", "1/10001": "from 1 to 10000",
	} {
		if _, err := ParseShard(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func TestDealGivesEachChunkToOneShard(t *testing.T) {
	for shards := 1; shards <= 9; shards++ {
		for chunks := range int64(40) {
			d := newDeal("task", chunks, shards)
			var all []int64
			for shard := 1; shard <= shards; shard++ {
				if extra := d.rounds(shard) - chunks/int64(shards); extra != 0 && extra != 1 {
					t.Fatalf("shard %d/%d gets %d of %d chunks", shard, shards, d.rounds(shard), chunks)
				}
				for round := range d.rounds(shard) {
					chunk := d.chunk(shard, round)
					all = append(all, chunk)
					if d.owner(chunk) != shard {
						t.Fatalf("chunk %d goes to shard %d/%d, but its owner is %d", chunk, shard, shards, d.owner(chunk))
					}
				}
			}
			slices.Sort(all)
			if !slices.Equal(all, upTo(chunks)) {
				t.Fatalf("%d shards get %v of %d chunks", shards, all, chunks)
			}
		}
	}
}

func TestDealBalancesCostsThatRepeatOrGrow(t *testing.T) {
	const shards, chunks = 8, 80_000
	d := newDeal("task", chunks, shards)
	for name, cost := range map[string]func(int64) int64{
		"every eighth": func(chunk int64) int64 { return 1 - min(chunk%shards, 1) },
		"growing":      func(chunk int64) int64 { return chunk * chunk },
	} {
		loads := make([]int64, shards)
		for chunk := range int64(chunks) {
			loads[d.owner(chunk)-1] += cost(chunk)
		}
		if 5*slices.Max(loads) > 6*slices.Min(loads) {
			t.Errorf("%s: loads %v", name, loads)
		}
	}
}

func TestDealSpreadsShortTasks(t *testing.T) {
	loads := make([]int, 4)
	for length := range 400 {
		loads[newDeal(strings.Repeat("n", length), 1, len(loads)).owner(0)-1]++
	}
	if slices.Min(loads) < 70 {
		t.Errorf("400 tasks of one chunk are spread as %v", loads)
	}
}

func TestDealReachesTheLargestTask(t *testing.T) {
	d := newDeal("task", math.MaxInt64, MaxShards)
	owner := d.owner(math.MaxInt64 - 1)
	if got := d.chunk(owner, d.rounds(owner)-1); got != math.MaxInt64-1 {
		t.Errorf("the last chunk of its owner is %d", got)
	}
}
