package sparse_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func TestArithmeticAgreesWithValues(t *testing.T) {
	s, e := sample.New(1), &sparse.Expander{Ctx: t.Context(), Limits: limit.Default()}
	point := rational.VectorFromInts(2, -3, 5)
	at := func(p *sparse.Poly) *big.Rat { return cases.Must((*poly.Poly)(p).Eval(point)) }
	for i := range 20 {
		turned, _ := s.Turn(s.Dense(3, i%4, 1), 3)
		p, q := (*sparse.Poly)(turned), (*sparse.Poly)(s.Dense(3, i%3))
		x, y := at(p), at(q)
		want := new(big.Rat).Sub(new(big.Rat).Mul(x, y), new(big.Rat).Mul(x, new(big.Rat).Mul(x, x)))
		if got := at(e.Mul(p, q).Add(e.Pow(p, 3).Neg())); got.Cmp(want) != 0 {
			t.Errorf("pq - p³ is %v; want %v", got, want)
		}
	}
}

func TestByParameters(t *testing.T) {
	read := func(text string) *sparse.Poly {
		return (*sparse.Poly)(cases.Must(poly.Parse(text, poly.WithVariables("x", "y", "a", "b"))))
	}
	lists, monomials := sparse.ByParameters(2, read("a*x + a*b*y^2 + 3 + a"), read("b*x"))
	var got []string
	for _, member := range slices.Concat(lists...) {
		got = append(got, (*poly.Poly)(member).String())
	}
	if want := "3|x + 1|0|y^2|0|0|x|0"; strings.Join(got, "|") != want || len(monomials) != 4 {
		t.Errorf("the members are %q; want %s", got, want)
	}
}

func TestNames(t *testing.T) {
	if got := sparse.Union([]string{"x10", "y"}, []string{"x2", "x2'"}); !slices.Equal(got, []string{"x2", "x2'", "x10", "y"}) {
		t.Errorf("the union is %v", got)
	}
	for name, valid := range map[string]bool{"x_a1''": true, "α": true, "": false, "1x": false, "x_": false, "x'y": false, "x__y": false, "'": false} {
		if (sparse.CheckName(name) == nil) != valid {
			t.Errorf("%q is misjudged", name)
		}
	}
}

func TestTheTermsOfEachPart(t *testing.T) {
	p := (*sparse.Poly)(cases.Must(poly.Parse("x^3 + x*y^2 + y^3 + x + y + 1")))
	for k, want := range []int{1, 2, 0, 3, 0} {
		terms := p.PartTerms(k)
		isStray := func(term sparse.Term) bool { return term.Degree != k }
		if len(terms) != want || slices.ContainsFunc(terms, isStray) {
			t.Errorf("the terms of degree %d are %v", k, terms)
		}
	}
}
