package recognize

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A Surd is M·√K, for M and K > 0 in the field. If they are rational, K is 1 or an integer that is no square.
type Surd struct {
	M numfield.Matrix
	K numfield.Element
}

// IsPlain reports whether s has no square root.
func (s Surd) IsPlain() bool { return s.K.Equal(numfield.Int(1)) }

// Neg returns -s.
func (s Surd) Neg() Surd { return Surd{s.M.Neg(), s.K} }

// NewSurd returns the positive multiple of m ≠ 0 whose squared norm is rank.
func (o Over) NewSurd(m numfield.Matrix, rank int64) Surd {
	// That multiple is m·√(rank/‖m‖²), which is m/‖m‖² times √(rank·‖m‖²).
	m = m.Primitive()
	square := m.Dot(o.Ctx, m)
	m = m.Scale(o.Ctx, square.Inv(o.Ctx))
	radicand := square.Mul(numfield.Int(rank))

	// Whatever is a square comes out from under the root.
	if value, ok := radicand.Rat(); ok {
		outside, inside := integer.SplitSquare(value.Num())
		m = m.Scale(o.Ctx, numfield.BigInt(outside))
		radicand = numfield.BigInt(inside)
	}
	if o.Field != nil {
		if outside, ok := o.Field.SqrtWithin(o.Ctx, radicand); ok {
			return Surd{m.Scale(o.Ctx, outside), numfield.Int(1)}
		}
	}
	return Surd{m, radicand}
}

// Isometry guesses a partial isometry that is a matrix over the field times one square root.
func (o Over) Isometry(m zmat.Matrix, prec int) (Surd, bool) {
	// The squared norm of a partial isometry is its rank.
	rank := integer.Round(new(big.Int), integer.Dot(m.A, m.A), -2*prec)
	if rank.Sign() == 0 {
		return Surd{}, false
	}
	// The root cancels in the ratios of the entries. Dividing by the largest loses the fewest bits.
	largest := slices.MaxFunc(m.A, func(x, y big.Int) int { return x.CmpAbs(&y) })
	ratios, ok := o.Matrix(m.Shift(prec).Quo(new(big.Int).Abs(&largest)), prec)
	if !ok {
		return Surd{}, false
	}
	return o.NewSurd(ratios, rank.Int64()), true
}

// Sum returns start plus the surds, over the field that their roots generate.
func (o Over) Sum(start numfield.Matrix, surds []Surd) (numfield.Matrix, error) {
	// Small radicands first, so that the generator is short.
	surds = slices.Clone(surds)
	slices.SortStableFunc(surds, func(a, b Surd) int { return a.K.Sub(b.K).Sign(o.Ctx) })
	field := numfield.Join(o.Field, start.Field)
	for _, s := range surds {
		field = numfield.Join(field, s.M.Field)
	}
	roots := make([]numfield.Element, len(surds))
	for i, s := range surds {
		var err error
		field, roots[i], err = field.Sqrt(o.Ctx, s.K, o.MaxDegree)
		if err != nil {
			return start, AsTooLarge(err)
		}
	}
	sum := start
	for i, s := range surds {
		sum = sum.Add(s.M.Scale(o.Ctx, roots[i]))
	}
	return sum, nil
}
