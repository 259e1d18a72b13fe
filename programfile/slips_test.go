package programfile_test

import (
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/programfile"
)

func TestArithmeticDoesNotPassForAName(t *testing.T) {
	for sum, want := range map[string]string{
		"2 (x + y)": "no brackets", "2(x - y)": "no brackets", "x/2": "x/2 is read as the name", "x + y;": "y; is read as the name",
		"x(1,2) + km/h + (a)": "",
	} {
		file, err := programfile.ReadLP(t.Context(), "t.lp", strings.NewReader("min\n obj: "+sum+"\nst\nend\n"))
		var said string
		if err != nil {
			said = err.Error()
		} else {
			said = strings.Join(file.Notes, " ")
		}
		if !strings.Contains(said, want) || want == "" && said != "" {
			t.Errorf("%s: got %q, want %q", sum, said, want)
		}
	}
}

func TestAHugeRangeIsNoLimit(t *testing.T) {
	const text = "NAME\nROWS\n N obj\n L c\nCOLUMNS\n x obj 1 c 1\nRHS\n r c 5\nRANGES\n g c 1e20\nENDATA\n"
	file, err := programfile.ReadMPS(t.Context(), "t.mps", strings.NewReader(text))
	if err != nil || file.Program.NumRows() != 1 {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestGLPKsMissingSenseIsNoted(t *testing.T) {
	for sense, notes := range map[string]int{"": 1, "OBJSENSE MAX\n": 0} {
		text := "* Problem:\n* Format:     Free MPS\nNAME\n" + sense + "ROWS\n N obj\nCOLUMNS\n x obj 1\nENDATA\n"
		file, err := programfile.ReadMPS(t.Context(), "t.mps", strings.NewReader(text))
		if err != nil || len(file.Notes) != notes || notes > 0 && !strings.Contains(file.Notes[0], "OBJSENSE MAX") {
			t.Errorf("with %q: got %+v, %v", sense, file, err)
		}
	}
}
