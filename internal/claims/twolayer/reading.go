package twolayer

import (
	"iter"

	"github.com/dss-workbench/workbench/internal/audit"
)

// readPair is a pair under one reading of a claim.
type readPair[R any] struct {
	pair
	reading R
}

// pairsReadAs is pairsAndSample under a reading.
func pairsReadAs[R any](reading R) audit.Spaces[readPair[R]] {
	return func(s *audit.Scope) ([]audit.Space[readPair[R]], error) {
		pairs, err := pairsAndSample(s)
		var spaces []audit.Space[readPair[R]]
		for _, space := range pairs {
			spaces = append(spaces, audit.Expand(space, 1, func(p pair) []readPair[R] { return []readPair[R]{{p, reading}} }))
		}
		return spaces, err
	}
}

func (p readPair[R]) smaller() iter.Seq[readPair[R]] {
	return func(yield func(readPair[R]) bool) {
		for smaller := range p.Smaller() {
			if !yield(readPair[R]{smaller, p.reading}) {
				return
			}
		}
	}
}
