package atomicfile

import (
	"context"
	"io"
	"os"
	"time"
)

const (
	// patience is how long a reader has to take each block, once the writer has been told to stop.
	patience  = 500 * time.Millisecond
	blockSize = 1 << 16
)

// Impatient returns a writer that gives up on a pipe or terminal that stalls after ctx has ended.
// A reader that keeps up still gets everything.
func Impatient(ctx context.Context, w io.Writer) io.Writer {
	if place, ok := PlaceOf(w); !ok || !passesOn(place.file) {
		return w
	}
	return impatientWriter{ctx, w}
}

type impatientWriter struct {
	ctx context.Context
	w   io.Writer
}

func (w impatientWriter) Write(data []byte) (written int, err error) {
	for written < len(data) && err == nil {
		block := data[written:min(written+blockSize, len(data))]
		var n int
		n, err = await(w.ctx, func() (int, error) { return w.w.Write(block) })
		written += n
	}
	return written, err
}

// openInPlace opens a device, a pipe or a descriptor. Opening a pipe waits for its reader.
func (p Place) openInPlace(ctx context.Context) (*os.File, error) {
	if p.descriptor >= 0 {
		return duplicate(p.descriptor)
	}
	flags := os.O_WRONLY
	if p.open {
		flags |= os.O_APPEND
	}
	return await(ctx, func() (*os.File, error) { return os.OpenFile(p.path, flags, 0) })
}

// await leaves call behind if it outlasts ctx and then our patience, since a blocked system call cannot be cancelled.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(patience):
		return none, ctx.Err()
	}
}
