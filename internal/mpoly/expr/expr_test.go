package expr

import (
	"errors"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func evaluator(t *testing.T, rounding int) *Evaluator {
	e := &Evaluator{Expander: sparse.Expander{Ctx: t.Context(), Limits: limit.Default()}, Algebraic: rounding == 0, Rounding: rounding}
	e.Names = []string{"x"}
	return e
}

func fraction(a, b int64) Value { return Rat(big.NewRat(a, b)) }

func TestExactConstantsObeyTheirLaws(t *testing.T) {
	e, must := evaluator(t, 0), cases.Must[Value]
	for q := int64(1); q <= 9; q++ {
		angle := e.Times(must(e.Pi()), fraction(2, q))
		one := e.Total(e.Power(must(e.Cos(angle)), 2), e.Power(must(e.Sin(angle)), 2))
		if got, ok := e.Rational(one); !ok || got.Cmp(big.NewRat(1, 1)) != 0 {
			t.Errorf("cos² + sin² of 2π/%d is %v", q, got)
		}
		e = evaluator(t, 0)
		root := must(e.Root(fraction(3, 5), big.NewInt(q)))
		if got, ok := e.Rational(e.Power(must(e.Invert(root)), float64(q))); !ok || got.Cmp(big.NewRat(5, 3)) != 0 {
			t.Errorf("the root of order %d, to the power -%d, is %v", q, q, got)
		}
		e = evaluator(t, 0)
	}
}

func TestHiddenZerosAndNegativesAreErrors(t *testing.T) {
	e, must := evaluator(t, 0), cases.Must[Value]
	root := func(k int64) Value { return must(e.Root(Int(k), big.NewInt(2))) }
	if _, err := e.Invert(e.Difference(e.Times(root(2), root(3)), root(6))); !errors.Is(err, ErrDivisionByZero) {
		t.Errorf("1/(√2·√3 - √6): %v", err)
	}
	if _, err := e.Root(e.Difference(root(2), root(3)), big.NewInt(2)); !errors.Is(err, ErrNegativeRoot) {
		t.Errorf("√(√2 - √3): %v", err)
	}
	if _, err := e.Exp(Int(1)); !errors.Is(err, ErrIrrational) {
		t.Errorf("e: %v", err)
	}
}

func TestRoundedConstantsLieWithinTheirRadius(t *testing.T) {
	e, must := evaluator(t, 80), cases.Must[Value]
	x := fraction(7, 5)
	for name, zero := range map[string]Value{
		"log exp":   e.Difference(must(e.Log(must(e.Exp(x)))), x),
		"4·atan 1":  e.Difference(e.Times(Int(4), must(e.Atan(Int(1)))), must(e.Pi())),
		"cos²+sin²": e.Total(e.Power(must(e.Cos(x)), 2), e.Power(must(e.Sin(x)), 2), Int(-1)),
	} {
		p := e.Poly(zero)
		size, radius := new(big.Float).SetRat(p.Coefficient("")), p.Blur().Radius
		if size.Abs(size).Cmp(radius) > 0 || radius.Cmp(big.NewFloat(0x1p-60)) > 0 {
			t.Errorf("%s is off by %v, with the radius %v", name, size, radius)
		}
	}
}

// Long denominators are reduced in a batch, which must end before like terms are added.
func TestASumOfLongFractions(t *testing.T) {
	e, den := evaluator(t, 0), integer.Pow10(100)
	x := Product([]sparse.Power{{Exp: 1}})
	p := e.Poly(e.Total(Fraction(big.NewInt(25), den), e.Times(x.Own(), Fraction(big.NewInt(3), den)), e.Times(x.Own(), Fraction(big.NewInt(7), den))))
	for _, term := range p.Terms() {
		if term.Coef.Num().Cmp(integer.One) != 0 {
			t.Errorf("a coefficient is %v", term.Coef)
		}
	}
	if len(p.Terms()) != 2 {
		t.Errorf("there are %d terms", len(p.Terms()))
	}
}
