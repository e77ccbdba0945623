package certify

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestWhichBudgetACheckGets(t *testing.T) {
	read := func(f string) question {
		text := fmt.Sprintf(`{"format": 1, "verdict": "undecided", "group": "O", "variables": ["x", "y"], "f": %q, "g": "x"}`, f)
		return cases.Must(Read(t.Context(), strings.NewReader(text))).question
	}
	madeHere := read("x")
	madeHere.length = 0
	const step = 1e10 // more than a short text earns, and less than a question of degree 100 does
	for name, c := range map[string]struct {
		q       question
		allowed bool
	}{
		"made here": {madeHere, true}, "a small question": {read("x"), false},
		"a large question": {read("x^100"), true}, "an abbreviated one": {read("(x + y)^100"), false},
	} {
		err := c.q.verify(t.Context(), func(ctx context.Context, _ *proof.Pair) error { return limit.Allows(ctx, step, 0) })
		if (err == nil) != c.allowed {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
