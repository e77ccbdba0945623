// Package recognize guesses exact matrices from fixed-point ones. A matrix m at
// precision prec stands for m/2^prec, and its last Noise bits may be wrong.
package recognize

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Noise is the number of bits that an input may have wrong.
const Noise = 24

// Rational guesses a rational matrix.
func Rational(ctx context.Context, m zmat.Matrix, prec int) (*zmat.Fraction, bool) {
	nums, den, ok := integer.FromFixed(ctx, m.A, prec, Noise)
	if !ok {
		return nil, false
	}
	return zmat.NewFraction(zmat.Of(m.Rows, m.Cols, nums), den), true
}

// A Surd is M·√K. K is 1 or not a square.
type Surd struct {
	M *zmat.Fraction
	K *big.Int
}

// NewSurd returns the positive multiple of m ≠ 0 whose squared norm is rank.
func NewSurd(m zmat.Matrix, rank int64) Surd {
	square := integer.Dot(m.A, m.A)
	s, k := integer.SplitSquare(integer.Mul(square, big.NewInt(rank)))
	return Surd{zmat.NewFraction(m.Scale(s), square), k}
}

// Neg returns -s.
func (s Surd) Neg() Surd { return Surd{s.M.Scale(big.NewRat(-1, 1)), s.K} }

// Isometry guesses a partial isometry that is a rational matrix times one square root.
func Isometry(ctx context.Context, m zmat.Matrix, prec int) (Surd, bool) {
	largest := slices.MaxFunc(m.A, func(x, y big.Int) int { return x.CmpAbs(&y) })
	rank := integer.Round(new(big.Int), integer.Dot(m.A, m.A), -2*prec)
	if rank.Sign() == 0 {
		return Surd{}, false
	}
	ratios, ok := Rational(ctx, m.Shift(prec).Quo(new(big.Int).Abs(&largest)), prec)
	if !ok {
		return Surd{}, false
	}
	return NewSurd(ratios.Num(), rank.Int64()), true
}

// A TooLarge says that R needs a field of at least this degree, or of unknown
// degree if it is 0.
type TooLarge int

// Error gives the degree.
func (d TooLarge) Error() string {
	if d == 0 {
		return "there are too many certificates to find the field of one"
	}
	return fmt.Sprintf("R needs a number field of degree at least %d", int(d))
}

// ErrPrecision means that more bits may help.
var ErrPrecision = errors.New("the precision is too low to recognise R")

// Sum returns the sum of the surds over the field that their roots generate.
func Sum(ctx context.Context, surds []Surd, maxDegree int) (numfield.Matrix, error) {
	surds = slices.Clone(surds)
	slices.SortStableFunc(surds, func(a, b Surd) int { return a.K.Cmp(b.K) })
	// products[S] is the product of the independent radicands in the set S.
	products := []*big.Int{integer.One}
	parts := map[int]*zmat.Fraction{}
	for _, s := range surds {
		task.Check(ctx)
		var square *big.Int
		set := slices.IndexFunc(products, func(product *big.Int) (exact bool) {
			square, exact = integer.Root(integer.Mul(product, s.K), 2)
			return exact
		})
		if set < 0 {
			if set, square = len(products), s.K; 2*set > maxDegree {
				return numfield.Matrix{}, TooLarge(2 * set)
			}
			for _, product := range products[:set] {
				products = append(products, integer.Mul(product, s.K))
			}
		}
		term := s.M.Scale(integer.Fraction(square, products[set]))
		if parts[set] != nil {
			term = term.Add(parts[set])
		}
		parts[set] = term
	}
	field, roots := multiquadratic(ctx, products)
	sum := field.Rational(zmat.NewFraction(zmat.New(surds[0].M.Num().Rows, surds[0].M.Num().Cols), integer.One))
	for set, element := range roots {
		if parts[set] != nil {
			sum = sum.Add(field.Rational(parts[set]).Scale(ctx, element))
		}
	}
	return sum, nil
}

// multiquadratic returns the field of t = Σ√kᵢ, and the roots of the products in it.
func multiquadratic(ctx context.Context, products []*big.Int) (numfield.Field, []root.Residue) {
	degree := len(products)
	if degree == 1 {
		return numfield.Field{}, []root.Residue{{Num: zpoly.Ints(1), Den: integer.One}}
	}
	// Row j of powers is tʲ in the basis of the roots of the products.
	powers := zmat.New(degree+1, degree)
	powers.At(0, 0).SetInt64(1)
	for j := range degree {
		for set := range degree {
			for bit := 1; bit < degree; bit *= 2 {
				to := powers.At(j+1, set^bit)
				to.Add(to, integer.Mul(powers.At(j, set), products[set&bit]))
			}
		}
	}
	inverse, den, _ := powers.Head(degree).Solve(ctx, zmat.Scalar(degree, integer.One))
	exact := zmat.NewFraction(inverse, den)
	roots := make([]root.Residue, degree)
	for set := range roots {
		roots[set] = root.Residue{Num: zpoly.Trim(exact.Num().Row(set)), Den: exact.Den()}
	}
	top := zmat.Of(1, degree, powers.Row(degree)).Mul(ctx, exact.Num()).Quo(exact.Den()).Neg()
	minpoly := zpoly.Poly(append(top.A, *big.NewInt(1)))
	t := root.Irreducible(minpoly).Select(ctx, func(prec int) root.Interval {
		e := root.Interval{Lo: new(big.Int), Hi: new(big.Int), Prec: prec}
		for bit := 1; bit < degree; bit *= 2 {
			floor := new(big.Int).Sqrt(integer.Floor(products[bit], integer.One, 2*prec))
			e = e.Add(root.Interval{Lo: floor, Hi: new(big.Int).Add(floor, integer.One), Prec: prec})
		}
		return e
	})
	return numfield.NewField(ctx, minpoly, t), roots
}
