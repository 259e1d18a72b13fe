package twolayersim

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/model"
)

// store holds one stripe on the nodes of a code, and plays the failures on its bytes.
// It allocates nothing for a further stripe of the same length.
type store struct {
	code     *code
	field    gf.Arithmetic[uint32]
	recipes  []recipe
	sequence []int
	// afterOne has a decoder for each node whose repair is functional, and afterMany one for the end.
	afterOne  map[int]gf.Decoder[uint32]
	afterMany gf.Decoder[uint32]

	// reports tells of each node's repair from the intact code.
	reports []NodeRepair

	// blocks has a block for each node, and then a spare one.
	blocks [][]byte
}

// newDecoder decodes the file from the lower layer, and uses the repaired blocks first.
func (c *code) newDecoder(ctx context.Context, repaired []int) (gf.Decoder[uint32], error) {
	var nodes []int
	for _, j := range repaired {
		nodes = append(nodes, c.grouped()+j)
	}
	for node := range c.A {
		if !slices.Contains(nodes, node) {
			nodes = append(nodes, node)
		}
	}
	decoder, err := gf.NewDecoder(ctx, c.field, pick(c.vectorsAfter(repaired), nodes), len(c.A[0]))
	decoder.Used = pick(nodes, decoder.Used)
	return decoder, err
}

func newStore(ctx context.Context, c *code, sequence []int) (*store, error) {
	s := &store{code: c, field: c.field, sequence: sequence, afterOne: map[int]gf.Decoder[uint32]{}}
	var repaired []int
	var err error
	for node := range c.nodes() {
		s.recipes = append(s.recipes, c.recipe(node))
		s.reports = append(s.reports, NodeRepair{Node: node + 1, Role: c.role(node), Helpers: fromOne(s.recipes[node].sources), Identical: true})
		if c.role(node) == Ungrouped {
			repaired = append(repaired, node-c.grouped())
		}
		if c.isFunctional(node) {
			s.afterOne[node], err = c.newDecoder(ctx, []int{node - c.grouped()})
			if err != nil {
				return nil, err
			}
		}
	}
	s.afterMany, err = c.newDecoder(ctx, repaired)
	return s, err
}

// play encodes a stripe, fails each node of the intact code, then fails the sequence, and decodes.
func (s *store) play(ctx context.Context, in, out [][]byte) (decoded bool, err error) {
	c, length := s.code, len(in[0])
	if s.blocks == nil || len(s.blocks[0]) != length {
		s.blocks = stripe.Split(make([]byte, (c.nodes()+1)*length), c.nodes()+1)
	}
	lost := s.blocks[c.nodes()]
	for node, row := range c.A {
		gf.Combine(s.field, row, in, s.blocks[node])
	}
	for group, row := range c.F {
		first, end := group*c.helpers.design.Y, (group+1)*c.helpers.design.Y
		gf.Combine(s.field, row[first:end], s.blocks[first:end], s.blocks[len(c.A)+group])
	}

	for node := range c.nodes() {
		copy(lost, s.blocks[node])
		report := &s.reports[node]
		blocksRead, bytesRead := s.failAndRepair(node)
		report.BlocksRead, report.BytesRead = blocksRead, report.BytesRead+bytesRead
		report.Identical = report.Identical && bytes.Equal(lost, s.blocks[node])
		if decoder, functional := s.afterOne[node]; functional {
			decoded, err = s.decode(ctx, decoder, out)
			if err != nil {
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
		s.field.AddBlock(s.recipes[node].coefficients[i], s.blocks[source], s.blocks[node])
	}
	return blocksRead, bytesRead
}

func (s *store) decode(ctx context.Context, decoder gf.Decoder[uint32], out [][]byte) (bool, error) {
	if decoder.Inverse == nil {
		return false, nil
	}
	return true, decoder.Decode(ctx, s.field, s.blocks, out)
}
