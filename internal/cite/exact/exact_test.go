package exact

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func pairOf(ctx context.Context, f, g string, parameters int, names ...string) (Pair, *proof.Pair) {
	a, b := solve.Aligned(f, g, names...)
	p := proof.NewPair(a, b, parameters, proof.Group{}, limit.Default())
	return NewPair(ctx, p), p
}

func (p Form) poly(names []string) *sparse.Poly {
	var terms []sparse.Term
	for i, m := range p.Monomials {
		terms = append(terms, sparse.NewTerm(p.Coefs.At(0, i), m))
	}
	return sparse.New(names, terms, sparse.Blur{})
}

// bySequences is the definition of a contraction, with the product of package sparse.
func bySequences(ctx context.Context, c *Calculus, p, q Form, k int, names []string) *sparse.Poly {
	if k == 0 {
		return (&sparse.Expander{Ctx: ctx, Limits: limit.Default()}).Mul(p.poly(names), q.poly(names))
	}
	sum, ofQ := sparse.New(names, nil, sparse.Blur{}), c.Gradient(ctx, q)
	for v, derivative := range c.Gradient(ctx, p) {
		sum = sum.Add(bySequences(ctx, c, derivative, ofQ[v], k-1, names))
	}
	return sum
}

func TestContractIsTheSumOverSequences(t *testing.T) {
	ctx, names := t.Context(), []string{"x", "y", "z"}
	const f = "(x/2 - sqrt(2)*y + z)^4 + x*y*z^2 + (x + 2^(1/3)*y/3)^3 - 5*y*z^2"
	pair, _ := pairOf(ctx, f, "x^4 + x*y*z/7", 0, names...)
	for _, c := range pair {
		quartic, cubic := c.Part(ctx, 0, 4), c.Part(ctx, 0, 3)
		for k := range 4 {
			for _, p := range []Form{quartic, cubic, c.Part(ctx, 0, 5)} {
				got, want := c.Contract(ctx, p, cubic, k).poly(names), bySequences(ctx, c, p, cubic, k, names)
				if !got.Same(want) {
					t.Errorf("%d derivatives give %s; want %s", k, got.Text(ctx, 0, names), want.Text(ctx, 0, names))
				}
			}
		}
	}
}

func TestDerivativesAndSums(t *testing.T) {
	ctx, names := t.Context(), []string{"x", "y"}
	pair, _ := pairOf(ctx, "x^3/2 + sqrt(2)*x*y^2", "x^3/3 - x*y^2", 0, names...)
	c := pair[0]
	p, q := c.Part(ctx, 0, 3), pair[1].Part(ctx, 0, 3)
	for want, got := range map[string]Form{
		"3*x + 2*sqrt(2)*x":               c.Laplacian(ctx, p),
		"2*sqrt(2)*x*y":                   c.Gradient(ctx, p)[1],
		"1/6*x^3 + x*y^2 + sqrt(2)*x*y^2": c.Add(ctx, p, q, -1),
		"0":                               c.Add(ctx, p, p, -1),
		"x^2 + y^2":                       c.SquaredRadius(ctx),
	} {
		if text := got.poly(names).Text(ctx, 0, names); text != want || got.IsZero() != (want == "0") {
			t.Errorf("got %s, want %s", text, want)
		}
	}
}

func TestMembersOfALargeSparsePairNeedNoDenseForms(t *testing.T) {
	names := sample.Names(900)
	var cubes []string
	for _, name := range names {
		cubes = append(cubes, name+"^3")
	}
	f := fmt.Sprintf("x1 + a*(%s)", strings.Join(cubes, " + "))
	pair, p := pairOf(t.Context(), f, "x1 + 2*a*x1*x2*x3", 1, append(names, "a")...)
	cubic := formula.Part(1, 3)
	values := pair.Values(t.Context(), formula.Inner(cubic, cubic))
	if SuitsDense(p) || values[0].InT() != "900" || values[1].InT() != "2/3" {
		t.Errorf("the norms are %s and %s", values[0].InT(), values[1].InT())
	}
}

func TestADearContractionStopsAtTheLimit(t *testing.T) {
	f := sample.New(1).Dense(12, 4)
	pair := NewPair(t.Context(), solve.Pair(f, f, proof.Group{}))
	quartic := formula.Part(0, 4)
	ctx := limit.ForSearch(t.Context(), limit.Set{Work: 1e5, Terms: 1e6})
	err := task.Run(ctx, func() { pair[0].Evaluate(ctx, formula.Contract(quartic, quartic, 0)) })
	if !errors.Is(err, limit.Err) {
		t.Errorf("the error is %v", err)
	}
}
