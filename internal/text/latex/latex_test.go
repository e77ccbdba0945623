package latex

import (
	"strings"
	"testing"
)

func TestWordsStayText(t *testing.T) {
	if got, want := Text(`a_b \input{x} 5% $`), `a\_b \textbackslash{}input\{x\} 5\% \$`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDecimalHasAPowerOfTen(t *testing.T) {
	for text, want := range map[string]string{"1.5e-07": `1.5 \cdot 10^{-7}`, "2e+00": "2", "0.25": "0.25"} {
		if got := Decimal(text); got != want {
			t.Errorf("%s is %s; want %s", text, got, want)
		}
	}
}

func TestOnlyANumberLongerThanALineIsBroken(t *testing.T) {
	if got := Display(`x = \frac{1}{2}`); got != "\\[ x = \\frac{1}{2} \\]\n" {
		t.Errorf("a short formula is %q", got)
	}
	digits := strings.Repeat("1234567", 20)
	got := Display(`x = \frac{` + digits + `}{3} \sqrt{2} + \frac{1}{2}`)
	joined := strings.NewReplacer(`\allowbreak`, "", " ", "", "\n", "").Replace(got)
	if strings.Contains(got, digits[:20]) || !strings.Contains(joined, "x=("+digits+`/3)\sqrt{2}+\frac{1}{2}`) {
		t.Errorf("a long formula is %s", got)
	}
}
