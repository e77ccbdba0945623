package dense

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// The coefficients are short integers over 2^3000: beyond the range of float64, and never rounded.
func TestTermsAndExactFormsGiveTheSameFloats(t *testing.T) {
	const n, d, scale = 18, 3, 3000 // the cubic part has more than one block
	ctx, random := t.Context(), rand.New(rand.NewPCG(1, 1))
	s := NewSpace(n, d, limit.Default())
	full, gapped := form(s, random, 3), form(s, random, 1)
	for i := range full.Numerators() {
		full.Numerators()[i].SetBit(&full.Numerators()[i], 0, 1)
	}
	gapped.Numerators()[2].SetInt64(0)
	forms := List{gapped, s.Zero(0, 2), full}
	for i := range forms {
		forms[i].Coefs.Den = integer.Pow2(scale)
	}
	p := s.Sparse(ctx, make([]string, n), forms, sparse.Blur{})
	const member = 7
	for i, part := range s.FloatParts(ctx, member, p, []int{1, 2, 3}) {
		want := forms[i].Floats(ctx, scale)
		if got := part.Scaled(scale); !slices.Equal(got, want) || part.Member != member || part.Degree != i+1 {
			t.Errorf("from terms, part %d of member %d is %v; want %v", part.Degree, part.Member, got, want)
		}
		if got := forms[i].InFloats(ctx).Scaled(scale); !slices.Equal(got, want) {
			t.Errorf("from its form, part %d is %v; want %v", i+1, got, want)
		}
	}
}

func TestTheLargestCoefficientSetsTheMagnitude(t *testing.T) {
	term := func(c *big.Rat, v int) sparse.Term {
		return sparse.Term{Monomial: sparse.NewMonomial([]sparse.Power{{Var: v, Exp: 1}}), Degree: 1, Coef: c}
	}
	terms := []sparse.Term{term(big.NewRat(1, 1), 0), term(integer.Scaled(big.NewInt(-3), 5000), 1)}
	p := sparse.New([]string{"x", "y"}, terms, sparse.Blur{})
	part := NewSpace(2, 1, limit.Default()).FloatParts(t.Context(), 0, p, []int{1})[0]
	if part.Magnitude != 5002 || !slices.Equal(part.Entries, []float64{0, -0.75}) {
		t.Errorf("x - 3·2^5000·y is 2^%d times %v", part.Magnitude, part.Entries)
	}
}
