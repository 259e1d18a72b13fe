package programfile_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/programfile"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

type reader func(context.Context, string, io.Reader) (*programfile.File, error)

func ExampleReadLP() {
	const text = "Maximize\n 3 x + 2 y + 1\nSubject To\n load: 3 x + y <= 0.1\nEnd"
	file, _ := programfile.ReadLP(context.Background(), "small.lp", strings.NewReader(text))
	solution, _ := exact.New().Solve(context.Background(), file.Program)
	fmt.Println(solution.Objective.Add(file.Constant), file.Program.RowName(0))
	// Output: 6/5 load
}

// spelled writes a program on one line, with only the bounds other than the default.
func spelled(f *programfile.File) string {
	p := f.Program
	sense, objective := p.Objective()
	parts := []string{[]string{"min ", "max "}[sense] + linear.Form{Terms: objective, Constant: f.Constant}.Text(linear.NamesIn(p))}
	for row := range model.Row(p.NumRows()) {
		relation, rhs := p.RHS(row)
		parts = append(parts, fmt.Sprint(p.RowName(row), ": ", linear.Of(p.AppendTerms(nil, row)).Text(linear.NamesIn(p)), " ", relation, " ", rhs))
	}
	end := func(b model.Bound) string { return map[bool]string{true: b.Value.String()}[b.Finite] }
	for _, v := range p.Variables() {
		if bounds := end(v.Lower) + ".." + end(v.Upper) + map[bool]string{true: " int"}[v.Integer]; bounds != "0.." {
			parts = append(parts, v.Name+" "+bounds)
		}
	}
	return strings.Join(parts, "; ")
}

// lines turns "a|b" into two lines.
func lines(text string) io.Reader { return strings.NewReader(strings.ReplaceAll(text, "|", "\n")) }

var goodLP = map[string]string{
	"MAXIMUM|obj:3x+.5y-2e1z+1e-1|SUCH THAT|x+y=<1|c:x - - y=>-2.|END":                                        "max 3*x + 1/2*y - 20*z + 1/10; R1: x + y <= 1; c: x + y >= -2",
	"\\ a|min x \\ b|s.t.|c:|+1 x|+ 2|y|>=|3|1: x<4|2a: x>1|end|\\ c":                                         "min x; c: x + 2*y >= 3; 1: x <= 4; 2a: x >= 1",
	"min 2 e1 + 2e1 e + x + x|st|end":                                                                         "min 2*e1 + 20*e + 2*x",
	"min|obj:|Subject To:|c: -5 <= x + 1 <= 1|d: 3 >= y|e: 0 >= -1|f: >= -5|end":                              "min 0; c: x >= -6; c: x <= 0; d: y <= 3; e: 0 >= -1; f: 0 >= -5",
	"min x|st|c: x <= inf|d: x >= -1e30|e: x >= 1e30|f: 1/3 x + 2 * y = 1|end":                                "min x; e: x >= 1000000000000000000000000000000; f: 1/3*x + 2*y = 1",
	"min a+b+c+d+e+f|st|bound|a FREE|-INF<=b<=2|3>=c>=1|d=4|-1<=e|f<=+Infinity|end":                           "min a + b + c + d + e + f; a ..; b ..2; c 1..3; d 4..4; e -1..",
	"min a+b+c|st|bin|a b|bounds|b >= 1|int|c|semi-continuous|sos|end":                                        "min a + b + c; a 0..1 int; b 1..1 int; c 0.. int",
	"min x|st|bounds|x <= -1|end":                                                                             "min x; x_upper: x <= -1",
	"min x[1,2] + größe + y(1)!|st -x[1,2] <= 2|lazy constraints|c: größe ≥ 1|end":                            "min x[1,2] + größe + y(1)!; R1: -x[1,2] <= 2; c: größe >= 1",
	"min gen + 2|bin + end|st|bounds: gen >= 1|end + bin >= 1|bounds|gen <= 5|bin free|Generals|end| gen|End": "min gen + 2*bin + end; bounds: gen >= 1; R2: bin + end >= 1; gen 0..5 int; bin ..; end 0.. int",
}

const mpsHead = "NAME|ROWS| N obj| L a|COLUMNS| x obj 1 a 1|"

var goodMPS = map[string]string{
	"NAME t|OBJSENSE MAX|ROWS| N o| N spare| G a|COLUMNS| x o 1.5D1 spare 9| x a -.5|RHS| o -2 a 1e-1|ENDATA": "max 15*x + 2; a: -1/2*x >= 1/10",
	"OBJSENSE|MAXIMIZE|OBJNAME| b|rows|n a|n b|columns|x a 1 b 2 $ remark|endata":                             "max 2*x",
	"*SENSE:Maximize|OBJSENSE| MIN|ROWS| N o|COLUMNS| x o 1|QUADOBJ|ENDATA":                                   "min x",
	"ROWS| L l| G g| E up| E down| E same|COLUMNS| x l 1 g 1| x up 1 down 1| x same 1|RHS| r l 9 g 1|RANGES| r l -2 g -2| r up 3 down -3| r same 0|ENDATA": "min 0; " +
		"l: x <= 9; l: x >= 7; g: x >= 1; g: x <= 3; up: x >= 0; up: x <= 3; down: x <= 0; down: x >= -3; same: x = 0",
	"ROWS| N o|COLUMNS| a o 0| b o 0| c o 0| d o 0| e o 0| f o 0| g o 0| h o 0|BOUNDS| UP B a -1| UP B b -1| LO B b -2| FX B c 2| FR B d| MI B e| UP B e 4| BV B f 1| LI B g -3| UI B h 1e30|ENDATA": "min 0; " +
		"a ..-1; b -2..-1; c 2..2; d ..; e ..4; f 0..1 int; g -3.. int; h 0.. int",
	"ROWS| N o|COLUMNS| M 'MARKER' 'INTORG'| a o 1| b o 1| c o 1| M 'MARKER' 'INTEND'| d o 1|BOUNDS| PL b| LO c 2| BV d 1|ENDATA":                                                                          "min a + b + c + d; a 0..1 int; b 0.. int; c 2.. int; d 0..1 int",
	mpsHead + "RHS|RHS a 1|OTHER a 2|BOUNDS| UP B x Inf| UP C x 3|ENDATA":                                                                                                                                  "min x; a: x <= 1",
	"NAME          A B|ROWS| N  my cost| L  row 1|COLUMNS|    x 1       my cost   1|              row 1     2              $ remark|RHS|              row 1     3|BOUNDS| UP           x 1       4|ENDATA": "min x 1; row 1: 2*x 1 <= 3; x 1 0..4",
}

func TestWhatTheFormatsAllow(t *testing.T) {
	check := func(read reader, cases map[string]string) {
		for text, want := range cases {
			for _, read := range []reader{read, programfile.ReadEither} {
				file, err := read(t.Context(), "test", lines(text))
				if err != nil {
					t.Errorf("%s: %v", text, err)
				} else if got := spelled(file); got != want {
					t.Errorf("%s:\n got %s\nwant %s", text, got, want)
				}
			}
		}
	}
	check(programfile.ReadLP, goodLP)
	check(programfile.ReadMPS, goodMPS)
}

var badLP = map[string]string{
	"x + y":                                     "1: starts with Minimize",
	"max: 3x + 2y;|c1: x <= 4;":                 "1: lp_solve",
	"min x + [ x ^ 2 ] / 2|st|end":              "1: quadratic",
	"min x|st|q: x * y <= 1|end":                "3: quadratic",
	"min x|st|b = 1 -> x >= 1|end":              "3: indicator",
	"min x|st|SOS|s1: S1:: x:1|end":             "3: SOS",
	"min x|st|semi-continuous| x|end":           "3: semi-continuous",
	"Minimize multi-objectives|a: x|end":        "1: multi-objective",
	"min x|st|c: x >= 1":                        "3: ends where End",
	"min x|st|c: x >= 1|end|d: x >= 2":          "5: after End",
	"min x|st|c: x y >= 1|end":                  "3: comparison",
	"min x|st|c: x >= 2 y|+ z <= 3|end":         "3: new line",
	"min x|st|c: x >= y|end":                    "3: variables on the left",
	"min x|st|c: 1,5 x >= 1|end":                "3: decimal point",
	"min x|st|c: x − y >= 1|end":                `3: not "−"`,
	"min x|st|c: 1 <= x >= 0|end":               "3: range",
	"min x|st|c: x >= inf|end":                  "3: infinity",
	"min x|st|c: inf x >= 1|end":                "3: finite",
	"min x|st|c: 1.2.3 x >= 1|end":              "3: not a finite number",
	"min x|st|c: 1e9999 x >= 1|end":             "3: exponent",
	"min x|st|c: x >= 1|d: x + 2|e: x >= 2|end": "5: comparison",
	"min x|subject|c: x >= 1|end":               "2: Subject To",
	"min x|st|bounds|x <= 2 y|end":              "4: new line",
	"min x|st|bounds|2 x <= 2|end":              "4: name",
	"min x + gen|st|binary|x|gen|end":           "5: both a variable and a keyword",
	"min " + strings.Repeat("x", 1001) + "|end": "1: too large",
}

var badMPS = map[string]string{
	"min x|end":                                      "1: ROWS",
	mpsHead:                                          "6: without ENDATA",
	mpsHead + " y b 1|ENDATA":                        `7: no row "b"`,
	mpsHead + " x a 2|ENDATA":                        "7: already",
	mpsHead + " y a|ENDATA":                          "7: has 2 words",
	mpsHead + " y a nan|ENDATA":                      "7: finite",
	mpsHead + "RHS| r a 1| r a 2|ENDATA":             "9: line 8",
	mpsHead + "RHS| r a 1|BONDS| UP B x 1|ENDATA":    "9: spelling",
	mpsHead + "BOUNDS| UP B y 1|ENDATA":              `8: no column "y"`,
	mpsHead + "BOUNDS| UP B x|ENDATA":                "8: lacks its number",
	mpsHead + "BOUNDS| XX B x 1|ENDATA":              "8: no type of bound",
	mpsHead + "BOUNDS| SC B x 1|ENDATA":              "8: semi-continuous",
	mpsHead + "QUADOBJ| x x 1|ENDATA":                "8: quadratic",
	mpsHead + "QCMATRIX a| x x 1|ENDATA":             "8: quadratic",
	mpsHead + "ENDATA|NAME q|QSECTION obj| x x 1":    "10: quadratic",
	mpsHead + "SOS| S1 s|ENDATA":                     "8: SOS",
	mpsHead + " S1 S 'MARKER' 'SOSORG'|ENDATA":       "7: SOS",
	mpsHead + "ENDATA|BOUNDS":                        "8: after ENDATA",
	mpsHead + "ENDATA|" + mpsHead + "ENDATA":         "9: after ENDATA",
	"OBJSENSE| BEST|" + mpsHead + "ENDATA":           "2: MIN or MAX",
	"OBJNAME a|" + mpsHead + "ENDATA":                "1: type N",
	"ROWS| L a| G a|ENDATA":                          "3: line 2",
	"ROWS| L  a b|COLUMNS|    x         a c       1": `4: no row "a c"`,
}

func TestEachErrorHasItsLineAndCause(t *testing.T) {
	check := func(read reader, cases map[string]string) {
		for text, want := range cases {
			line, cause, _ := strings.Cut(want, ": ")
			_, err := read(t.Context(), "test", lines(text))
			if m, ok := errors.AsType[*mistake.Error](err); !ok || fmt.Sprint(m.Place.Line) != line || !strings.Contains(m.Err.Error(), cause) {
				t.Errorf("%.60s: got %v, want line %s", text, err, want)
			}
		}
	}
	check(programfile.ReadLP, badLP)
	check(programfile.ReadMPS, badMPS)
}

func optimum(t *testing.T, f *programfile.File) string {
	t.Helper()
	solution, err := exact.New().Solve(t.Context(), f.Program)
	if err != nil {
		t.Fatal(err)
	}
	if solution.Status != model.Optimal {
		return string(solution.Status)
	}
	return solution.Objective.Add(f.Constant).String()
}

func gzipped(text []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(text) // a Buffer takes everything
	_ = w.Close()
	return packed.Bytes()
}

// The files are small programs of ours, as each tool wrote them. The optima are the tools' own.
func TestFilesOfOtherToolsInEveryEncoding(t *testing.T) {
	for tool, want := range map[string]float64{"pulp": 27.85, "pyomo": 10.5, "highspy": 39.6, "glpsol": -29} {
		for _, extension := range []string{".lp", ".mps"} {
			text, err := os.ReadFile(filepath.Join("testdata", tool+extension))
			if err != nil {
				t.Fatal(err)
			}
			windows := bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
			wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(windows)
			for suffix, content := range map[string][]byte{"a": text, "b": append([]byte("\ufeff"), windows...), "c": wide, "d": gzipped(wide), "e": append(bytes.ReplaceAll(windows, []byte(" "), []byte("\u00a0")), 0x1a)} {
				path := filepath.Join(t.TempDir(), suffix+strings.ToUpper(extension)+map[string]string{"d": ".gz"}[suffix])
				if err := os.WriteFile(path, content, 0o666); err != nil {
					t.Fatal(err)
				}
				file, err := programfile.Read(t.Context(), path)
				if err != nil {
					t.Fatal(tool, err)
				}
				if got, err := rat.Parse(optimum(t, file)); err != nil || math.Abs(got.Float64()-want) > 1e-9 {
					t.Errorf("%s %s: got %v, want %v", tool, path, got, want)
				}
			}
		}
	}
}

func TestDamagedAndOversizeArchivesAreRefused(t *testing.T) {
	whole := gzipped([]byte("min x\nst\nc: x >= 1\nend\n"))
	if _, err := programfile.ReadLP(t.Context(), "cut", bytes.NewReader(whole[:len(whole)-6])); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
	bomb := bytes.Repeat(gzipped(bytes.Repeat([]byte(" "), 8<<20)), 65)
	if _, err := programfile.ReadLP(t.Context(), "bomb", bytes.NewReader(bomb)); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func randomProgram(r *rand.Rand) *model.Program {
	number := func() rat.Rat { return rat.New(r.IntN(15)-5, 1+r.IntN(4)) }
	p := model.New("random")
	sum := func() (terms model.Expr) {
		for v := range p.Variables() {
			terms = append(terms, model.Var(v).Times(number()))
		}
		return terms
	}
	for range 1 + r.IntN(4) {
		v := model.Variable{Name: []string{"x", "e1", "end", "2 b", "free"}[r.IntN(5)], Integer: r.IntN(3) == 0}
		v.Lower = model.Bound{Value: number(), Finite: v.Integer || r.IntN(4) > 0}
		v.Upper = model.Bound{Value: v.Lower.Value.Add(number().Abs()).Add(rat.Int(1)), Finite: v.Integer || r.IntN(2) > 0}
		p.Add(v)
	}
	for i := range r.IntN(4) {
		p.Family("row", "").Add(sum(), model.Relation(r.IntN(3)-1), number(), i)
	}
	p.SetObjective(model.Sense(r.IntN(2)), sum())
	return p
}

func TestWhatIsWrittenReadsBackToTheSameOptimum(t *testing.T) {
	for seed := range uint64(400) {
		p := randomProgram(rand.New(rand.NewPCG(seed, 0)))
		want := optimum(t, &programfile.File{Program: p})
		for _, write := range []func(context.Context, io.Writer, *model.Program) error{model.WriteLP, model.WriteMPS} {
			var text bytes.Buffer
			if err := write(t.Context(), &text, p); err != nil {
				t.Fatal(err)
			}
			file, err := programfile.ReadEither(t.Context(), "written", bytes.NewReader(text.Bytes()))
			if err != nil {
				t.Fatalf("%v\n%s", err, &text)
			}
			if got := optimum(t, file); got != want {
				t.Fatalf("got %s, want %s\n%s", got, want, &text)
			}
		}
	}
}

// fuzz demands an error, or a program that can be written and read again.
func fuzz(f *testing.F, read reader, seeds ...map[string]string) {
	for _, cases := range seeds {
		for text := range cases {
			f.Add(strings.ReplaceAll(text, "|", "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := read(t.Context(), "fuzz", strings.NewReader(text))
		if err != nil {
			_ = err.Error()
			return
		}
		if len(file.Lines) != file.Program.NumRows() {
			t.Fatalf("%d lines for %d rows", len(file.Lines), file.Program.NumRows())
		}
		for _, write := range []func(context.Context, io.Writer, *model.Program) error{model.WriteLP, model.WriteMPS} {
			var written bytes.Buffer
			if err = write(t.Context(), &written, file.Program); err == nil {
				_, err = programfile.ReadEither(t.Context(), "written", &written)
			}
			if err != nil && !errors.Is(err, model.ErrTooLarge) {
				t.Fatal(err)
			}
		}
	})
}

func FuzzReadLP(f *testing.F)  { fuzz(f, programfile.ReadLP, goodLP, badLP) }
func FuzzReadMPS(f *testing.F) { fuzz(f, programfile.ReadMPS, goodMPS, badMPS) }
