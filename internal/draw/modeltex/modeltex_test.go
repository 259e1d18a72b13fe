package modeltex

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func TestLongFamiliesAreShortenedOpenly(t *testing.T) {
	p := model.New("p")
	x, y := p.NonNegative("beta_6"), p.Binary("send_2_14")
	for row := 1; row <= maxTerms/2; row++ {
		p.Family("cut", "it carries the file").Add(model.Sum(x).Plus(rat.New(-1, 3), y), model.AtLeast, rat.Int(row), row)
	}
	var text strings.Builder
	if err := Write(&text, p, 2); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`\paragraph{cut} it carries the file (100000 rows).`,
		`\text{cut}_{1}\colon \quad & \beta_{6} - \tfrac{1}{3}\,\text{send}_{2,14} \ge 1 \\`,
		`\text{99998 more}`, `\ge 100000`, `\text{send}_{2,14} \in \{0, 1\}`,
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %s in\n%s", want, &text)
		}
	}
	if err := Write(io.Discard, p, 0); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("all rows: %v", err)
	}
}

func TestAwkwardTextCompiles(t *testing.T) {
	pdflatex := enginetest.NeedProgram(t, "pdflatex")
	names := []string{"", "x", "a b", "β節", `\input{x}`, "%$&#^~", "[1]", "two\n\nlines"}
	p := model.New(`\bye`)
	var all model.Expr
	for i := range 40 * len(names) {
		bound := model.Bound{Value: rat.New(-i, 3), Finite: i%3 > 0}
		v := model.Variable{Name: fmt.Sprintf("%s_%d", names[i/40], i), Lower: bound, Upper: model.Bound{Finite: i%2 > 0}, Integer: i%5 == 0}
		all = all.Plus(rat.New(i-100, 7), p.Add(v))
	}
	for i, name := range names {
		p.Family(name, `[\bye] `+name).Add(all[:40*i], model.AtLeast, rat.New(-1, 3), i)
	}
	var text strings.Builder
	compile := exec.CommandContext(t.Context(), pdflatex, "-halt-on-error", "-interaction=nonstopmode", "p.tex")
	compile.Dir = t.TempDir()
	if err := errors.Join(Write(&text, p, 0), os.WriteFile(filepath.Join(compile.Dir, "p.tex"), []byte(text.String()), 0o600)); err != nil {
		t.Fatal(err)
	}
	if log, err := compile.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, log)
	}
}
