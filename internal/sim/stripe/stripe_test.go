package stripe

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

var shape = Shape{Pieces: 3, Length: 4, Unit: 2}

func copying(in, out [][]byte) (bool, error) {
	for i := range in {
		copy(out[i], in[i])
	}
	return true, nil
}

func TestEverySizeComesBack(t *testing.T) {
	const text = "any k of the n blocks decode the file"
	for size := range len(text) {
		var copied bytes.Buffer
		got, err := Run(t.Context(), iotest.OneByteReader(strings.NewReader(text[:size])), &copied, shape, copying)
		digest := fmt.Sprintf("%x", sha256.Sum256([]byte(text[:size])))
		want := Totals{Size: int64(size), Padding: int64((6 - size%6) % 6), Original: digest, Recovered: digest}
		if err != nil || got != want || copied.String() != text[:size] {
			t.Errorf("size %d: got %+v, %q, %v; want %+v", size, got, copied.String(), err, want)
		}
	}
}

func TestWrongCodecsAreNotIntact(t *testing.T) {
	for name, codec := range map[string]Codec{
		"writes nothing": func(_, _ [][]byte) (bool, error) { return true, nil },
		"swaps pieces":   func(in, out [][]byte) (bool, error) { return copying([][]byte{in[1], in[0], in[2]}, out) },
		"gives up":       func(_, _ [][]byte) (bool, error) { return false, nil },
	} {
		if got, err := Run(t.Context(), strings.NewReader("abcdef"), nil, shape, codec); err != nil || got.Intact() {
			t.Errorf("a codec that %s: got %+v, %v", name, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	cutShort := io.MultiReader(strings.NewReader("abc"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := Run(t.Context(), cutShort, nil, shape, copying); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a source that is cut short gave %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Run(stopped, strings.NewReader("abc"), nil, shape, copying); !errors.Is(err, context.Canceled) {
		t.Errorf("a stop gave %v", err)
	}
}
