package rat_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/rat"
)

func TestMain(m *testing.M) {
	enginetest.SeedRapid()
	os.Exit(m.Run())
}

// nearOverflow draws fractions whose parts crowd around the points where words overflow.
func nearOverflow(t *rapid.T) *big.Rat {
	part := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(1), rapid.SampledFrom([]uint{0, 0, 3, 31, 32, 62, 63, 64, 90}).Draw(t, "bits"))
		return n.Add(n, big.NewInt(rapid.Int64Range(-1, 2).Draw(t, "offset")))
	}
	num, den := part(), part()
	if rapid.Bool().Draw(t, "negative") {
		num.Neg(num)
	}
	if den.Sign() == 0 {
		den.SetInt64(1)
	}
	return new(big.Rat).SetFrac(num, den)
}

func TestArithmeticMatchesMathBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 100 {
			a, b := nearOverflow(t), nearOverflow(t)
			x, y := rat.FromBig(a), rat.FromBig(b)
			same := func(operation string, got rat.Rat, want *big.Rat) {
				_, _, gotSmall := got.Frac()
				_, _, wantSmall := rat.FromBig(want).Frac()
				if got.String() != want.RatString() || got.Big().Cmp(want) != 0 || gotSmall != wantSmall || got.IsInt() != want.IsInt() {
					t.Fatalf("%s of %v and %v: got %v, want %v", operation, a, b, got, want)
				}
			}
			same("sum", x.Add(y), new(big.Rat).Add(a, b))
			same("difference", x.Sub(y), new(big.Rat).Sub(a, b))
			same("product", x.Mul(y), new(big.Rat).Mul(a, b))
			if b.Sign() != 0 {
				same("quotient", x.Quo(y), new(big.Rat).Quo(a, b))
			}
			same("absolute value", x.Abs(), new(big.Rat).Abs(a))
			same("floor", x.Floor(), new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())))
			if x.Cmp(y) != a.Cmp(b) || x.Sign() != a.Sign() {
				t.Fatalf("%v and %v compare wrongly", a, b)
			}
			if gap := x.Ceil().Sub(x); !x.Ceil().IsInt() || gap.Sign() < 0 || gap.Cmp(rat.Int(1)) >= 0 {
				t.Fatalf("ceiling of %v is %v", a, x.Ceil())
			}
		}
	})
}

func TestSmallestInt64(t *testing.T) {
	if got := rat.Int(int64(math.MinInt64)).Neg().String(); got != "9223372036854775808" {
		t.Errorf("got %s", got)
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"2": "2", "+2": "2", "-0": "0", "0.1": "1/10", ".5": "1/2", "5.": "5", "1e-3": "1/1000", "1.5E+2": "150",
		"-2/6": "-1/3", "010": "10", "010/08": "5/4", "1e20": "100000000000000000000",
	} {
		if got, err := rat.Parse(text); err != nil || got.String() != want {
			t.Errorf("%q: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", ".", "-", "--1", "1e", "e1", "1/0", "1/-2", "1.5/2", "0x10", "1_000", "NaN", "Inf", " 1", "1,5", "1.2.3",
		"1e1001", "1e99999999999999999999", strings.Repeat("9", 200_001),
	} {
		if got, err := rat.Parse(text); err == nil {
			t.Errorf("%.20q was read as %v", text, got)
		}
	}
}

func TestJSONRoundTrip(t *testing.T) {
	want := []rat.Rat{{}, rat.New(-9, 5)}
	encoded, err := json.Marshal(want)
	if err != nil || string(encoded) != `["0","-9/5"]` {
		t.Fatalf("got %s, %v", encoded, err)
	}
	var got []rat.Rat
	if err := json.Unmarshal(encoded, &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func Example() {
	tenth, _ := rat.Parse("0.1")
	var sum rat.Rat
	for range 10 {
		sum = sum.Add(tenth)
	}
	fmt.Println(sum, sum.Quo(rat.Int(3)), rat.New(2, 3).Decimal(3))
	// Output: 1 1/3 0.667
}
