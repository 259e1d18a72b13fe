package sweep

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"strconv"
	"strings"
)

// MaxShards is the most parts that a search can be divided into.
const MaxShards = 10_000

// Shard is part Index of Count, numbered from 1.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil {
		return Shard{}, fmt.Errorf("%q is not a shard; write I/N, such as 3/8 for the third of eight", text)
	}
	shard := Shard{index, count}
	return shard, shard.validate()
}

func (s Shard) validate() error {
	switch {
	case s.Count < 1 || s.Count > MaxShards:
		return fmt.Errorf("a search has from 1 to %d shards, not %d", MaxShards, s.Count)
	case s.Index < 1 || s.Index > s.Count:
		return fmt.Errorf("there is no shard %v; they are numbered from 1 to %d", s, s.Count)
	}
	return nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) fileName() string {
	return fmt.Sprintf("%s%d-of-%d%s", filePrefix, s.Index, s.Count, fileSuffix)
}

// A deal hands out one task's chunks in rounds, one to each shard. Every round starts at a
// pseudo-random shard, so that neither short tasks nor costs that repeat pile up on one of them.
// Stored results depend on the deal: it is part of the format.
type deal struct {
	shards, chunks int64
	seed           uint64
}

func newDeal(task string, chunks int64, shards int) deal {
	return deal{int64(shards), chunks, uint64(crc32.Checksum([]byte(task), castagnoli))}
}

func (d deal) start(round int64) int64 {
	return int64(rand.NewPCG(d.seed, uint64(round)).Uint64() % uint64(d.shards))
}

// seat is the place of a shard in a round, from 0.
func (d deal) seat(shard int, round int64) int64 {
	return (int64(shard-1) + d.shards - d.start(round)) % d.shards
}

func (d deal) chunk(shard int, round int64) int64 { return round*d.shards + d.seat(shard, round) }

func (d deal) owner(chunk int64) int {
	return int((chunk%d.shards+d.start(chunk/d.shards))%d.shards) + 1
}

// rounds is how many chunks a shard gets.
func (d deal) rounds(shard int) int64 {
	full := d.chunks / d.shards
	if d.seat(shard, full) < d.chunks%d.shards {
		return full + 1
	}
	return full
}
