package mathml

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
)

func TestWhichWordsAreFormulas(t *testing.T) {
	formula := regexp.MustCompile(`<math alttext="([^"]*)">.*?</math>`)
	for text, want := range map[string]string{
		"The bandwidth is (n−1)/k if n ≤ 2k, and otherwise 2 − 1/k + 2(H_n − H_2k).": "The bandwidth is [(n−1)/k] if [n ≤ 2k], and otherwise [2 − 1/k + 2(H_n − H_2k)].",
		"A plan meets (3)–(5) and (6), as in O1, and/or a 0–1 program":               "A plan meets (3)–(5) and (6), as in O1, and/or a 0–1 program",
		"M files fit if Σ_i min(G_i(T−M+m), m) ≥ k·m for m = 1..M.":                  "[M] files fit if [Σ_i min(G_i(T−M+m), m) ≥ k·m] for [m = 1..M].",
		"it is E(⌊n/a⌋, a, ⌈k/a⌉) for ε = 10^-6; l_1 < ... < l_M":                    "it is [E(⌊n/a⌋, a, ⌈k/a⌉)] for [ε = 10^-6]; [l_1 &lt; ... &lt; l_M]",
		"<script>x</script> & (k ≤ open, k ≥ and protect.k":                          "&lt;script&gt;x&lt;/script&gt; &amp; (k ≤ open, [k] ≥ and protect.k",
	} {
		if got := formula.ReplaceAllString(HTML(text), "[$1]"); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestHowTheyAreSet(t *testing.T) {
	short := strings.NewReplacer("<mi>", "", "</mi>", "", "<mn>", "", "</mn>", "", "<mo>", "", `<mo stretchy="false">`, "", "</mo>", "", "<mrow>", "{", "</mrow>", "}")
	for formula, want := range map[string]string{
		"1 + (1+k)²/(6+2k)": "1+<mfrac><msup>{({1+k})}2</msup>{6+2k}</mfrac>",
		"⌊A(l)/v⌋":          "{⌊<mfrac>{A{(l)}}v</mfrac>⌋}",
		"E/√k − H_2k":       "<mfrac>E<msqrt>k</msqrt></mfrac>−<msub>H{2k}</msub>",
	} {
		if got, ok := set(formula); !ok || short.Replace(got) != want {
			t.Errorf("%s: got %s, want %s", formula, short.Replace(got), want)
		}
	}
}

func FuzzOnlyMathMLIsMarkup(f *testing.F) {
	for _, seed := range []string{"x_ / (a^", "k<n <b>", "√ Σ_", "1/ /2 ()/()", `k="1"`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.Map(func(r rune) rune { return max(' ', min(r, '⌋')) }, text) // XML has no control characters
		decoder := xml.NewDecoder(strings.NewReader("<m>" + HTML(text) + "</m>"))
		for {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return
			}
			if element, ok := token.(xml.StartElement); err != nil || ok && element.Name.Local[0] != 'm' {
				t.Fatalf("%s: %v", HTML(text), err)
			}
		}
	})
}
