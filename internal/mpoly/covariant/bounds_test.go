package covariant

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestMomentBitsCoverTheLargestMoment(t *testing.T) {
	for d := range 40 {
		if want := (oddFactorials{}).of(d + 1); want.Cmp(integer.Pow2(momentBits(d))) > 0 {
			t.Errorf("(2·%d+1)!! passes %d bits", d, momentBits(d))
		}
	}
}

// A long coefficient on a high power nearly meets the bound of Factored.
func TestTheTwoFormulasAgree(t *testing.T) {
	for i := range 60 {
		d, c := 2+i%30, new(big.Rat).SetInt(new(big.Int).Sub(integer.Pow2(40+3*i), integer.One))
		var terms []sparse.Term
		for j := 0; j <= d; j += 1 + i%3*d/2 {
			m := sparse.NewMonomial([]sparse.Power{{Var: 0, Exp: d - j}, {Var: 1, Exp: j}})
			terms = append(terms, sparse.Term{Monomial: m, Degree: d, Coef: c})
		}
		f := sparse.New([]string{"x", "y"}, terms, sparse.Blur{})
		if !Factored(t.Context(), f, limit.Default()).Equal(ByTerms(t.Context(), f)) {
			t.Errorf("they differ in degree %d", d)
		}
	}
}

// Each recipe nearly meets its bound on c·x^15, where c is just below a power of two.
func TestLengthBitsCoverTheLengths(t *testing.T) {
	const c = 1<<20 - 1
	s := dense.NewSpace(1, 15, limit.Default())
	f := s.Zero(0, 15)
	f.Numerators()[0].SetInt64(c)
	for recipe, length := range map[string]float64{
		"part 15":                   c,
		"part 15; laplacian #0":     c * 15 * 14,
		"part 15; contract #0 #0 2": c * c * 210 * 210,
		"part 15; sum #0 1023":      c * 1023,
		"part 15; sum" + strings.Repeat(" #0", 31) + strings.Repeat(" 1", 31): c * 31,
		"radius": 65535,
	} {
		r := cases.Must(ParseRecipe(strings.Split(recipe, "; ")))
		if got := r.lengthBits(cases.Must(r.Plan(1)), dense.List{f}); got < math.Log2(length) {
			t.Errorf("%s has %v bits; want %v", recipe, got, math.Log2(length))
		}
	}
}
