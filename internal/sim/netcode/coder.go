package netcode

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
)

// coder passes one stripe after another through a network, with the same coefficients each time.
type coder struct {
	*Network
	// parts is the bytes in a field element. Over GF(2^16), the coder takes each packet as two in a row.
	parts int
	// key fixes the coefficients. They are generated again for each stripe, which is cheaper than
	// the coding itself and saves storing them.
	key    [32]byte
	random *rand.ChaCha8

	// length is the most bytes in a packet. Each has that much memory, which is free or in one of the parcels.
	length   int
	free     [][]byte
	contents [][][]byte

	inputs       [][]byte
	coefficients []byte
}

func newCoder(n *Network, parts int) *coder {
	// Packets are long enough to repay each coefficient, and stripes fit a cache, as far as memory allows.
	const shortest, stripeBytes, allBytes = 4096, 1 << 18, 1 << 28
	length := gf.Aligned(min(max(shortest, stripeBytes/n.Packets()), allBytes/n.mostHeld) / parts)
	return &coder{Network: n, parts: parts, random: rand.NewChaCha8([32]byte{}), length: length, contents: make([][][]byte, len(n.parcels))}
}

func (c *coder) draw(seed uint64, attempt int) {
	binary.LittleEndian.PutUint64(c.key[:], seed)
	binary.LittleEndian.PutUint64(c.key[8:], uint64(attempt))
}

// run makes every parcel from the file's packets, and returns what the collector reads, which is valid
// until the next run. Zeros bring all packets to an aligned length.
func (c *coder) run(ctx context.Context, packets [][]byte) ([][]byte, error) {
	c.random.Seed(c.key)
	for p := range c.contents {
		c.release(int32(p))
	}
	length := gf.Aligned(len(packets[0]))
	c.contents[file] = c.copies(packets, length)
	for i := file + 1; i < len(c.parcels); i++ {
		if err := ctx.Err(); err != nil {
			return nil, fmt.Errorf("coding packets: %w", err)
		}
		p := &c.parcels[i]
		c.inputs = c.gather(c.inputs[:0], p.inputs)
		c.contents[i] = c.copies(c.inputs[c.parts*p.offset:][:c.parts*p.packets], length)
		if !p.plain {
			c.mix(c.inputs[c.parts*p.packets:], c.contents[i])
		}
		for _, spent := range p.spent {
			c.release(spent)
		}
	}
	return c.gather(nil, c.collected), nil
}

// mix adds a random combination of in to each of out.
func (c *coder) mix(in, out [][]byte) {
	const mostCoefficients = 1 << 22
	for some := range slices.Chunk(in, c.parts*max(1, mostCoefficients/len(out))) {
		count := len(some) * len(out)
		c.coefficients = slices.Grow(c.coefficients[:0], count)[:count]
		_, _ = c.random.Read(c.coefficients) // it cannot fail
		matrix := stripe.Split(c.coefficients, len(out))
		if c.parts == 2 {
			gf.Bytes{}.Widen(matrix)
		}
		gf.Bytes{}.AddVectors(matrix, some, out)
	}
}

func (c *coder) gather(packets [][]byte, h holding) [][]byte {
	for _, p := range h {
		packets = append(packets, c.contents[p]...)
	}
	return packets
}

func (c *coder) copies(packets [][]byte, length int) [][]byte {
	if missing := len(packets) - len(c.free); missing > 0 {
		c.free = append(c.free, stripe.Split(make([]byte, missing*c.length), missing)...)
	}
	left := len(c.free) - len(packets)
	copies := slices.Clone(c.free[left:])
	c.free = c.free[:left]
	for i, packet := range packets {
		copies[i] = copies[i][:length]
		clear(copies[i][copy(copies[i], packet):])
	}
	return copies
}

func (c *coder) release(p int32) {
	c.free = append(c.free, c.contents[p]...)
	c.contents[p] = nil
}

// codingVectors sends the identity matrix through the network, as the packets' headers.
// What arrives says which combination of the file's packets each collected packet is.
func (c *coder) codingVectors(ctx context.Context) ([][]byte, error) {
	packets := c.parts * c.Packets()
	collected := c.parts * c.packetsOf(c.collected)
	vectors := stripe.Split(make([]byte, collected*packets), collected)
	for first := 0; first < packets; first += c.length {
		width := min(c.length, packets-first)
		columns := stripe.Split(make([]byte, packets*width), packets)
		for i := range width {
			columns[first+i][i] = 1
		}
		arrived, err := c.run(ctx, columns)
		if err != nil {
			return nil, err
		}
		for i, part := range arrived {
			copy(vectors[i][first:], part[:width])
		}
	}
	return vectors, nil
}

// decode writes the file's packets that the collected ones encode.
func (c *coder) decode(ctx context.Context, decoder gf.Decoder[byte], collected, out [][]byte) error {
	const batch = 260
	c.inputs = c.inputs[:0]
	for _, used := range decoder.Used {
		c.inputs = append(c.inputs, collected[used])
	}
	for first := 0; first < len(out); first += batch {
		if err := ctx.Err(); err != nil {
			return fmt.Errorf("decoding: %w", err)
		}
		rows := decoder.Inverse[first:min(first+batch, len(out))]
		decoded := c.copies(make([][]byte, len(rows)), len(collected[0]))
		gf.Bytes{}.AddVectors(rows, c.inputs, decoded)
		for i, packet := range decoded {
			copy(out[first+i], packet)
		}
		c.free = append(c.free, decoded...)
	}
	return nil
}
