package cite

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/proof"
)

// Each of these claims is false, about a pair that is equivalent, and only one guard stands in its way.
func TestFalseClaimsAreRefused(t *testing.T) {
	f0, f1, f2 := formula.Part(0, 0), formula.Part(0, 1), formula.Part(0, 2)
	trace := formula.Laplacian(f2)
	over := func(a, b *formula.Formula, test formula.Test) *formula.Invariant {
		return &formula.Invariant{Product: formula.Product{{Formula: a, Exponent: 1}, {Formula: b, Exponent: -1}}, Test: test}
	}
	const noTest = "some scaling takes"
	for name, c := range map[string]struct {
		f, g  string
		free  proof.Freedom
		claim *formula.Invariant
		fault string
	}{
		"a coefficient":      {"x", "-x", 0, formula.Alone(f1, formula.Unequal), "not a number"},
		"a determinant":      {"x", "-x", 0, formula.Alone(formula.Jacobian([]*formula.Formula{f1}, nil), formula.Unequal), "only by rotations"},
		"a quotient by zero": {"x^2", "2*x^2", proof.Factor, over(trace, f0, formula.Unequal), "denominator is zero"},
		"equal values":       {"x^2", "x^2", 0, formula.Alone(trace, formula.Unequal), noTest},
		"c does not cancel":  {"x^2", "2*x^2", proof.Factor, formula.Alone(trace, formula.Unequal), noTest},
		"s does not cancel":  {"x^2 + 1", "4*x^2 + 1", proof.Scale | proof.Factor, over(trace, f0, formula.Unequal), noTest},
		"neither is zero":    {"x^2", "2*x^2", proof.Factor, formula.Alone(trace, formula.OneIsZero), noTest},
		"both are zero":      {"x^2", "2*x^2", proof.Factor, formula.Alone(f0, formula.OneIsZero), noTest},
		"c is negative":      {"x^2", "-x^2", proof.Factor, formula.Alone(trace, formula.OppositeSigns), noTest},
		"one sign":           {"x^2", "2*x^2", proof.Scale, formula.Alone(trace, formula.OppositeSigns), noTest},
		"no sign":            {"x^2", "2*x^2", proof.Scale, formula.Alone(f0, formula.OppositeSigns), noTest},
	} {
		q := question(c.f, c.g, "x", proof.Group{UpTo: c.free})
		_, err := check(t.Context(), *c.claim, exact.NewPair(t.Context(), q.pair()), q.Group)
		if err == nil || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestTrueClaimsGiveTheirValues(t *testing.T) {
	f0, trace := formula.Part(0, 0), formula.Laplacian(formula.Part(0, 2))
	slope := formula.Jacobian([]*formula.Formula{formula.Part(0, 1)}, nil)
	ratio := formula.Product{{Formula: trace, Exponent: 2}, {Formula: f0, Exponent: -2}}
	for want, c := range map[string]struct {
		f, g  string
		group proof.Group
		claim *formula.Invariant
	}{
		"1 -1":      {"x", "-x", proper, formula.Alone(slope, formula.Unequal)},
		"4/9 36/25": {"x^2 + 3", "3*x^2 + 5", proof.Group{UpTo: proof.Factor}, &formula.Invariant{Product: ratio}},
		"0 1":       {"x^2", "x^2 + 1", free, formula.Alone(f0, formula.OneIsZero)},
		"2 -4":      {"x^2", "-2*x^2", proof.Group{UpTo: proof.Scale}, formula.Alone(trace, formula.OppositeSigns)},
	} {
		q := question(c.f, c.g, "x", c.group)
		values, err := check(t.Context(), *c.claim, exact.NewPair(t.Context(), q.pair()), q.Group)
		if got := values[0].InT() + " " + values[1].InT(); err != nil || got != want {
			t.Errorf("the values are %s, with the error %v; want %s", got, err, want)
		}
	}
}
