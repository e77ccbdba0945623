package root

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
)

// A Residue is Num/Den modulo an irreducible polynomial, in lowest terms.
type Residue struct {
	Num zpoly.Poly
	Den *big.Int
}

// A Field is Q[t] modulo an irreducible polynomial with a positive leading coefficient.
type Field struct{ Modulus zpoly.Poly }

// Reduce returns p/den, for den > 0, as an element of f.
func (f Field) Reduce(p zpoly.Poly, den *big.Int) Residue {
	p, scale := p.Remainder(f.Modulus)
	g := integer.Content(scale.Mul(scale, den), p)
	return Residue{p.Quo(g), scale.Quo(scale, g)}
}

// Add returns a + b.
func (f Field) Add(a, b Residue) Residue {
	return f.Reduce(a.Num.Scale(b.Den).Add(b.Num.Scale(a.Den)), integer.Mul(a.Den, b.Den))
}

// Sub returns a - b.
func (f Field) Sub(a, b Residue) Residue { return f.Add(a, Residue{b.Num.Neg(), b.Den}) }

// Mul returns a·b.
func (f Field) Mul(a, b Residue) Residue {
	return f.Reduce(a.Num.Mul(b.Num), integer.Mul(a.Den, b.Den))
}

// Inv returns 1/a, for a ≠ 0.
func (f Field) Inv(ctx context.Context, a Residue) Residue {
	u, den := a.Num.InverseMod(ctx, f.Modulus)
	return f.Reduce(u.Scale(a.Den), den)
}
