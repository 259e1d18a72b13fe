package reports_test

import (
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

func smallDocument() reports.Document {
	table := reports.Table{Columns: []string{"node", "β", "saving"}}
	table.Add(reports.Text("=a|b_c"), reports.Number(rat.New(-1, 3)), reports.Percent(rat.New(1, 8)))
	table.Add(reports.Text("d"), reports.Int(12), reports.Cell{})
	return reports.Document{
		Facts:  []reports.Fact{{Label: "bandwidth", Value: reports.Number(rat.New(9, 5))}},
		Tables: []reports.Table{table},
	}
}

func written(t *testing.T, d reports.Document, style reports.Style) string {
	t.Helper()
	var out strings.Builder
	if err := d.Write(&out, style); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestDocumentFormats(t *testing.T) {
	for style, want := range map[reports.Style]string{
		{Format: reports.CSV}:                           "node,β,saving\n'=a|b_c,-1/3,12.5%\nd,12,\n",
		{Format: reports.CSV, Rounded: true, Digits: 2}: "node,β,saving\n'=a|b_c,-0.33,12.50%\nd,12,\n",
		{Format: reports.Markdown}:                      "| --- | ---: | ---: |\n| =a\\|b\\_c | -1/3 | 12.5% |\n",
		{Format: reports.LaTeX}:                         `=a\textbar{}b\_c & $-1/3$ & $12.5\%$ \\`,
	} {
		if got := written(t, smallDocument(), style); !strings.Contains(got, want) {
			t.Errorf("%+v: got\n%s\nwant\n%s", style, got, want)
		}
	}
}

func TestLongNumbersAreAbridgedOnlyForPeople(t *testing.T) {
	long := rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), 1000))
	d := reports.Document{Facts: []reports.Fact{{Label: "cuts", Value: reports.Number(long)}}}
	if got := written(t, d, reports.Style{}); !strings.Contains(got, "≈1.07150860719e+301") || !strings.Contains(got, "exactly") {
		t.Errorf("got %s", got)
	}
	if got := written(t, d, reports.Style{Format: reports.CSV}); got != "cuts\n"+long.String()+"\n" {
		t.Errorf("got %s", got)
	}
}

func TestLaTeXTablesCompileWhateverTheText(t *testing.T) {
	pdflatex := enginetest.NeedProgram(t, "pdflatex")
	d := smallDocument()
	d.Title, d.Notes = "line\n\\undefined", []string{"line\r\\undefined"}
	for _, text := range []string{`\undefined{`, "[1pt]", "*", "$&#%_^~<>|\"`", "α ≤ ⌈√k⌉ − Δ² × 節点 éßð — “x”…"} {
		d.Tables[0].Add(reports.Text(text), reports.Text(text), reports.Text(text))
	}
	folder := t.TempDir()
	source := "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n" + written(t, d, reports.Style{Format: reports.LaTeX}) + `\end{document}`
	if err := os.WriteFile(filepath.Join(folder, "t.tex"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(pdflatex, "-halt-on-error", "-interaction=nonstopmode", "t.tex")
	cmd.Dir = folder
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func ExampleDocument_Write() {
	if err := smallDocument().Write(os.Stdout, reports.Style{Format: reports.Terminal}); err != nil {
		panic(err)
	}
	// Output:
	// bandwidth  9/5 (1.8)
	//
	// node       β  saving
	// ------- ----- -------
	// =a|b_c  -1/3   12.5%
	// d         12
}

func TestATableFitsTheTerminalAndKeepsItsWords(t *testing.T) {
	table := reports.Table{Columns: []string{"claim", "scope", "checked", "smallest counterexample"}}
	table.Add(reports.Text("harvest.forward-feasible"), reports.Text("n≤5 T≤4 + 1000 random"), reports.Int(113807), reports.Text("k=4 E=0111,1001,1010,1010,1111 M=3: stuck"))
	table.Add(reports.Text("regen.corners"), reports.Text("n≤8"), reports.Int(28), reports.Cell{})
	words := func(width int) (all []string) {
		var text strings.Builder
		if err := (reports.Document{Tables: []reports.Table{table}}).Write(&text, reports.Style{Width: width}); err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(text.String()) {
			if width > 0 && len([]rune(line)) > width+1 {
				t.Errorf("at width %d:\n%s", width, &text)
			}
			if !strings.HasPrefix(line, "--") {
				all = append(all, strings.Fields(line)...)
			}
		}
		slices.Sort(all)
		return all
	}
	for width := 45; width < 110; width++ {
		if got := words(width); !slices.Equal(got, words(0)) {
			t.Errorf("at width %d the words are %q", width, got)
		}
	}
}
