package dense

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Parts holds a polynomial's homogeneous parts by degree, nil where one is zero.
type Parts [][]big.Int

// A Poly is integer parts over one denominator.
type Poly struct {
	Parts Parts
	Den   *big.Int
}

// Scatter lays out the terms of p as D+1 parts, with set giving each value.
func Scatter[T big.Int | float64](ctx context.Context, s *Space, p *sparse.Poly, set func(z *T, t sparse.Term)) [][]T {
	parts := make([][]T, s.D+1)
	powers := make([]sparse.Power, 0, 16)
	for i, t := range p.Terms() {
		if i%64 == 0 {
			task.Check(ctx)
		}
		if parts[t.Degree] == nil {
			parts[t.Degree] = make([]T, s.Size(t.Degree))
		}
		powers = t.Monomial.Powers(powers[:0])
		set(&parts[t.Degree][s.Index(powers, t.Degree)], t)
	}
	return parts
}

// FromSparse returns p over its least common denominator.
func (s *Space) FromSparse(ctx context.Context, p *sparse.Poly) Poly {
	// Few denominators are distinct as a rule, so each is divided out once.
	den, terms, excess := big.NewInt(1), float64(len(p.Terms())), 0
	var distinct []*big.Int
	seen, which := map[big.Word]int32{}, make([]int32, len(p.Terms()))
	for i, t := range p.Terms() {
		d := integer.Denom(t.Coef)
		words := d.Bits()
		excess = max(excess, len(t.Coef.Num().Bits())-len(words))
		key := words[0] + 31*words[len(words)-1]
		at, ok := seen[key]
		if !ok || distinct[at].Cmp(d) != 0 {
			task.Check(ctx)
			at, distinct = int32(len(distinct)), append(distinct, d)
			seen[key] = at
			limit.Charge(ctx, 2*integer.GCDCost(den.BitLen(), d.BitLen()), 0)
			integer.LCM(den, d)
			size := float64(den.BitLen() / 64)
			task.Require(limit.Allows(ctx, terms*size, terms*size))
		}
		which[i] = at
	}
	factors := make([]big.Int, len(distinct))
	var store []big.Word
	next := 0
	return Poly{Scatter(ctx, s, p, func(z *big.Int, t sparse.Term) {
		num, q := t.Coef.Num(), &factors[which[next]]
		if q.Sign() == 0 {
			q.Quo(den, distinct[which[next]])
		}
		if next++; q.Cmp(integer.One) == 0 {
			*z = *num // shares digits; neither is changed again
			return
		}
		words := len(num.Bits()) + len(q.Bits())
		if len(store) < words {
			store = make([]big.Word, max(words, min(1<<12, len(p.Terms())*(len(den.Bits())+excess+1))))
		}
		z.SetBits(store[:0:words]).Mul(num, q)
		store = store[words:]
	}), den}
}

// Sparse returns the parts, each over its own denominator, in the named variables.
func (s *Space) Sparse(ctx context.Context, names []string, parts Parts, den func(k int) *big.Int, blur sparse.Blur) *sparse.Poly {
	var terms []sparse.Term
	for k := len(parts) - 1; k >= 0; k-- {
		if parts[k] == nil {
			continue
		}
		d, block := den(k), make([]sparse.Term, len(parts[k]))
		task.Each(ctx, len(block), float64(len(block))*float64(d.BitLen()+200), func(i int) {
			block[i] = sparse.Term{Monomial: sparse.NewMonomial(s.Powers(nil, k, i)), Degree: k, Coef: integer.Fraction(&parts[k][i], d)}
		})
		terms = append(terms, block...)
	}
	return sparse.New(names, terms, blur)
}

// Degree returns the degree of the highest part, or -1.
func (p Parts) Degree() int {
	k := len(p) - 1
	for k >= 0 && p[k] == nil {
		k--
	}
	return k
}

// Terms returns the number of coefficients stored.
func (p Parts) Terms() (count int) {
	for _, part := range p {
		count += len(part)
	}
	return count
}

// Height returns the greatest bit length of a coefficient.
func (p Parts) Height() (size int) {
	for _, part := range p {
		size = max(size, integer.MaxBits(part))
	}
	return size
}

// LengthBits returns e such that the absolute values of part sum to less than 2^e.
func LengthBits(part []big.Int) int { return integer.MaxBits(part) + bits.Len(uint(len(part))) }

// Mod returns the images of the parts in a field.
func (p Parts) Mod(r *modular.Reducer) [][]uint64 {
	out := make([][]uint64, len(p))
	for k, part := range p {
		if part != nil {
			out[k] = r.Ints(part)
		}
	}
	return out
}

// Mod returns the image of p in a field, or nil if the denominator is zero there.
func (p Poly) Mod(f *modular.Field) [][]uint64 {
	r := f.Reducer()
	den := r.Int(p.Den)
	if den == 0 {
		return nil
	}
	parts := p.Parts.Mod(r)
	if den != f.One {
		inverse := f.Inv(den)
		for _, part := range parts {
			f.Scale(part, inverse)
		}
	}
	return parts
}

// Magnitude returns e such that the coefficients of the part of degree k are
// below 2^e, and the largest is not much below. A zero part has a very low one.
func (p Poly) Magnitude(k int) int {
	if p.Parts[k] == nil {
		return -1 << 28
	}
	return integer.MaxBits(p.Parts[k]) - p.Den.BitLen() + 1
}

// Fixed returns the floors of 2^scale times the coefficients of degree k.
func (s *Space) Fixed(p Poly, k, scale int) []big.Int {
	out := make([]big.Int, s.Size(k))
	for i := range p.Parts[k] {
		out[i].Div(integer.Shift(&out[i], &p.Parts[k][i], scale), p.Den)
	}
	return out
}

// ModCost returns the word operations of Mod.
func (p Parts) ModCost() float64 { return float64(p.Terms()) * (integer.Words(p.Height()) + 3) }
