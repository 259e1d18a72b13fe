package modelfile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
)

var shelf = Shelf{os.DirFS("../../models")}

func instantiate(ctx context.Context, text string, arguments ...string) (*solving.Instance, error) {
	file, err := Parse("m.star", text)
	if err != nil {
		return nil, err
	}
	settings, err := ParseSettings(ctx, arguments, Files{})
	if err != nil {
		return nil, err
	}
	return file.Instantiate(ctx, settings)
}

func regenerating(t testing.TB) string {
	file, err := shelf.Shipped("regenerating")
	if err != nil {
		t.Fatal(err)
	}
	return file.Text()
}

func TestNumbersAreExact(t *testing.T) {
	for expression, want := range map[string]string{
		"1 / 3 + 0.1":                              "13/30",
		"sum([0.1] * 10) == 1":                     "True",
		"[6 / 3, 1e2, 2.50, .5, -1 / 4, 1e-3]":     "[2, 100, 5/2, 1/2, -1/4, 1/1000]",
		"list(range(6 / 3))":                       "[0, 1]",
		"[7 // 2, -7 // 2, 7 % -2, 3.5 // 1]":      "[3, -4, -1, 3]",
		"[floor(-0.5), ceil(0.5), int(-1.5)]":      "[-1, 1, -1]",
		"[pow(2, 70), pow(2 / 3, -2), pow(0, 0)]":  "[1180591620717411303424, 9/4, 1]",
		"[binomial(6, 2), binomial(2, 6)]":         "[15, 0]",
		"[min(1, 1 / 2), max([0.5, 2]), abs(-.5)]": "[1/2, 2, 1/2]",
		"sorted([(1, 0), (1 / 2, 3), (0.5, 2)])":   "[(1/2, 2), (1/2, 3), (1, 0)]",
		"sorted([1, 0.5, 2], reverse=True)":        "[2, 1, 1/2]",
		"max([1, 2], key=lambda n: 1 / n)":         "1",
		"{1 / 2: 'a'}[0.5], 2 / 4 in [0.5]":        `("a", True)`,
		"1 / 3 < 0.34 and 1 != 0.5":                "True",
		"(x + 1) / 2 - x * 3 + (y - y) * x":        "-5/2*x + 1/2",
		"sum([i * var('z', i) for i in (1, 2)])":   "z_1 + 2*z_2",
		"x + y <= 2 * y - 1":                       "x - y + 1 <= 0",
		"w[1][0] + len(mode), flag":                "(9/2, True)",
		"'rack%d' % 3 + ','.join(['a', 'b'])":      "rack3a,b",
	} {
		text := "x, y = var('x'), var('y')\nw, mode, flag = param('w'), param('mode'), param('flag')\nprint((" + expression + "))"
		in, err := instantiate(t.Context(), text, "w=[1, [1/2,3],]", "mode=lazy", "flag=true")
		if err != nil || in.Notes[0] != "print: "+want {
			t.Errorf("%s: got %v, %v; want %s", expression, in, err, want)
		}
	}
}

func TestUpdatesEvaluateTheirTargetOnce(t *testing.T) {
	in, err := instantiate(t.Context(), `
x = var("x")
calls, items = [], [1, 2]
same = items
def index():
    calls.append(1)
    return 1
items[index()] /= 4
items += [x]
total = 0
for item in same:
    total += item
total -= 1
print(total, len(calls))
`)
	if err != nil || in.Notes[0] != "print: x + 1/2 1" {
		t.Errorf("got %v, %v", in, err)
	}
}

func TestMistakesHaveAPlaceACauseAndARemedy(t *testing.T) {
	for _, c := range []struct{ from, to, settings, want string }{
		{"helpers, newcomer", "helpres, newcomer", "", "21:10: helpres is not defined; did you mean helpers?"},
		{"keep(", "kep(", "", "22:5: kep is not defined; did you mean keep?"},
		{"", "", "n=9", "6:5: the parameter k has no value; add k=VALUE"},
		{"", "", "n=9 k=3 dd=4", "7:5: the model has no parameter or variable dd (its parameters are n, k, d); did you mean d?"},
		{"", "", "n=9 k=3 alpha_3=4", "no parameter or variable alpha_3"},
		{"", "", "n=9 k=9", "8:1: the model does not take these parameters (n=9 k=9 d=8): it needs 1 <= k < n"},
		{"", "", "n=9 k=3 alpha=-1", "10:9: the variable alpha is at least 0"},
		{"", "", "n=ten k=3", `7:18: there is no - between the text "ten" and the number 1`},
		{"", "", "n=4.5 k=3", "15:18: join needs a count"},
		{"d * beta", "alpha * beta", "", "12:38: the product of alpha and beta is not linear"},
		{"d * beta", "d / beta", "", "12:34: dividing by beta is not linear"},
		{"d * beta", "min(alpha, beta)", "", "12:32: the lesser or greater of variables is not linear; add a variable"},
		{"d * beta", "beta / (n - n)", "", "12:37: this divides by 0"},
		{"d * beta", "d ** 2", "", "there is no **; write pow(a, b)"},
		{"d * beta", "d ^ 2", "", "12:34: ^ is not a power"},
		{"d * beta", "2 beta", "", "a product needs its *"},
		{"d * beta", "sum(beta for i in range(d))", "", "write sum([x for x in ...])"},
		{"d * beta", "float(d)", "", "12:32: there are no floats"},
		{"d * beta", "math.floor(d)", "", "12:32: there is no math"},
		{`var("beta")`, `var(f"beta{n}")`, "", "there are no f-strings"},
		{`var("beta")`, `var("n")`, "", "11:8: n is a parameter already"},
		{"1 <= k and k < n and", "1 <= k < n and", "", "comparisons do not chain"},
		{"1 <= k and", "1 ≤ k and", "", "this character is typeset"},
		{"n = param", "import math\nn = param", "", "a model file imports nothing"},
		{"n = param", "load('other.star', 'x')\nn = param", "", "5:1: a model file imports nothing"},
		{"def start():", "def start()", "", "14:12: this line must end with a colon"},
		{"def start", "alpha <= 1\ndef start", "", "14:1: this constraint has no effect; put it in require"},
		{"def start", "require(alpha < 1)\ndef start", "", "14:15: a variable cannot be compared with <"},
		{"def start", "require(alpha <= 1 and beta <= 1)\ndef start", "", "14:20: this condition has a variable"},
		{"def start", "require(all([alpha <= 1]))\ndef start", "", "14:9: this condition has a variable"},
		{"def start", "require(alpha in [1, 2])\ndef start", "", "14:15: whether alpha equals the number 1 is unknown"},
		{"def start", "require(alpha in range(3))\ndef start", "", "is unknown until the program is solved"},
		{"def start", "require([alpha, 1] != [0, 1])\ndef start", "", "is unknown until the program is solved"},
		{"def start", "x = {1: (alpha,)} == {1: (2,)}\ndef start", "", "is unknown until the program is solved"},
		{"def start", "x = [alpha, 1].index(1)\ndef start", "", "is unknown until the program is solved"},
		{"def step():", "tick = [1, 2].pop\ndef step():\n    tick()", "", "put nodes in another group with regroup"},
		{"send(helpers", "sned(helpers", "", "21:5: sned is not defined; did you mean send?"},
		{"def start", "require(bandwidth <= 1)\ndef start", "", `14:9: bandwidth names a quantity only in results; to use it here, write bandwidth = quantity(`},
		{"", "", "n=9 k=3 storage=1", "12:43: storage is a quantity, and only a variable can be fixed; write --require"},
		{"def start", "param('lazy', False)\ndef start", "n=9 k=3 lazy=no", "14:1: lazy is given as the text"},
		{"def start", "assume('k < 3')\ndef start", "", "14:1: the condition is a text"},
		{"def start", "var('x', integer='False')\ndef start", "", "14:1: an option of var is True or False"},
		{"def start", "x = {1, 2}\ndef start", "", "there are no set literals"},
		{"def start", "x = 1_000\ndef start", "", "a number has no _"},
		{"alive(), d", "d, alive()", "", "19:15: choose needs a count here, not a set of nodes"},
		{"alive(), d", "alive, d", "", "19:15: choose cannot take the function alive without its ()"},
		{"def start", "join(3)\ndef start", "", "14:1: join needs nodes, which exist only while"},
		{"    keep(", "    if alpha >= beta: keep(", "", "22:8: this condition has a variable"},
		{"    keep(", "    fail(newcomer)\n    keep(", "", "23:5: keep is given a node that failed on line 22"},
		{"    send(helpers", "    fail(choose(alive() - newcomer, 1))\n    send(helpers", "n=9 k=3 d=4", "22:5: send is given a node that failed on line 21"},
		{"    keep(", "    require(alpha <= 1)\n    keep(", "", "22:5: require cannot be called inside step()"},
		{"    keep(", "    collect(alive())\n    keep(", "", "22:5: collect cannot be called inside step()"},
		{"    keep(", "    n -= 1\n    keep(", "", "put nodes in another group with regroup"},
		{"def step():", "seen = []\ndef step():\n    seen.append(1)", "", "put nodes in another group with regroup"},
		{"keep(newcomer, alpha)", "keep(newcomer)", "", "22:5: keep: missing argument for amount; write keep(nodes, amount)"},
		{"keep(newcomer, alpha)", "keep(newcomer, -1)", "", "22:5: the amount is -1"},
		{"keep(newcomer, alpha)", "keep(alive, alpha)", "", "22:5: keep needs nodes, not the function alive without its ()"},
		{"keep(newcomer, alpha)", "keep(alive()[0], alpha)", "", "nodes have no order"},
		{"alive(), d", "alive(), d + 1", "", "19:15: this chooses 9 of only 8 nodes"},
		{"collect(choose(alive(), k))", "pass", "", "24:1: read() never calls collect"},
		{"def step", "def stpe", "", "17:5: there is no step(), which a storage system needs; did you mean it by stpe?"},
		{"def step()", "def step(n)", "", "17:1: step takes no arguments"},
	} {
		if c.settings == "" {
			c.settings = "n=9 k=3"
		}
		_, err := instantiate(t.Context(), strings.Replace(regenerating(t), c.from, c.to, 1), strings.Fields(c.settings)...)
		placed, ok := errors.AsType[*mistake.Error](err)
		if !ok || placed.Place.Line == 0 || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), placed.Place.Text+"\n") {
			t.Errorf("%s %s:\ngot  %v\nwant %s", c.to, c.settings, err, c.want)
		}
	}
}

func TestLikelySlipsGetANote(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "[]"},
		{"def start", "[alpha >= i for i in range(3)]\ndef start", "[m.star:14:8: this constraint is never given to require, so it has no effect.]"},
		{"newcomer, beta", "newcomer, var('bta')", "[m.star:11:8: beta is in no amount and no requirement; check its name where it should be.]"},
		{"alive(), d", "alive() - alive('slwo'), d", `[m.star:19:32: no node ever joins the group "slwo", so this is always empty; check its name.]`},
	} {
		in, err := instantiate(t.Context(), strings.Replace(regenerating(t), c[0], c[1], 1), "n=4", "k=2")
		if err != nil || fmt.Sprint(in.Notes) != c[2] {
			t.Errorf("%s: got %v, %v", c[1], in, err)
		}
	}
}

func TestALongSumMayGrowTermByTerm(t *testing.T) {
	in, err := instantiate(t.Context(), "total = 0\nfor i in range(50000): total += var('x', i)\nminimize(total)")
	if err != nil || len(in.Objectives[0].Form.Terms) != 50_000 {
		t.Errorf("got %v", err)
	}
}

func TestRunawaysAreRefused(t *testing.T) {
	const reads = "\ndef read(): collect(alive())"
	for text, want := range map[string]string{
		"while True: pass":                                                "steps",
		"for i in range(pow(10, 12)): pass":                               "steps",
		"x = [0] * pow(10, 9)":                                            "steps",
		"x = [1]\nwhile True: x.extend(x)":                                "steps",
		"x = [list(range(1000000)) for i in range(1000)]":                 "steps",
		"x = (1, 1)\nfor i in range(99): x = (x, x)\ny = {x: 1}":          "steps",
		"x = [1]\nfor i in range(60): x = [x, x]\nprint(x)":               "steps",
		"x = var('x')\nwhile True: x += x":                                "steps",
		"x = 3\nwhile True: x *= x":                                       "bits",
		"x = var('x')\nwhile True: x *= pow(10, 999)":                     "bits",
		"x = pow(2, pow(10, 30))":                                         "bits",
		"x = binomial(pow(10, 9), pow(10, 8))":                            "bits",
		"x = 'ab'\nwhile True: x += x":                                    "bytes",
		"x = 'a' * 100000\ny = x.replace('a', x)":                         "bytes",
		"x = [var('x', i) for i in range(200000)]":                        "100000 variables",
		"x = " + strings.Repeat("(", 5000):                                "nested",
		"def start(): join(10001)\ndef step(): pass" + reads:              "10000 nodes",
		"def start(): join(4)\ndef step(): join(1)" + reads:               "2:1: the system is too large: it has grown from 4 nodes",
		"def start(): join(1)\ndef step(): choose(range(99), 40)" + reads: "2:13: the system is too large: step() has gone",
	} {
		_, err := instantiate(t.Context(), text)
		if err == nil || !strings.Contains(err.Error(), want) || !errors.Is(err, model.ErrTooLarge) && want != "nested" {
			t.Errorf("%.60s: got %.300v, want %s", text, err, want)
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	plain := regenerating(t)
	windows := strings.ReplaceAll(plain, "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	describe := func(text string) string {
		path := filepath.Join(t.TempDir(), "m.star")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		file, err := shelf.Load(t.Context(), path, nil)
		if err != nil {
			return err.Error()
		}
		settings, _ := ParseSettings(t.Context(), []string{"n=4", "k=2"}, Files{})
		in, err := file.Instantiate(t.Context(), settings)
		if err != nil {
			return err.Error()
		}
		return fmt.Sprint(file.Summary, file.Parameters[2].Default, in.Storage.Scripts.Populations[1].Steps[0].Ops)
	}
	for name, text := range map[string]string{
		"BOM and CRLF": "\uFEFF" + windows, "UTF-16": wide, "CR": strings.ReplaceAll(plain, "\n", "\r"),
		"tabs": strings.ReplaceAll(plain, "    ", "\t"), "one tab": strings.Replace(plain, "    keep", "\tkeep", 1),
		"no last line end": strings.TrimSpace(plain), "Latin-1": plain + "# caf\xe9\n",
	} {
		if got, want := describe(text), describe(plain); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	ambiguous := strings.Replace(plain, "    keep", "    if k > 9:\n        pass\n\tkeep", 1)
	if got := describe(ambiguous); !strings.Contains(got, "24:1: tabs and spaces") {
		t.Errorf("got %s", got)
	}
}

func TestWrongSettingsAreRefused(t *testing.T) {
	for argument, want := range map[string]string{
		"n": "not NAME=VALUE", "=3": "not NAME=VALUE", "n=": "missing", "n=1,5": "more than one value", "n=3..9": "range",
		"w=[1,2": "not closed", "w=[1]]": "left over", "w=[1 2]": "1 2", "w=[,]": "missing", "n=1/0": "1/0", "n=1O": "1O",
		"w=" + strings.Repeat("[", 99): "nested", "e=@no-such-file": "no-such-file", "e=../e.csv": "put @ before",
	} {
		if _, err := ParseSettings(t.Context(), []string{argument}, Files{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", argument, err, want)
		}
	}
}

// FuzzFile looks for a panic, and for an error that does not name the file.
func FuzzFile(f *testing.F) {
	for _, name := range shelf.Names() {
		file, _ := shelf.Shipped(name)
		f.Add(strings.NewReplacer(`param("k")`, "2", `param("t")`, "1", `param("d", `, "(", `param("ratio", `, "(").Replace(file.Text()), "x=1", "storage <= 1")
	}
	f.Add("x = var('x', 1, free=True)\nw = param('w', {1: [0.5]})\nfor a, b in enumerate(sorted(w)): x += -a * b % 2\nmaximize(x)", "w=[1,1/2]", "x_1 >= w[0]")
	f.Fuzz(func(t *testing.T, text, setting, requirement string) {
		text = strings.NewReplacer(`param("n")`, "4", `param("r")`, "2", `param("m")`, "2", `param("large")`, "2", `param("small")`, "2").Replace(text)
		file, err := Parse("m.star", text)
		var in *solving.Instance
		if err == nil {
			var settings []Setting
			if _, readsFile := FileOf(setting); !readsFile {
				settings, _ = ParseSettings(t.Context(), []string{setting}, Files{})
			}
			if len(settings) > 0 && !file.MayKnow(settings[0].Name) {
				settings = nil
			}
			in, err = file.Instantiate(t.Context(), settings)
		}
		if err == nil {
			err = Require(t.Context(), in, "m.star", requirement)
		}
		if err != nil && !strings.HasPrefix(err.Error(), "m.star") {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
