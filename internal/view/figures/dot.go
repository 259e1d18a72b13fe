package figures

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/rat"
)

// dotWriter writes a flow graph with a minimum cut for Graphviz.
type dotWriter struct{ out *bufio.Writer }

func startDOT(w io.Writer, title string, capacity rat.Rat) dotWriter {
	out := bufio.NewWriter(w)
	title = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(escape.Terminal(title))
	fmt.Fprintf(out, "digraph flow {\n\tlabel=\"%s; the bold edges are a minimum cut, of capacity %v\";\n", title, capacity)
	fmt.Fprint(out, "\trankdir=LR;\n\tnode [style=filled, fillcolor=white];\n")
	return dotWriter{out}
}

func (d dotWriter) vertex(name string, sourceSide bool) {
	fill := ""
	if sourceSide {
		fill = ` [fillcolor="#99c7e0"]`
	}
	fmt.Fprintf(d.out, "\t%q%s;\n", name, fill)
}

// edge takes nil for an unlimited capacity.
func (d dotWriter) edge(from, to string, capacity *rat.Rat, stored, inCut bool) {
	attributes := `label="∞", style=dashed`
	switch {
	case capacity == nil:
	case inCut:
		attributes = fmt.Sprintf(`label="%v", color="#d55e00", penwidth=4`, capacity)
	case stored:
		attributes = fmt.Sprintf(`label="%v"`, capacity)
	default:
		attributes = fmt.Sprintf(`label="%v", color=gray60`, capacity)
	}
	fmt.Fprintf(d.out, "\t%q -> %q [%s];\n", from, to, attributes)
}

func (d dotWriter) finish() error {
	fmt.Fprintln(d.out, "}")
	return d.out.Flush()
}
