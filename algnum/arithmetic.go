package algnum

import (
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/integer"
)

func tooLarge(a, b int) error {
	return fmt.Errorf("%w: it needs a polynomial of degree %d·%d, and MaxDegree is %d", ErrTooLarge, a, b, MaxDegree)
}

func checkDegree(a, b int) error {
	if min(a, b) > 1 && b > MaxDegree/a {
		return tooLarge(a, b)
	}
	return nil
}

// Neg returns -x.
func (x Number) Neg() Number { return Number(x.exact().Neg()) }

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) (Number, error) {
	switch {
	case x.Equal(y.Neg()):
		return Number{}, nil
	case x.Equal(y):
		return x.Mul(FromInt(2))
	}
	if err := checkDegree(x.Degree(), y.Degree()); err != nil {
		return Number{}, err
	}
	return Number(x.exact().Add(unbounded, y.exact())), nil
}

// Sub returns x - y.
func (x Number) Sub(y Number) (Number, error) { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Number) Mul(y Number) (Number, error) {
	if x.Degree() > 1 && x.Equal(y) {
		return x.Pow(2)
	}
	if err := checkDegree(x.Degree(), y.Degree()); err != nil {
		return Number{}, err
	}
	return Number(x.exact().Mul(unbounded, y.exact())), nil
}

// Quo returns x/y.
func (x Number) Quo(y Number) (Number, error) {
	switch {
	case y.Sign() == 0:
		return Number{}, ErrDivisionByZero
	case x.Equal(y):
		return FromInt(1), nil
	}
	return x.Mul(Number(y.exact().Inv(unbounded)))
}

// Pow returns x^k. 0^0 is 1.
func (x Number) Pow(k int) (Number, error) {
	power, err := NewField(x).Generator().Pow(k)
	if err != nil {
		return Number{}, err
	}
	return power.Number(), nil
}

// Sqrt returns the square root that is not negative.
func (x Number) Sqrt() (Number, error) { return x.Root(2) }

// Root returns the real k-th root of x, for k ≥ 1, with the sign of x.
func (x Number) Root(k int) (Number, error) {
	switch {
	case k < 1:
		return Number{}, fmt.Errorf("algnum: the order of a root must be positive, not %d", k)
	case k == 1 || x.Sign() == 0:
		return x, nil
	case x.Sign() < 0 && k%2 == 0:
		return Number{}, ErrNotReal
	case x.Sign() < 0:
		y, err := x.Neg().Root(k)
		return y.Neg(), err
	case k > MaxDegree/x.Degree():
		return Number{}, tooLarge(x.Degree(), k)
	}
	return Number(x.exact().Root(unbounded, k)), nil
}

// Eval returns p(x).
func (p Poly) Eval(x Number) Number { return Number(x.exact().Image(unbounded, p.z, integer.One)) }
