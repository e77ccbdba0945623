package expr

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// exactly returns c·π^pi.
func (e *Evaluator) exactly(c numfield.Element, pi *big.Rat) Value {
	task.Require(limit.Check("number", float64(c.Height()), e.Limits.Number))
	e.Make(copyCost, float64(len(c.Num()))*float64(c.Height()))
	return Value{poly: sparse.WithPi(sparse.New(e.Names, []sparse.Term{sparse.NewTerm(c, "")}, sparse.Blur{}), pi)}
}

// irrationalConstant returns c and a copy of the power, if v is an irrational c·π^pi.
func (e *Evaluator) irrationalConstant(v Value) (c numfield.Element, pi *big.Rat, ok bool) {
	if v.poly == nil || v.poly.IsRational() || v.poly.Reach() > 0 {
		return c, nil, false
	}
	return v.poly.Term("").Value(), new(big.Rat).Set(cmp.Or(v.poly.Pi(), new(big.Rat))), true
}

// adjoined takes the result of extending the evaluator's field.
func (e *Evaluator) adjoined(field *numfield.Field, c numfield.Element, err error) (Value, error) {
	if err != nil {
		return Value{}, err
	}
	// Each name that a field gains is a level of its tower, which later lookups walk.
	if field != e.Field {
		e.levels++
		e.Spend(float64(e.levels) * field.MulCost(c.Height()))
	}
	e.Field = field
	return e.exactly(c, nil), nil
}

// exactRoot returns the k-th root of c·π^pi.
func (e *Evaluator) exactRoot(c numfield.Element, pi *big.Rat, k int) (Value, error) {
	if c.Sign(e.Ctx) < 0 {
		return Value{}, ErrNegativeRoot
	}
	v, err := e.adjoined(e.Field.Radical(e.Ctx, c, k, sparse.MaxFieldDegree))
	if err != nil {
		return v, err
	}
	return Value{poly: sparse.WithPi(v.poly, pi.Quo(pi, big.NewRat(int64(k), 1)))}, nil
}

// angle returns v/π, if v is exactly a rational multiple of π.
func (e *Evaluator) angle(v Value) (*big.Rat, bool) {
	c, pi, ok := e.irrationalConstant(v)
	if !ok || pi.Cmp(big.NewRat(1, 1)) != 0 {
		return nil, false
	}
	return c.Rat()
}

// maxRootDegree bounds the degree of a polynomial whose roots are numbered.
const maxRootDegree = 4 * sparse.MaxFieldDegree

// RealRoots returns the real roots of a rational polynomial in one variable, in increasing order.
func (e *Evaluator) RealRoots(p *sparse.Poly) ([]root.Root, error) {
	if len(p.Used()) != 1 || !p.IsRational() || p.Blur().Radius != nil {
		return nil, errors.New("a numbered root needs a polynomial in one variable, with rational coefficients")
	}
	degree := p.Degree()
	if degree > maxRootDegree {
		return nil, &numfield.DegreeError{Degree: degree, Max: sparse.MaxFieldDegree}
	}
	coefs := slices.Repeat([]*big.Rat{new(big.Rat)}, degree+1)
	for _, t := range p.Terms() {
		coefs[t.Degree] = t.Coef
	}
	nums, _ := zmat.Common(e.Ctx, coefs)
	e.Spend(numfield.FactoringCost(nums))
	return root.Roots(e.Ctx, zpoly.Poly(nums).Primitive(), nil), nil
}

// Number returns an algebraic number as a value.
func (e *Evaluator) Number(x root.Number) (Value, error) {
	if value, ok := x.Rat(e.Ctx); ok {
		return Rat(value), nil
	}
	switch {
	case e.Algebraic:
		return e.adjoined(e.Field.AdjoinNumber(e.Ctx, x, sparse.MaxFieldDegree))
	case e.Rounding > 0:
		// The root is above 2^-height in size, so this many places are enough bits.
		return e.enclosed(x.Enclose(e.Ctx, e.Rounding+integer.MaxBits(x.Minimal(e.Ctx))+1), nil), nil
	}
	return Value{}, irrational("this root")
}
