package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
)

func ramp(count int) Series {
	series := Series{Name: "ramp"}
	for i := range count {
		series.Add(float64(i), float64(i*i%97))
	}
	return series
}

func sample(series ...Series) Figure {
	return Figure{Description: "a sample", Body: Single(Axis{Label: "Nodes $k$"}, Axis{Label: "Bandwidth $δ$ and $α_{k}$"}, series...)}
}

func render(t *testing.T, f Figure, layout Layout) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, layout); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// svgTexts parses an SVG strictly, and returns what its text elements say.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var text string
			err = decoder.DecodeElement(&text, &start)
			texts = append(texts, text)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestLabelsSetMathematics(t *testing.T) {
	got := Label(`cost_{1} $α_{k} = 10^{3}$ \$`).runs()
	want := []run{{"cost_{1} ", false, 0}, {"α", true, 0}, {"k", true, -1}, {" = 10", false, 0}, {"3", false, 1}, {" $", false, 0}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	for name, want := range map[string]string{
		`$x_{1}$ \a\`:                            `$x_{1}$ \a\`,
		`</text><script>"&`:                      `</text><script>"&`,
		`style="font-family:Liberation Sans <g `: `style="font-family:Liberation Sans <g`,
		"a\x00\nb\uffff\xff":                     `a\x00\nb[U+FFFF]` + "\ufffd",
		"屋顶 ☀️🌞":                                 "屋顶 ☀️🌞",
	} {
		series := ramp(3)
		series.Name = Literal(name)
		f := sample(series)
		f.Description = name
		if texts := svgTexts(t, render(t, f, Layout{Format: SVG})); !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
		render(t, f, Layout{Format: PDF})
	}
}

func TestSameFigureGivesSameBytes(t *testing.T) {
	for _, format := range []Format{SVG, PDF, PNG} {
		layout := Layout{Format: format, DPI: minDPI}
		first := render(t, sample(ramp(5)), layout)
		for range 3 {
			if !bytes.Equal(first, render(t, sample(ramp(5)), layout)) {
				t.Errorf("%s differs between runs", format)
			}
		}
		if bytes.Equal(first, render(t, sample(ramp(6)), layout)) {
			t.Errorf("%s does not depend on the data", format)
		}
		if format == PDF && bytes.Count(first, []byte("Date (D:19700101")) != 2 {
			t.Error("the PDF carries the time of the run")
		}
	}
}

func TestPDFKeepsGreekAsText(t *testing.T) {
	series := ramp(3)
	series.Name = Literal("屋")
	extract := exec.Command(enginetest.NeedProgram(t, "pdftotext"), "-", "-")
	extract.Stdin = bytes.NewReader(render(t, sample(series), Layout{Format: PDF}))
	text, err := extract.CombinedOutput()
	for _, want := range []string{"Bandwidth δ", "α", "[U+5C4B]"} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("no %q in %q (%v)", want, text, err)
		}
	}
}

func TestPNGHasTheAskedSizeAndKeepsDataBelowTheLegend(t *testing.T) {
	series := ramp(97)
	series.Name, series.Style = "", 1
	f := sample(series, Series{Name: "only in the legend"})
	encoded := render(t, f, Layout{Format: PNG, Width: 4 * vg.Inch, Height: 3 * vg.Inch, DPI: 254})
	picture, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	if size.X != 4*254 || size.Y != 3*254 || !bytes.Contains(encoded, []byte("pHYs\x00\x00\x27\x10")) {
		t.Errorf("size %v, or no resolution of 10,000 dots a metre", size)
	}
	rowsOf := func(style Style) (rows []int) {
		for y := range size.Y {
			for x := range size.X {
				if color.RGBAModel.Convert(picture.At(x, y)) == style.look().colour {
					rows = append(rows, y)
				}
			}
		}
		return rows
	}
	if legend, data := rowsOf(0), rowsOf(1); len(legend) == 0 || len(data) == 0 || slices.Max(legend) >= slices.Min(data) {
		t.Error("the legend is not wholly above the data")
	}
}

func TestStylesDifferWithoutColour(t *testing.T) {
	for i, a := range looks {
		for _, b := range looks[:i] {
			if a.marker == b.marker || slices.Equal(a.dashes, b.dashes) {
				t.Errorf("style %d shares a marker or a dash with an earlier one", i)
			}
		}
	}
}

func TestTicksAreDistinctAndInRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		axis := Axis{Whole: random.IntN(3) == 0, FromZero: random.IntN(2) == 0}
		data := interval{low: math.Pow(10, 180*random.Float64()-90)}
		data.high = data.low * (1 + float64(random.IntN(3))*math.Pow(10, 14*random.Float64()-12))
		if axis.Whole {
			data.low = float64(random.IntN(1_000_000))
			data.high = data.low + float64(random.IntN(3)*random.IntN(1000))
		}
		length := vg.Length(20 + random.IntN(500))
		extent := axis.extent(data, length)
		ticks := axis.ticks(extent, length, func(l Label) vg.Length { return vg.Length(4 * len(l)) })
		if len(ticks) == 0 || extent.low > data.low || extent.high <= data.high {
			t.Fatalf("%+v on %v: extent %v with ticks %v", axis, data, extent, ticks)
		}
		for i, tick := range ticks {
			if tick.Value < extent.low || tick.Value > extent.high || i > 0 && tick.Label == ticks[i-1].Label || axis.Whole && tick.Value != math.Round(tick.Value) {
				t.Fatalf("%+v on %v: ticks %v", axis, data, ticks)
			}
		}
	}
}

func TestManyPointsStaySmallAndKeepTheirSpikes(t *testing.T) {
	if size := len(render(t, sample(ramp(200_000)), Layout{Format: SVG})); size > 200_000 {
		t.Errorf("the SVG has %d bytes", size)
	}
	points := make([]vg.Point, 1000)
	points[400].Y, points[600].Y = 5, -5
	if kept := simplify(points); !slices.Equal(kept, []vg.Point{{}, {Y: 5}, {Y: -5}, {}}) {
		t.Errorf("kept %v", kept)
	}
}

func TestMissingValuesAreMarked(t *testing.T) {
	series := ramp(3)
	series.Absent = "none here"
	for _, missing := range []bool{false, true} {
		if missing {
			series.Points[1].Y = math.NaN()
		}
		svg := render(t, sample(series), Layout{Format: SVG})
		if slices.Contains(svgTexts(t, svg), "none here") != missing || bytes.Contains(svg, []byte("NaN")) {
			t.Errorf("missing = %v is drawn wrongly", missing)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		y      float64
		layout Layout
	}{
		"too large or too small": {math.Inf(1), Layout{Format: SVG}},
		"out of range":           {1, Layout{Format: SVG, Width: 1}},
		"does not fit":           {1, Layout{Format: SVG, Height: minSide, Title: Label(strings.Repeat("word ", 60))}},
		"pixels":                 {1, Layout{Format: PNG, Width: maxSide, DPI: maxDPI}},
		"unknown image format":   {1, Layout{Format: "gif"}},
	} {
		err := sample(Series{Points: []Point{{Y: c.y}}}).Write(io.Discard, c.layout)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, text := range []string{"", "88", "mm", "-3mm", "NaNmm", "3furlongs"} {
		if length, err := ParseLength(text); err == nil {
			t.Errorf("%q was read as %v", text, length)
		}
	}
}
