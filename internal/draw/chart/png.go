package chart

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg/vgimg"
)

// pngCanvas records the resolution, without which a word processor misjudges the size.
type pngCanvas struct{ *vgimg.Canvas }

const (
	// pngHeaderBytes covers the signature and the IHDR chunk.
	pngHeaderBytes = 33
	metresPerInch  = 0.0254
)

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, c.Image()); err != nil {
		return 0, err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(c.DPI()/metresPerInch)))
	content := slices.Concat(perMetre, perMetre, []byte{1})
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(content))), []byte("pHYs"), content)
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	n, err := w.Write(slices.Insert(encoded.Bytes(), pngHeaderBytes, chunk...))
	return int64(n), err
}
