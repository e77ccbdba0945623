package proof

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

func TestTheBudgetOfAQuestion(t *testing.T) {
	for _, c := range []struct {
		setting setting
		f       string
		want    limit.Budget
	}{
		{"x y", "sqrt(2)*x^3", limit.OfQuestion(1, 10, 2, 3, 2)},
		// Dense forms do not fit. The Laplacians of the three terms reach 3·6, 2 and 1 monomials.
		{"x y a terms=100", "x^4*y^10 + x^2 + a*y", limit.OfQuestion(2, sparseWeight*21, 2, 14, 1)},
		{"x y terms=100", "x^10*y^10", limit.Budget{}},
	} {
		if got := c.setting.pair(t, c.f, "0").Budget(); math.Abs(got.Work-c.want.Work) > 1 {
			t.Errorf("%s (%s) earns %v; want %v", c.f, c.setting, got, c.want)
		}
	}
}

func TestAPrecisionIsClimbedAndEarnsNothing(t *testing.T) {
	p := setting("x").pair(t, "x", "x")
	rungs := cases.Must(p.rungs(8192))
	if !slices.Equal(rungs, []int{128, p.explainedPrecision(), 1024, 8192}) {
		t.Errorf("the rungs are %v", rungs)
	}
	var hasQuestionsBudget []bool
	err := limit.Within(t.Context(), p.Limits, limit.Budget{Work: 10, Words: 1, Heap: 1e9}, limit.Budget{Work: 1000}, func(ctx context.Context) {
		p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
			hasQuestionsBudget = append(hasQuestionsBudget, limit.Allows(ctx, 100, 0) == nil)
			return prec >= 1024
		})
	})
	if err != nil || !slices.Equal(hasQuestionsBudget, []bool{true, true, false}) {
		t.Errorf("the rungs that were tried had %v, with %v", hasQuestionsBudget, err)
	}
}

// Beside x^1000 the term x^501*y^499 has a weight of about 2^-500, and (√2 - 1)^400 is below 2^-500.
func TestAQuestionExplainsThePrecisionThatItNeeds(t *testing.T) {
	for _, f := range []string{"x^1000 + x^501*y^499", "x + (sqrt(2) - 1)^400*y"} {
		if got := setting("x y").pair(t, f, "x").explainedPrecision(); got < 2000 {
			t.Errorf("%s explains %d bits", f, got)
		}
	}
	p := setting("x").pair(t, "x", "x")
	if rungs := cases.Must(p.rungs(100)); !slices.Equal(rungs, []int{100}) {
		t.Errorf("the rungs are %v, and must end at the stated precision", rungs)
	}
}

// Each field is t^k = 2, and the text alone is too short to check any.
func TestOnlyAFieldThatTheQuestionExplainsGetsItsBudget(t *testing.T) {
	for _, c := range []struct {
		setting setting
		f       string
		highest int
	}{
		{"x", "x^5", 2},
		{"x", "2^(1/3)*x^5", 6},
		{"x scale", "x^5", 10},
		{"x scale", "1", 2},
	} {
		p := c.setting.pair(t, c.f, c.f)
		for degree, isExplained := range map[int]bool{c.highest: true, c.highest + 1: false} {
			coefs := make([]int64, degree+1)
			coefs[0], coefs[degree] = -2, 1
			claim := &numfield.Claim{Minpoly: zpoly.Ints(coefs...), Lo: big.NewRat(1, 1), Hi: big.NewRat(2, 1)}
			err := limit.Within(t.Context(), p.Limits, limit.Budget{Work: 1, Words: 1e9, Heap: 1e9}, limit.Budget{Work: 1e9}, func(ctx context.Context) {
				task.Require(cases.Err(newFieldCheck(ctx, p)(claim)))
			})
			if (err == nil) != isExplained {
				t.Errorf("%s (%s): a field of degree %d gives %v", c.f, c.setting, degree, err)
			}
		}
	}
}

// withWork runs f on a budget.
func withWork(t *testing.T, work float64, f func(context.Context)) error {
	return limit.Within(t.Context(), limit.Default(), limit.Budget{Work: work, Words: 1e9, Heap: 1e9}, limit.Budget{}, f)
}

func TestEveryMatrixMustBeAffordable(t *testing.T) {
	small, large := numfield.Identity(1), numfield.Identity(30)
	work := 2 * small.Powers[0].CharPolyCost()
	if err := withWork(t, work, func(ctx context.Context) { task.Require(Affordable(ctx, small)) }); err != nil {
		t.Error(err)
	}
	cases.Refused(t, withWork(t, work, func(ctx context.Context) { task.Require(Affordable(ctx, small, large)) }), "work limit")
}

func TestEveryTermOfAGramIsCharged(t *testing.T) {
	p := residues{}
	for exponent := range 100 {
		p[sparse.NewMonomial([]sparse.Power{{Exp: exponent + 1}})] = 1
	}
	cases.Refused(t, withWork(t, 100_000, func(ctx context.Context) { chargeTerms(ctx, p) }), "work limit")
}

// The matrices fit the memory, and what isolating their eigenvalues would hold does not.
func TestAHopelessSpectrumIsNotBegun(t *testing.T) {
	const n = 60
	p := setting(strings.Join(sample.Names(n), " ")).pair(t, "x1^2", "x1^2")
	for _, begin := range []func(context.Context){
		func(ctx context.Context) {
			Cospectral(ctx, [2]numfield.Matrix{numfield.Identity(n), numfield.Identity(n)})
		},
		func(ctx context.Context) { Blocks{Source: Hessian}.Spectrum(ctx, p) },
	} {
		err := limit.Within(t.Context(), p.Limits, limit.Budget{Work: 1e10, Words: 40_000, Heap: 1e9}, limit.Budget{}, begin)
		cases.Refused(t, err, "terms limit")
	}
}
