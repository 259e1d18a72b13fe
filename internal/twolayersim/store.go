package twolayersim

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/gf"
	"github.com/dss-workbench/workbench/internal/stripe"
	"github.com/dss-workbench/workbench/model"
)

// store holds one stripe on the nodes of a code, and plays the failures on its bytes.
type store struct {
	code     *code
	recipes  []recipe
	sequence []int
	// afterOne has a reader for each node whose repair is functional, and afterMany one for the end.
	afterOne  map[int]reader
	afterMany reader

	// reports tells of each node's repair from the intact code.
	reports []NodeRepair

	memory []byte
	blocks [][]byte
}

// reader decodes the file from the lower layer, and uses the repaired blocks first.
type reader struct {
	gf.Decoder[uint32]
	nodes []int
}

func (c *code) newReader(ctx context.Context, repaired []int) (reader, error) {
	var r reader
	for _, j := range repaired {
		r.nodes = append(r.nodes, c.grouped()+j)
	}
	for node := range c.A {
		if !slices.Contains(r.nodes, node) {
			r.nodes = append(r.nodes, node)
		}
	}
	var err error
	r.Decoder, err = gf.NewDecoder(ctx, c.field, pick(c.vectorsAfter(repaired), r.nodes), len(c.A[0]))
	return r, err
}

func newStore(ctx context.Context, c *code, sequence []int) (*store, error) {
	s := &store{code: c, sequence: sequence, afterOne: map[int]reader{}}
	var repaired []int
	var err error
	for node := range c.nodes() {
		s.recipes = append(s.recipes, c.recipe(node))
		s.reports = append(s.reports, NodeRepair{Node: node + 1, Role: c.role(node), Helpers: fromOne(s.recipes[node].sources), Identical: true})
		if c.role(node) == Ungrouped {
			repaired = append(repaired, node-c.grouped())
		}
		if c.isFunctional(node) {
			if s.afterOne[node], err = c.newReader(ctx, []int{node - c.grouped()}); err != nil {
				return nil, err
			}
		}
	}
	s.afterMany, err = c.newReader(ctx, repaired)
	return s, err
}

// play encodes a stripe, fails each node of the intact code, then fails the sequence, and decodes.
func (s *store) play(ctx context.Context, in, out [][]byte) (decoded bool, err error) {
	c, length := s.code, len(in[0])
	s.memory = slices.Grow(s.memory[:0], (c.nodes()+1)*length)[:(c.nodes()+1)*length]
	s.blocks = stripe.Split(s.memory, c.nodes()+1)
	lost := s.blocks[c.nodes()]
	for node, row := range c.A {
		gf.Combine(c.field, row, in, s.blocks[node])
	}
	for group, row := range c.F {
		members := c.membersOf(group)
		gf.Combine(c.field, pick(row, members), pick(s.blocks, members), s.blocks[len(c.A)+group])
	}

	for node := range c.nodes() {
		copy(lost, s.blocks[node])
		report := &s.reports[node]
		blocksRead, bytesRead := s.failAndRepair(node)
		report.BlocksRead, report.BytesRead = blocksRead, report.BytesRead+bytesRead
		report.Identical = report.Identical && bytes.Equal(lost, s.blocks[node])
		if r, functional := s.afterOne[node]; functional {
			if decoded, err = s.decode(ctx, r, out); err != nil {
				return false, err
			}
			if !decoded || !slices.EqualFunc(in, out, bytes.Equal) {
				return false, fmt.Errorf("%w: the file does not decode with the new block of node %d", model.ErrDisagreement, node+1)
			}
		}
		copy(s.blocks[node], lost)
	}

	for _, node := range s.sequence {
		if err := ctx.Err(); err != nil {
			return false, fmt.Errorf("repairing: %w", err)
		}
		s.failAndRepair(node)
	}
	return s.decode(ctx, s.afterMany, out)
}

// failAndRepair wipes a node's block and rebuilds it from what its helpers hold.
func (s *store) failAndRepair(node int) (blocksRead int, bytesRead int64) {
	clear(s.blocks[node])
	for i, source := range s.recipes[node].sources {
		blocksRead, bytesRead = blocksRead+1, bytesRead+int64(len(s.blocks[source]))
		s.code.field.AddBlock(s.recipes[node].coefficients[i], s.blocks[source], s.blocks[node])
	}
	return blocksRead, bytesRead
}

func (s *store) decode(ctx context.Context, r reader, out [][]byte) (bool, error) {
	if r.Inverse == nil {
		return false, nil
	}
	return true, r.Decode(ctx, s.code.field, pick(s.blocks, r.nodes), out)
}
