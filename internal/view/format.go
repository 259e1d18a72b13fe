package view

import (
	"path/filepath"
	"strings"

	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/reports"
)

// Format is a way to write a Result: one of a document's, or one of those below.
type Format = reports.Format

// The formats beyond a document's.
const (
	JSON Format = "json"
	SVG         = Format(chart.SVG)
	PDF         = Format(chart.PDF)
	PNG         = Format(chart.PNG)
	DOT  Format = "dot"
	LP   Format = "lp"
	MPS  Format = "mps"
)

// extensions gives each format's usual extension first.
var extensions = []struct {
	extension string
	format    Format
}{
	{".txt", reports.Terminal}, {".csv", reports.CSV}, {".md", reports.Markdown}, {".tex", reports.LaTeX}, {".json", JSON},
	{".svg", SVG}, {".pdf", PDF}, {".png", PNG}, {".dot", DOT}, {".gv", DOT},
	{".lp", LP}, {".mps", MPS},
}

// FormatOf returns the format that a file's extension names, or "".
func FormatOf(path string) Format {
	for _, known := range extensions {
		if strings.EqualFold(filepath.Ext(path), known.extension) {
			return known.format
		}
	}
	return ""
}

// Extension returns how the name of a file in a format ends, with the dot.
func Extension(format Format) string {
	for _, known := range extensions {
		if known.format == format {
			return known.extension
		}
	}
	return ""
}

// IsImage reports whether a format draws a result's figure.
func IsImage(format Format) bool { return format == SVG || format == PDF || format == PNG }
