package event

import (
	"iter"
	"math/bits"
	"slices"
)

// Nodes is a set of nodes, which count from 0 in the order they joined. No method changes it.
type Nodes struct {
	words []uint64 // the last is never 0
}

const wordSize = 64

// NodesOf returns the set of the listed nodes.
func NodesOf(nodes ...int) Nodes {
	if len(nodes) == 0 {
		return Nodes{}
	}
	words := make([]uint64, slices.Max(nodes)/wordSize+1)
	for _, node := range nodes {
		words[node/wordSize] |= 1 << (node % wordSize)
	}
	return Nodes{words}
}

// NodeRange returns count nodes in a row.
func NodeRange(first, count int) Nodes {
	words := make([]uint64, (first+count)/wordSize+1)
	for node := first; node < first+count; node++ {
		words[node/wordSize] |= 1 << (node % wordSize)
	}
	return trimmed(words)
}

func trimmed(words []uint64) Nodes {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return Nodes{words}
}

// Len returns the number of nodes.
func (s Nodes) Len() int {
	count := 0
	for _, word := range s.words {
		count += bits.OnesCount64(word)
	}
	return count
}

// IsEmpty reports whether there is no node.
func (s Nodes) IsEmpty() bool { return len(s.words) == 0 }

// Has reports whether the node is in s.
func (s Nodes) Has(node int) bool {
	return node/wordSize < len(s.words) && s.words[node/wordSize]>>(node%wordSize)&1 == 1
}

// Equal reports whether s and t have the same nodes.
func (s Nodes) Equal(t Nodes) bool { return slices.Equal(s.words, t.words) }

// Within reports whether every node of s is in t.
func (s Nodes) Within(t Nodes) bool {
	if len(s.words) > len(t.words) {
		return false
	}
	for i, word := range s.words {
		if word&^t.words[i] != 0 {
			return false
		}
	}
	return true
}

// Meets reports whether s and t share a node.
func (s Nodes) Meets(t Nodes) bool {
	for i := range min(len(s.words), len(t.words)) {
		if s.words[i]&t.words[i] != 0 {
			return true
		}
	}
	return false
}

// Union returns the nodes in s or t.
func (s Nodes) Union(t Nodes) Nodes {
	if len(s.words) < len(t.words) {
		s, t = t, s
	}
	if t.IsEmpty() {
		return s
	}
	words := slices.Clone(s.words)
	for i, word := range t.words {
		words[i] |= word
	}
	return Nodes{words}
}

// Intersect returns the nodes in both s and t.
func (s Nodes) Intersect(t Nodes) Nodes {
	if !s.Meets(t) {
		return Nodes{}
	}
	words := make([]uint64, min(len(s.words), len(t.words)))
	for i := range words {
		words[i] = s.words[i] & t.words[i]
	}
	return trimmed(words)
}

// Minus returns the nodes in s that are not in t.
func (s Nodes) Minus(t Nodes) Nodes {
	if !s.Meets(t) {
		return s
	}
	words := slices.Clone(s.words)
	for i := range min(len(words), len(t.words)) {
		words[i] &^= t.words[i]
	}
	return trimmed(words)
}

// First returns the count oldest nodes of s, or all if there are fewer.
func (s Nodes) First(count int) Nodes {
	words := make([]uint64, 0, len(s.words))
	for _, word := range s.words {
		for bits.OnesCount64(word) > count {
			word &^= 1 << (bits.Len64(word) - 1)
		}
		words = append(words, word)
		count -= bits.OnesCount64(word)
		if count == 0 {
			break
		}
	}
	return trimmed(words)
}

// All yields the nodes, oldest first.
func (s Nodes) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s.words {
			for ; word != 0; word &= word - 1 {
				if !yield(i*wordSize + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// List returns the nodes, oldest first.
func (s Nodes) List() []int { return slices.AppendSeq(make([]int, 0, s.Len()), s.All()) }

// Where returns the nodes whose position in s, counted from 0, passes a test.
func (s Nodes) Where(test func(position int) bool) Nodes {
	words := make([]uint64, len(s.words))
	position := 0
	for node := range s.All() {
		if test(position) {
			words[node/wordSize] |= 1 << (node % wordSize)
		}
		position++
	}
	return trimmed(words)
}

// Hash is equal for equal sets.
func (s Nodes) Hash() uint32 {
	const odd = 0x9e3779b97f4a7c15
	var hash uint64
	for _, word := range s.words {
		hash = (hash ^ hash>>32 + word + 1) * odd
	}
	return uint32(hash >> 32)
}
