package chart

import (
	"fmt"
	"html"
	"io"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas adds a title to gonum's SVG, and keeps its text in place where the viewer lacks the font:
// it names fallbacks with the same letter widths, and pins each text's length for any other.
type svgCanvas struct {
	*vgsvg.Canvas
	title   string
	lengths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.lengths = append(c.lengths, advance(face, text))
	c.Canvas.FillString(face, at, text)
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var drawn, amended strings.Builder
	if _, err := c.Canvas.WriteTo(&drawn); err != nil {
		return 0, err
	}
	// Quotes and angle brackets in text are escaped, so only markup matches.
	head, body, _ := strings.Cut(drawn.String(), "<g ")
	fmt.Fprintf(&amended, "%s<title>%s</title>\n<g ", head, html.EscapeString(typesetter{viewerHasFonts: true}.printable(c.title)))
	const ownFont = `style="font-family:Liberation Sans`
	for i, part := range strings.Split(body, ownFont) {
		if i > 0 {
			fmt.Fprintf(&amended, `textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s,Arial,Helvetica,sans-serif`, c.lengths[i-1], ownFont)
		}
		amended.WriteString(part)
	}
	n, err := io.WriteString(w, amended.String())
	return int64(n), err
}
