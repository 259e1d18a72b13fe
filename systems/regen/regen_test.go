package regen_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

func Example() {
	code, err := regen.New(5, 9)
	if err != nil {
		panic(err)
	}
	fmt.Println("MSR", code.MSR())
	fmt.Println("MBR", code.MBR())
	// Output:
	// MSR {1/5 1/25}
	// MBR {9/35 1/35}
}

func TestCornersRunFromMSRToMBRAndHoldExactlyOneFile(t *testing.T) {
	for d := 1; d <= 12; d++ {
		for k := 1; k <= d; k++ {
			code, err := regen.New(k, d)
			if err != nil {
				t.Fatal(err)
			}
			corners := code.Corners()
			if got, want := fmt.Sprint(corners[0], corners[k-1]), fmt.Sprint(code.MSR(), code.MBR()); got != want {
				t.Errorf("k=%d d=%d: the ends are %s, want %s", k, d, got, want)
			}
			for _, corner := range corners {
				if capacity := code.Capacity(corner); !capacity.Equal(rat.Int(1)) {
					t.Errorf("k=%d d=%d: corner %v holds %v", k, d, corner, capacity)
				}
			}
			if mbr := code.MBR(); !code.Bandwidth(mbr).Equal(mbr.Alpha) {
				t.Errorf("k=%d d=%d: an MBR repair moves %v, want α = %v", k, d, code.Bandwidth(mbr), mbr.Alpha)
			}
		}
	}
}

func TestNewRefusesImpossibleCodes(t *testing.T) {
	for _, c := range []struct {
		k, d int
		want string
	}{{0, 3, "k ≥ 1"}, {4, 3, "raise d"}, {2, regen.MaxHelpers + 1, "limit"}} {
		if _, err := regen.New(c.k, c.d); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%d, %d) = %v, want an error with %q", c.k, c.d, err, c.want)
		}
	}
}
