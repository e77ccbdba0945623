package zmat

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Fraction is an immutable rational matrix in lowest terms over one
// denominator. The zero value has no rows.
type Fraction struct {
	_   [0]func()
	num Matrix
	den *big.Int
}

// NewFraction returns num/den, for den > 0. It may keep its arguments.
func NewFraction(num Matrix, den *big.Int) *Fraction {
	if g := integer.Content(den, num.A); g.Cmp(integer.One) != 0 {
		num, den = num.Quo(g), new(big.Int).Quo(den, g)
	}
	return &Fraction{num: num, den: den}
}

// FromRats returns the matrix with the given entries, listed by rows.
func FromRats(rows, cols int, entries []*big.Rat) *Fraction {
	nums, den := integer.Common(entries)
	return &Fraction{num: Matrix{rows, cols, nums}, den: den}
}

// Num returns the numerators, which must not be changed.
func (f *Fraction) Num() Matrix {
	if f == nil {
		return Matrix{}
	}
	return f.num
}

// Den returns the denominator, which must not be changed.
func (f *Fraction) Den() *big.Int {
	if f == nil || f.den == nil {
		return integer.One
	}
	return f.den
}

// At returns a copy of an entry.
func (f *Fraction) At(i, j int) *big.Rat { return new(big.Rat).SetFrac(f.num.At(i, j), f.Den()) }

// Add returns f + g.
func (f *Fraction) Add(g *Fraction) *Fraction {
	return NewFraction(f.Num().Scale(g.Den()).Add(g.Num().Scale(f.Den())), integer.Mul(f.Den(), g.Den()))
}

// Mul returns f·g.
func (f *Fraction) Mul(ctx context.Context, g *Fraction) *Fraction {
	return NewFraction(f.Num().Mul(ctx, g.Num()), integer.Mul(f.Den(), g.Den()))
}

// Scale returns c·f.
func (f *Fraction) Scale(c *big.Rat) *Fraction {
	return NewFraction(f.Num().Scale(c.Num()), integer.Mul(f.Den(), integer.Denom(c)))
}

// T returns the transpose.
func (f *Fraction) T() *Fraction { return &Fraction{num: f.Num().T(), den: f.Den()} }

// Equal reports whether f and g are the same matrix.
func (f *Fraction) Equal(g *Fraction) bool {
	return f.Den().Cmp(g.Den()) == 0 && f.Num().Equal(g.Num())
}

// Fixed returns the floor of 2^prec·f.
func (f *Fraction) Fixed(prec int) Matrix {
	return f.Num().Map(func(z, x *big.Int) *big.Int { return z.Div(integer.Shift(z, x, prec), f.Den()) })
}

// CharPoly returns det(tI - f), constant term first.
func (f *Fraction) CharPoly(ctx context.Context) []*big.Rat {
	// Coefficient k is divided by den^(n-k), and reduced.
	n := float64(f.Num().Rows)
	numBits, denBits := n*float64(integer.MaxBits(f.Num().A)), n*float64(f.Den().BitLen())
	limit.Charge(ctx, n*(integer.GCDCost(numBits, denBits)/3+integer.MulCost(denBits, denBits)), n*integer.Words(denBits))
	coefficients := f.Num().CharPoly(ctx)
	out := make([]*big.Rat, len(coefficients))
	power := big.NewInt(1)
	for k := len(out) - 1; k >= 0; k-- {
		// Dividing first spares a long gcd when the eigenvalues are integral.
		if q, r := new(big.Int).QuoRem(&coefficients[k], power, new(big.Int)); r.Sign() == 0 {
			out[k] = new(big.Rat).SetInt(q)
		} else {
			out[k] = new(big.Rat).SetFrac(&coefficients[k], power)
		}
		power.Mul(power, f.Den())
	}
	return out
}

// Polynomial returns p(f) for the square matrix f, with p's constant term first.
func (f *Fraction) Polynomial(ctx context.Context, p []big.Int) *Fraction {
	n := f.num.Rows
	sum := NewFraction(New(n, n), integer.One)
	for k := len(p) - 1; k >= 0; k-- {
		sum = sum.Mul(ctx, f).Add(NewFraction(Scalar(n, &p[k]), integer.One))
	}
	return sum
}

// Strings returns the entries as text, by rows.
func (f *Fraction) Strings() [][]string {
	rows := make([][]string, f.Num().Rows)
	for i := range rows {
		for j := range f.num.Cols {
			rows[i] = append(rows[i], f.At(i, j).RatString())
		}
	}
	return rows
}

// Common returns xs as integers over their least common denominator. It charges
// the work as that denominator grows, since it can be as long as all of theirs together.
func Common(ctx context.Context, xs []*big.Rat) (nums []big.Int, den *big.Int) {
	den = big.NewInt(1)
	count, longest := 0.0, 0
	for _, x := range xs {
		if x.Sign() != 0 {
			count++
			longest = max(longest, x.Num().BitLen())
		}
	}
	for _, x := range xs {
		if d := integer.Denom(x); d.BitLen() > 1 && d.Cmp(den) != 0 {
			limit.Charge(ctx, integer.GCDCost(den.BitLen(), d.BitLen()), count*integer.Words(den.BitLen()+longest))
			integer.LCM(den, d)
		}
	}
	limit.Charge(ctx, count*integer.MulCost(den.BitLen(), longest), count*integer.Words(den.BitLen()+longest))
	return integer.Over(xs, den), den
}
