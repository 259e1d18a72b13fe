package chart

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is one or more panels, stacked over a shared x axis.
type Chart struct {
	X, Y   Axis
	Panels []Panel
}

// Panel is one pair of axes. The y range is its own.
type Panel struct {
	Name   Label
	Series []Series
}

// Single returns the chart with one panel.
func Single(x, y Axis, series ...Series) Chart { return Chart{x, y, []Panel{{Series: series}}} }

// Logarithmic returns the chart with a logarithmic y axis. Its values must be positive.
func (ch Chart) Logarithmic() Chart {
	ch.Y.Powers, ch.Y.FromZero, ch.Panels = true, false, slices.Clone(ch.Panels)
	for i, panel := range ch.Panels {
		ch.Panels[i].Series = nil
		for _, series := range panel.Series {
			series.Points = slices.Clone(series.Points)
			for j, point := range series.Points {
				series.Points[j].Y = math.Log10(point.Y)
			}
			ch.Panels[i].Series = append(ch.Panels[i].Series, series)
		}
	}
	return ch
}

const (
	panelHeight = 21 * vg.Millimeter
	// leastPlot is the shortest side of a panel that can still be read.
	leastPlot  = 7 * vg.Millimeter
	lineHeight = labelSize + 2
	tickLength = vg.Length(3)
)

func (ch Chart) width() vg.Length {
	const barRoom, widest = 9.5, 180 * vg.Millimeter
	bars := 0
	for _, series := range ch.Panels[0].Series {
		if series.Shape == Bars {
			bars += len(series.Points)
		}
	}
	return min(widest, vg.Length(bars)*barRoom+4*labelSize)
}

func (ch Chart) height(width vg.Length) vg.Length {
	return max(0.6*min(width, (width+defaultWidth)/2), vg.Length(len(ch.Panels))*panelHeight+3*lineHeight)
}

func (ch Chart) legend() (entries []entry) {
	for _, panel := range ch.Panels {
		for _, series := range panel.Series {
			for _, e := range series.legend() {
				if e.name != "" && !slices.ContainsFunc(entries, func(other entry) bool { return other.name == e.name }) {
					entries = append(entries, e)
				}
			}
		}
	}
	return entries
}

func (ch Chart) draw(c canvas) error {
	if !ch.drawable() {
		return errors.New("the values are too large or too small to draw; scale them to lie between 1e-100 and 1e100")
	}
	c = ch.drawAxisLabels(c)
	tiles := draw.Tiles{Cols: 1, Rows: len(ch.Panels), PadRight: margin}
	if ch.Panels[0].Name != "" {
		tiles.PadTop, tiles.PadY = smallSize, lineHeight+1
	}
	// Ticks are chosen before the axes are laid out, so the room for their labels is an estimate.
	size := c.Size().Sub(vg.Point{X: 3 * labelSize, Y: lineHeight + tickLength})
	size.Y = size.Y/vg.Length(tiles.Rows) - tiles.PadY
	if min(size.X, size.Y) < leastPlot {
		return errCramped
	}
	plots := ch.plots(c.setter, size)
	for i, row := range plot.Align(plots, tiles, c.Canvas) {
		p := plots[i][0]
		p.Draw(row[0])
		if name := ch.Panels[i].Name; name != "" {
			area := p.DataCanvas(row[0])
			c.write(name, smallSize, vg.Point{X: area.Min.X, Y: area.Max.Y + 1}, text.XLeft, text.YBottom)
		}
	}
	return nil
}

// drawable reports whether the arithmetic on the axes is safe from overflow and underflow.
func (ch Chart) drawable() bool {
	for _, panel := range ch.Panels {
		for _, series := range panel.Series {
			for _, point := range series.Points {
				for _, value := range []float64{math.Abs(point.X), math.Abs(point.Y)} {
					if value > 1e100 || value > 0 && value < 1e-100 {
						return false
					}
				}
			}
		}
	}
	return true
}

// drawAxisLabels returns the area that they leave. Unlike gonum's own labels, they wrap, and span all panels.
func (ch Chart) drawAxisLabels(c canvas) canvas {
	const tickRoom = 2 * labelSize
	below := c.setter.wrap(ch.X.Label, labelSize, c.Size().X-4*tickRoom)
	rest := c
	rest.Min.Y += vg.Length(len(below))*lineHeight + 2
	beside := c.setter.wrap(ch.Y.Label, labelSize, rest.Size().Y-lineHeight)
	rest.Min.X += vg.Length(len(beside))*lineHeight + 3
	for i, line := range below {
		at := vg.Point{X: rest.Center().X + tickRoom/2, Y: c.Min.Y + vg.Length(len(below)-1-i)*lineHeight + 1}
		c.write(line, labelSize, at, text.XCenter, text.YBottom)
	}
	for i, line := range beside {
		at := vg.Point{X: c.Min.X + vg.Length(i)*lineHeight, Y: rest.Center().Y + lineHeight/2}
		c.writeUp(line, labelSize, at, text.XCenter, text.YTop)
	}
	return rest
}

func (ch Chart) plots(setter typesetter, size vg.Point) [][]*plot.Plot {
	across := emptyInterval()
	for _, panel := range ch.Panels {
		for _, series := range panel.Series {
			for _, point := range series.Points {
				across.include(point.X)
			}
		}
	}
	across = ch.X.extent(across, size.X)
	gap := 2 * smallSize
	if ch.X.Categories != nil {
		gap = smallSize / 4
	}
	xTicks := ch.X.ticks(across, size.X, func(label Label) vg.Length { return setter.width(label, smallSize) + gap })

	plots := make([][]*plot.Plot, len(ch.Panels))
	for i, panel := range ch.Panels {
		up := ch.Y.extent(panel.heights(), size.Y)
		if clearance := padding(size.Y) * up.high; up.low == 0 && panel.dipsBelow(clearance/2) {
			up.low = -clearance
		}
		p := plot.New()
		p.BackgroundColor = nil
		setAxis(&p.X, ch.X, across, xTicks, setter.style(smallSize, text.XCenter, text.YTop))
		pitch := min(2.6*smallSize, size.Y/4)
		setAxis(&p.Y, ch.Y, up, ch.Y.ticks(up, size.Y, func(Label) vg.Length { return max(pitch, smallSize) }), setter.style(smallSize, text.XRight, text.YCenter))
		if i < len(plots)-1 {
			p.X.Tick.Marker = unlabelled(xTicks)
		}
		p.Add(panelPlotter{panel, setter})
		plots[i] = []*plot.Plot{p}
	}
	return plots
}

func (p Panel) heights() interval {
	heights := emptyInterval()
	for _, series := range p.Series {
		for _, point := range series.Points {
			heights.include(point.Y)
			if series.Banded {
				heights.include(point.Low, point.High)
			}
			if point.Text != "" {
				heights.include(point.Y * textHeadroom)
			}
		}
	}
	return heights
}

// dipsBelow reports whether a line or a marker lies below a level, where the frame would hide it.
func (p Panel) dipsBelow(level float64) bool {
	return slices.ContainsFunc(p.Series, func(s Series) bool {
		return s.Shape != Bars && slices.ContainsFunc(s.Points, func(p Point) bool { return p.Y < level })
	})
}

func setAxis(target *plot.Axis, axis Axis, extent interval, ticks []plot.Tick, labels text.Style) {
	target.Min, target.Max = extent.low, extent.high
	// The panel draws a frame in place of the axes' lines.
	target.Width, target.Padding, target.Tick.Length = 0, 0, tickLength
	target.Tick.Marker = plot.ConstantTicks(ticks)
	target.Tick.Label = labels
	if axis.Reversed {
		target.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
}

func unlabelled(ticks []plot.Tick) plot.ConstantTicks {
	bare := slices.Clone(ticks)
	for i := range bare {
		bare[i].Label = ""
	}
	return bare
}
