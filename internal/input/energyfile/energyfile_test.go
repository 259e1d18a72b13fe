package energyfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dss-workbench/workbench/internal/input/delimited"
)

func read(text string, options Options) (*Table, error) {
	return ReadFile(context.Background(), "-", strings.NewReader(text), options)
}

// show writes a table as "a: 1 0 | b: 2 1/2".
func show(table *Table) string {
	var nodes []string
	for _, node := range table.Nodes {
		var words []string
		if node.Name != "" {
			words = append(words, node.Name+":")
		}
		for slot := range table.Slots {
			words = append(words, node.At(slot).String())
		}
		nodes = append(nodes, strings.Join(words, " "))
	}
	return strings.Join(nodes, " | ")
}

const (
	unnamed = "1 0 5/2 | 0 1/10 3"
	named   = "a: 1 0 5/2 | b: 0 1/10 3"
)

type readCase struct {
	name, text string
	options    Options
	want       string // the table or, for a refusal, a part of the message
	note       string
}

var accepted = []readCase{
	{name: "csv", text: "1,0,2.5\n0,0.1,3\n", want: unnamed, note: "2 nodes, 3 slots (a row is a node)"},
	{name: "no final newline", text: "1,0,2.5\n0,.1,3.", want: unnamed},
	{name: "tsv", text: "1\t0\t2.5\n0\t1e-1\t3\n", want: unnamed},
	{name: "spaces", text: "  1   0 \t 2.5 \n 0 1/10  +3\n", want: unnamed},
	{name: "spaces after commas", text: "1, 0, 2.5,\n0, 0.1, 3,\n,,,\n", want: unnamed},
	{name: "decimal commas", text: "1;0;2,5\r\n0;0,1;3\r\n", want: unnamed},
	{name: "decimal commas and spaces", text: "1 0 2,5\n0 0,1 3\n", want: unnamed},
	{name: "quoted decimal commas", text: "1,0,\"2,5\"\n0,\"0,1\",3\n", want: unnamed},
	{name: "old Mac", text: "\uFEFF1,0,2.5\r0,0.1,3\r", want: unnamed},
	{name: "sep line", text: "sep=|\n1|0|2.5\n0|0.1|3\n", want: unnamed},
	{name: "comments and fence", text: "```csv\n# made by hand, 2 nodes\n1,0,2.5\n% more\n\n0,0.1,3\n```\n", want: unnamed},
	{name: "title", text: "Energy per slot\n1,0,2.5\n0,0.1,3\n", want: unnamed, note: "row 1"},
	{name: "title with a comma", text: "Energy, run 3\n\n1,0,2.5\n0,0.1,3\n", want: unnamed},
	{name: "title with numbers", text: "Energy of 2 nodes, 3 slots\n1,0,2.5\n0,0.1,3\n", want: unnamed},
	{name: "title that starts with a year", text: "2024 measurements\n1,0,2.5\n0,0.1,3\n", want: unnamed},
	{name: "short title with a number", text: "Run 3\n1 0 2.5\n0 0.1 3\n", want: unnamed},
	{name: "title above names", text: "Energy\na,1,0,2.5\nb,0,0.1,3\n", want: named, note: "row 1"},
	{name: "long names", text: "roof of the lab,1,0\nroof of the shed,0,1\n", want: "roof of the lab: 1 0 | roof of the shed: 0 1"},
	{name: "title above spaces", text: "Energy of 2 nodes in joules\n1 0 2.5\n0 0.1 3\n", want: unnamed},
	{name: "title as wide as the rows", text: "Energy per slot\n\n1 0 2.5\n0 0.1 3\n", want: unnamed},
	{name: "one row", text: "1,0,2", want: "1 0 2", note: "1 node, 3 slots"},
	{name: "one column", text: "1\n0.5\n", want: "1 | 1/2"},
	{name: "one column with a decimal comma", text: "1\n0,5\n", options: Options{Decimal: delimited.Comma, Layout: SlotRows}, want: "1 1/2"},
	{name: "transposed", text: "1,0\n0,0.1\n2.5,3\n", options: Options{Layout: SlotRows}, want: unnamed},
	{name: "names", text: "a,1,0,2.5\nb,0,0.1,3\n", want: named},
	{name: "names that are keywords", text: "t,1,0\nn,0,1\n", want: "t: 1 0 | n: 0 1"},
	{name: "node header", text: "node,1,2,3\na,1,0,2.5\nb,0,0.1,3\n", want: named},
	{name: "numbered nodes", text: "Node,t1,t2,t3\n7,1,0,2.5\n9,0,0.1,3\n", want: "7: 1 0 5/2 | 9: 0 1/10 3"},
	{name: "slot titles only", text: "t1,t2,t3\n1,0,2.5\n0,0.1,3\n", want: unnamed},
	{name: "slot titles the header", text: "slot,1,2,3\na,1,0,2.5\nb,0,0.1,3\n", want: named},
	{name: "slot column", text: "slot,a,b\n1,1,0\n2,0,0.1\n3,2.5,3\n", want: named, note: "2 nodes, 3 slots (a row is a slot)"},
	{name: "one slot", text: "slot,a,b\n1,1,0\n", want: "a: 1 | b: 0"},
	{name: "numbers as names", text: "slot,1,2\n1,1,0\n2,0,1\n", want: "1: 1 0 | 2: 0 1"},
	{name: "unknown slot title", text: "créneau,a,b\n1,1,0\n2,0,0.1\n3,2.5,3\n", want: named, note: "read as labels"},
	{name: "node titles only", text: "node 1,node 2\n1,0\n2,1\n3,1\n", want: "node 1: 1 2 3 | node 2: 0 1 1"},
	{name: "times", text: "23:30,1,0\n00:00,0,0.1\n00:30,2.5,3\n", want: unnamed},
	{name: "date and time", text: "Date;Time;a;b\n31.01.2024;23:00;1;0\n31.01.2024;24:00;0;0,1\n01.02.2024;01:00;2,5;3\n", want: named},
	{name: "day-first dates", text: "when,a,b\n11/02/2024,1,0\n12/02/2024,0,0.1\n13/02/2024,2.5,3\n", want: named},
	{name: "date and time among spaces", text: "2024-01-01 00:00 1 0\n2024-01-01 01:00 0 0.1\n2024-01-01 02:00 2.5 3\n", want: unnamed},
	{name: "slot and time", text: "slot,time (s),a,b\n1,0,1,0\n2,600,0,0.1\n3,1200,2.5,3\n", want: named},
	{name: "months", text: "month,a,b\nJan,1,0\nFeb,0,0.1\nMar,2.5,3\n", want: named},
	{name: "pandas by slot", text: ",a,b\n0,1,0\n1,0,0.1\n2,2.5,3\n", want: named},
	{name: "pandas by node", text: ",0,1,2\na,1,0,2.5\nb,0,0.1,3\n", want: named},
	{name: "pandas with a slot column", text: ",slot,a,b\n0,1,1,0\n1,2,0,0.1\n2,3,2.5,3\n", want: named},
	{name: "R", text: "\"t1\" \"t2\" \"t3\"\n\"a\" 1 0 2.5\n\"b\" 0 0.1 3\n", want: named},
	{name: "savetxt header", text: "# slot a b\n1 1 0\n2 0 0.1\n3 2.5 3\n", want: named},
	{name: "savetxt digits", text: "2.999999999999999889e-01 0.000000000000000000e+00\n", want: "3/10 0", note: "numpy.savetxt"},
	{name: "long digits stay", text: "0.29999999999999999,1e-30\n", want: "29999999999999999/100000000000000000 1/1000000000000000000000000000000"},
	{name: "sum past a word", text: "900000000000000000,0.5,9000000000000000000,9000000000000000000\n", want: "900000000000000000 1/2 9000000000000000000 9000000000000000000"},
	{name: "Markdown", text: "| slot | a | b |\n|---|---|---|\n| 1 | 1 | 0 |\n| 2 | 0 | 0.1 |\n| 3 | 2.5 | 3 |\n", want: named},
	{name: "details, groups and units", text: "Site,7\nLatitude:,45.1\n\n,roof,roof\nslot,a,b\n,J,J\n1,1,0\n2,0,0.1\n3,2.5,3\n", want: named},
	{name: "totals and a remark", text: "slot,a,b,Total\n1,1,0,1\n2,0,0.1,0.1\n3,2.5,3,5.5\nTotal,3.5,3.1,6.6\n\nSource: field log\n", want: named, note: "summary"},
	{name: "total below names", text: "a,1,0,2.5\nb,0,0.1,3\nSum,1,0.1,5.5\n", want: named, note: "summary"},
	{name: "total below no labels", text: "1,0,2.5\n0,0.1,3\nTotal,0.1,5.5\n", want: unnamed, note: "summary"},
	{name: "skipped column", text: "slot,a,b,weather\n1,1,0\n2,0,0.1,rain\n3,2.5,3,\n", options: Options{Skip: []string{"Weather"}}, want: named},
	{name: "slot column last, and remarks", text: "a,b,slot,Notes\n1,0,1,rain\n0,0.1,2\n2.5,3,3,\n", want: named},
	{name: "dashes for units", text: "node,t1,t2,t3\n,-,-,-\na,1,0,2.5\nb,0,0.1,3\n", want: named},
	{name: "uneven labels ignored", text: "slot,a,b\n1,1,0\n5,0,0.1\n2,2.5,3\n", options: Options{FirstColumn: Ignored}, want: named},
	{name: "short counting column", text: "1,0\n2,1\n3,0\n", want: "1 0 | 2 1 | 3 0", note: "read as energy"},
	{name: "steady rates", text: "1,1\n2,2\n3,3\n4,4\n5,5\n", want: "1 1 | 2 2 | 3 3 | 4 4 | 5 5"},
	{name: "counting column as slots", text: "1,1,0\n2,0,0.1\n3,2.5,3\n", options: Options{Layout: SlotRows}, want: unnamed},
	{name: "thousands", text: "1.234,5;2\n1.000;1\u00A0000\n", want: "2469/2 2 | 1000 1000", note: "--decimal"},
	{name: "thousands commas", text: "\"1,234\",0.5\n", want: "1234 1/2"},
	{name: "three decimals after semicolons", text: "1,250;2,500\n", want: "5/4 5/2", note: "--decimal"},
	{name: "full-width digits and minus zero", text: "１２,-0.0\n", want: "12 0"},
	{name: "code page", text: "slot;M\xFCnchen;\"a;\"\"b\"\n1;1;0\n", want: `München: 1 | a;"b: 0`, note: "Windows-1252"},
	{name: "named code page", text: "\xF3\xE7\xE5\xEB 1,1,0\n", options: Options{Encoding: "cp1251"}, want: "узел 1: 1 0"},
	{name: "MATLAB", text: "% arrivals\nE = [1 0 2.5; 0, 0.1, ...\n 3];\n", want: unnamed},
	{name: "MATLAB lines", text: "E = [\n 1 0 2.5 % a\n 0 0.1 3\n]\n", want: unnamed},
	{name: "MATLAB output", text: "E =\n\n    1.0000         0    2.5000\n         0    0.1000    3.0000\n", want: unnamed},
	{name: "MATLAB without brackets", text: "1 0 2.5; 0 0.1 3", want: unnamed},
	{name: "NumPy print", text: "[[1.  0.\n  2.5]\n [0.  0.1 3. ]]\n", want: unnamed},
	{name: "NumPy source", text: "import numpy as np\nE = np.array([[1, 0, np.float64(2.5)],\n  [0, .1, 3],], dtype=float)\n", want: unnamed},
	{name: "list of arrays", text: "[array([1. , 0. , 2.5]), array([0. , 0.1, 3. ])]", want: unnamed},
	{name: "JSON lists", text: "[\n [1, 0, \"2.5\"],\n [0, 0.1, 3]\n]", want: unnamed},
	{name: "JSON lines of lists", text: "[1, 0, 2.5]\n[0, 0.1, 3]\n", want: unnamed},
	{name: "JSON with a header", text: `[["slot","a","b"],[1,1,0],[2,0,0.1],[3,2.5,3]]`, want: named},
	{name: "JSON by name", text: `{"slot": [1,2,3], "a": [1,0,2.5], "b": [0,"1/10",3], "unit": "J"}`, want: named, note: `"unit"`},
	{name: "JSON counterexample", text: `{"k": 2, "cost": [1,1], "energy": [["1","0","5/2"],["0","1/10","3"]]}`, want: unnamed, note: `"cost"`},
	{name: "JSON names and matrix", text: `{"nodes": ["a","b"], "energy": [[1,0,2.5],[0,0.1,3]]}`, want: named},
	{name: "JSON nodes", text: `{"nodes": [{"name":"a","energy":[1,0,2.5]},{"energy":[0,0.1,3],"name":"b"}]}`, want: named},
	{name: "JSON records", text: "{\"a\":1,\"b\":0,\"slot\":1}\n{\"slot\":2,\"b\":0.1,\"a\":0}\n{\"slot\":3,\"a\":2.5,\"b\":3}\n", want: named},
	{name: "pandas columns", text: `{"a":{"0":1,"1":0,"2":2.5},"b":{"0":0,"1":0.1,"2":3}}`, want: named},
	{name: "pandas split", text: `{"columns":["a","b"],"index":[0,1,2],"data":[[1,0],[0,0.1],[2.5,3]]}`, want: named},
}

var refused = []readCase{
	{name: "empty", text: "\n \n", want: "no energy values"},
	{name: "header only", text: "slot,a,b\n", want: "no energy values"},
	{name: "numeric header only", text: "node,1,2,3\n", want: "no rows below"},
	{name: "short row", text: "1,0,1\n0,1\n1,1,1\n", want: "row 2, column 3: a value is missing"},
	{name: "short first row", text: "1,0\n0,1,1\n1,1,1\n", want: "row 1, column 3"},
	{name: "short first named row", text: "a,1\nb,1,1,0\nc,1,1,1\n", want: "row 1, column 3"},
	{name: "long first row", text: "1,0,1,1\n0,1,1\n1,1,1\n", want: "row 2, column 4"},
	{name: "long row", text: "1,0\n0,1,1\n1,1\n", want: "row 2, column 3"},
	{name: "empty cell", text: "1,,1\n0,1,1\n", want: "row 1, column 2: a value is missing"},
	{name: "empty first cell", text: ",0,5\n0,1,1\n", want: "row 1, column 1: a value is missing"},
	{name: "empty tab cell", text: "1\t\t1\n0\t\t1\n", want: "row 1, column 2"},
	{name: "typo in the first row", text: "1,x,y\n0,1,1\n", want: "row 1, column 2"},
	{name: "typo in the first cell", text: "O,1,0\n0,1,1\n1,1,1\n", want: "row 1, column 1"},
	{name: "typo in the first column", text: "1,1,0\nO,1,1\n", want: "row 2, column 1"},
	{name: "marker first", text: "#N/A,1,0\n0,1,1\n", want: "row 1, column 1"},
	{name: "markers below the header", text: "slot,a,b\n1,NaN,NaN\n2,1,1\n", want: "row 2, column 2"},
	{name: "words below the header", text: "slot,a,b\n1,off,off\n2,1,1\n", want: "row 2"},
	{name: "node with no values", text: "node,t1,t2\na,,\nb,1,1\n", want: "row 2"},
	{name: "first node with no values", text: "a,,\nb,1,1\nc,1,0\n", want: "row 1"},
	{name: "last node cut short", text: "a,1,0\nb,1,1\nc", want: "row 3, column 2"},
	{name: "negative", text: "1,0\n0,−2\n", want: "row 2, column 2: −2 is negative"},
	{name: "units in cells", text: "a,1 J,2 J\nb,1,2\n", want: "row 1, column 2"},
	{name: "infinite", text: "1,inf\n", want: "row 1, column 2"},
	{name: "huge exponent", text: "1,1e999999999\n", want: "exponent"},
	{name: "two tables", text: "1,0,1\n\nsecond run\n0,1,1\n", want: "row 3"},
	{name: "repeated header", text: "slot,a\n1,1\nslot,a\n2,1\n", want: "row 3"},
	{name: "header too short", text: "slot,a\n1,1,0\n2,0,1\n", want: "row 2, column 3"},
	{name: "header too long", text: "slot,a,b\n1,1\n2,0\n", want: "row 2, column 3"},
	{name: "unknown layout", text: "a,b\n1,0\n0,1\n", want: "--layout"},
	{name: "pandas index both ways", text: ",0,1,2\n0,1,0,1\n1,0,1,1\n", want: "--layout"},
	{name: "counting column", text: "1,0,1\n2,1,1\n3,0,0\n4,1,0\n5,1,1\n", want: "--first-column"},
	{name: "counting row", text: "0,1,2,3,4,5,6,7,8,9\n1,0,1,0,1,0,1,0,1,0\n", want: "--header"},
	{name: "gap in slots", text: "slot,a\n1,1\n2,0\n4,1\n", want: `row 4, column 1: "4" follows "2"`},
	{name: "gap after the first slot", text: "slot,a\n1,1\n3,0\n4,1\n", want: "even steps"},
	{name: "gap in a last slot column", text: "a,slot\n1,1\n0,2\n1,4\n", want: "row 4, column 2"},
	{name: "dashes for values", text: "-,-,-\n1,0,1\n0,1,1\n", want: "row 1"},
	{name: "repeated slot", text: "slot,a\n1,1\n1,0\n", want: "repeated"},
	{name: "newest first", text: "2024-01-02,1\n2024-01-01,0\n", want: "even steps"},
	{name: "newest time first", text: "03:00,1\n02:00,0\n01:00,0\n", want: "even steps"},
	{name: "gap in slot titles", text: "node,t1,t2,t4\na,1,0,1\n", want: "row 1, column 4"},
	{name: "cost among slots", text: "node,cost,t1,t2\na,2,0,1\n", want: "--skip-column 2"},
	{name: "long format", text: "slot,node,energy\n1,1,0\n1,2,1\n", want: "pivot"},
	{name: "same name", text: "a,1,0\na,0,1\n", want: `row 2, column 1: a second node is named "a"`},
	{name: "comma or thousands", text: "1,234\t2\n", want: "ambiguous"},
	{name: "point or thousands", text: "1.234;2\n", want: "ambiguous"},
	{name: "both marks", text: "1,5;2\n0;2.5\n", want: `row 2, column 2: "2.5" does not go with the decimal comma of "1,5" in row 1`},
	{name: "binary", text: "\x01\x00\x00\x00\x00\x00\x02\x00\x00", want: "not a text file"},
	{name: "gzip", text: "\x1F\x8B\x08", want: "gzip"},
	{name: "sheet of a CSV", text: "1", options: Options{Sheet: "a"}, want: "--sheet"},
	{name: "unknown column", text: "1,2", options: Options{Skip: []string{"x"}}, want: `no column "x"`},
	{name: "MATLAB transpose", text: "[1 0; 0 1]'", want: "follows the matrix"},
	{name: "MATLAB factor", text: "E =\n\n   1.0e+03 *\n\n    1.0000    2.0000    0.5000\n    1.5000    2.0000    0.5000\n", want: "row 3"},
	{name: "MATLAB pages", text: "  Columns 1 through 3\n\n 1 0 1\n 0 1 1\n\n  Columns 4 through 6\n\n 1 0 1\n 0 1 1\n", want: "row"},
	{name: "NumPy product", text: "np.array([[1, 0]]) * 2", want: "follows the matrix"},
	{name: "NumPy elision", text: "[[1 0 ... 1]\n [0 1 ... 1]]", want: "not printed"},
	{name: "cut matrix", text: "[[1, 0], [0, 1", want: "closing bracket"},
	{name: "three dimensions", text: "[[[1, 0]]]", want: "two dimensions"},
	{name: "ragged lists", text: "[[1, 0], [0]]", want: "row 2, column 2"},
	{name: "empty list", text: "[[1, 0], []]", want: "row 2, column 1"},
	{name: "null", text: "[[null, null], [0, 1]]", want: "row 1, column 1"},
	{name: "JSON syntax", text: "{\"a\": [1, 0],\n \"b\": [0 1]}", want: "row 2, column 10"},
	{name: "JSON repeated key", text: `{"a": [1], "a": [0]}`, want: "repeated"},
	{name: "JSON words", text: `{"a": ["x", "y"], "b": [0, 1]}`, want: `row 1 ("a"), value 1`},
	{name: "JSON missing key", text: `[{"slot":1,"a":1},{"slot":2}]`, want: `object 2 has no "a"`},
	{name: "JSON nesting", text: strings.Repeat(`{"data":`, 9) + "[[1]]" + strings.Repeat("}", 9), want: "nested"},
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		t.Run(c.name, func(t *testing.T) {
			table, err := read(c.text, c.options)
			if err != nil {
				t.Fatal(err)
			}
			if got := show(table); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if notes := strings.Join(table.Notes, "\n"); !strings.Contains(notes, c.note) {
				t.Errorf("no note with %q in:\n%s", c.note, notes)
			}
		})
	}
}

func TestRefused(t *testing.T) {
	for _, c := range refused {
		t.Run(c.name, func(t *testing.T) {
			table, err := read(c.text, c.options)
			if err == nil {
				t.Fatalf("read as %s", show(table))
			}
			if !strings.HasPrefix(err.Error(), "standard input") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %q, want the file's name and %q", err, c.want)
			}
		})
	}
}

func TestUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			text, _ := unicode.UTF16(order, mark).NewEncoder().String("slot\t北\r\n1\t0,5\r\n")
			if table, err := read(text, Options{}); err != nil || show(table) != "北: 1/2" {
				t.Errorf("%q: %v, %v", text, table, err)
			}
		}
	}
}

// Values of mixed length exercise the rescaling and the overflow of a series.
func TestValuesAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		longest := 1 + random.IntN(20)
		digits := func() string { return fmt.Sprintf("%020d", random.Uint64())[19-random.IntN(longest):] }
		cells := make([]string, 1+random.IntN(12))
		for i := range cells {
			cells[i] = []string{digits(), digits() + "." + digits(), digits() + "e" + fmt.Sprint(random.IntN(2*longest)-longest)}[random.IntN(3)]
		}
		table, err := read(strings.Join(cells, ","), Options{Header: NoHeader})
		if err != nil {
			t.Fatal(cells, err)
		}
		checkInvariants(t, table)
		for slot, cell := range cells {
			if want, _ := new(big.Rat).SetString(cell); table.Nodes[0].At(slot).Big().Cmp(want) != 0 {
				t.Fatalf("%v: slot %d is %s", cells, slot, table.Nodes[0].At(slot))
			}
		}
	}
}

// Damage to one cell, anywhere, must never change what the other cells mean.
func TestDamagedCellIsRefused(t *testing.T) {
	for _, clean := range []string{"3,0,1\n0,2,1\n1,1,0", "a,3,0,1\nb,0,2,1\nc,1,1,0", "slot,a,b\n1,3,0\n2,0,2\n3,1,1", "node,t1,t2\na,3,0\nb,0,2"} {
		for at, c := range []byte(clean) {
			if c < '0' || c > '9' || at > 0 && clean[at-1] == 't' {
				continue
			}
			for _, damage := range []string{"", "x", "NaN", "-1", "1 J", "#DIV/0!", "1,5"} {
				for _, separator := range []string{",", ";", "\t"} {
					text := strings.ReplaceAll(clean[:at]+damage+clean[at+1:], ",", separator)
					if table, err := read(text, Options{}); err == nil {
						t.Errorf("%q was read as %s", text, show(table))
					}
				}
			}
		}
	}
}

func TestStop(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	blocked, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	if _, err := ReadFile(ctx, "-", blocked, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("waiting for input: %v", err)
	}
	if _, err := parse(ctx, "f", bytes.Repeat([]byte("0,1\n"), 100_000), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("parsing: %v", err)
	}
}

func checkInvariants(t *testing.T, table *Table) {
	t.Helper()
	if len(table.Nodes) == 0 || table.Slots == 0 {
		t.Fatal("the table is empty")
	}
	for _, node := range table.Nodes {
		if len(node.Units)+len(node.Exact) != table.Slots {
			t.Fatalf("%d + %d values for %d slots", len(node.Units), len(node.Exact), table.Slots)
		}
		sum := new(big.Int)
		for _, units := range node.Units {
			sum.Add(sum, big.NewInt(units))
		}
		for slot := range table.Slots {
			if node.At(slot).Sign() < 0 || !sum.IsInt64() {
				t.Fatalf("slot %d is %s, and the units add up to %s", slot, node.At(slot), sum)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range append(accepted[:len(accepted):len(accepted)], refused...) {
		f.Add([]byte(c.text), uint8(0))
	}
	f.Fuzz(func(t *testing.T, raw []byte, choice uint8) {
		options := Options{
			Layout:      []Layout{"", "", NodeRows, SlotRows}[choice&3],
			Header:      []Header{"", "", WithHeader, NoHeader}[choice>>2&3],
			FirstColumn: []FirstColumn{"", Labels, Energy, Ignored}[choice>>4&3],
			Decimal:     []delimited.Mark{0, 0, delimited.Point, delimited.Comma}[choice>>6],
		}
		if table, err := parse(context.Background(), "f", bytes.Clone(raw), options); err == nil {
			checkInvariants(t, table)
		}
	})
}

// BenchmarkRead reads a year of ten-minute slots for 100 nodes.
func BenchmarkRead(b *testing.B) {
	const nodes, slots = 100, 52_560
	random := rand.New(rand.NewPCG(3, 4))
	for _, style := range []struct {
		name  string
		value func() string
	}{
		{"integers", func() string { return fmt.Sprint(random.IntN(4)) }},
		{"decimals", func() string { return fmt.Sprint(float64(random.IntN(3000)) / 1000) }},
		{"floats", func() string { return fmt.Sprint(random.Float64()) }},
	} {
		for _, layout := range []Layout{NodeRows, SlotRows} {
			b.Run(style.name+"/"+string(layout), func(b *testing.B) {
				rows, columns := nodes, slots
				if layout == SlotRows {
					rows, columns = slots, nodes
				}
				var text []byte
				for row := range rows {
					text = fmt.Append(text, row+1)
					for range columns {
						text = append(append(text, ','), style.value()...)
					}
					text = append(text, '\n')
				}
				for b.Loop() {
					if _, err := parse(b.Context(), "f", text, Options{Layout: layout, FirstColumn: Labels}); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(nodes*slots*float64(b.N)/b.Elapsed().Seconds(), "cells/s")
			})
		}
	}
}
