package algnum

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Poly is a polynomial in one variable with integer coefficients.
// The zero value is 0.
type Poly struct{ z zpoly.Poly }

// NewPoly returns the polynomial with the given coefficients, constant term
// first, multiplied by their least common denominator.
func NewPoly(coefficients ...*big.Rat) (Poly, error) {
	coefficients, err := integer.Copies(coefficients)
	if err != nil {
		return Poly{}, fmt.Errorf("algnum: %w", err)
	}
	nums, _ := integer.Common(coefficients)
	return Poly{zpoly.Trim(nums)}, nil
}

// PolyFromInts returns the polynomial with the given coefficients, constant term first.
func PolyFromInts[T constraints.Integer](coefficients ...T) Poly {
	z := make([]big.Int, len(coefficients))
	for k, c := range coefficients {
		z[k].Set(integer.FromInt(c).Num())
	}
	return Poly{zpoly.Trim(z)}
}

// Degree returns the degree, which is -1 for zero.
func (p Poly) Degree() int { return p.z.Degree() }

// Coefficients returns the coefficients, constant term first.
func (p Poly) Coefficients() []*big.Int {
	out := make([]*big.Int, len(p.z))
	for k := range out {
		out[k] = new(big.Int).Set(&p.z[k])
	}
	return out
}

// String returns p as a polynomial in x.
func (p Poly) String() string { return p.z.Text(integer.One, "x") }

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool { return zpoly.Compare(p.z, q.z) == 0 }

// Add returns p + q.
func (p Poly) Add(q Poly) Poly { return Poly{p.z.Add(q.z)} }

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly { return Poly{p.z.Sub(q.z)} }

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly { return Poly{p.z.Mul(q.z)} }

// Derivative returns p'.
func (p Poly) Derivative() Poly { return Poly{p.z.Derivative()} }

// run calls f unless p is zero.
func (p Poly) run(ctx context.Context, f func()) error {
	if len(p.z) == 0 {
		return errors.New("algnum: the polynomial is zero, so every number is a root")
	}
	return task.Run(ctx, f)
}

// Sturm returns the Sturm sequence of p's square-free part q: q, q' and the
// negated remainders that follow, each divided by its positive content.
func (p Poly) Sturm(ctx context.Context) ([]Poly, error) {
	var chain []Poly
	if err := p.run(ctx, func() {
		for _, z := range p.z.SquareFree(ctx).Sturm(ctx) {
			chain = append(chain, Poly{z})
		}
	}); err != nil {
		return nil, err
	}
	return chain, nil
}

// CountRoots returns the number of distinct real roots x with lo ≤ x ≤ hi.
// A nil end is infinite.
func (p Poly) CountRoots(ctx context.Context, lo, hi *big.Rat) (int, error) {
	var count int
	if err := p.run(ctx, func() {
		chain := p.z.SquareFree(ctx).Sturm(ctx)
		if count = chain.Total(); lo != nil {
			if count = chain.Above(lo); p.z.Sign(lo) == 0 {
				count++
			}
		}
		if hi != nil {
			count = max(0, count-chain.Above(hi))
		}
	}); err != nil {
		return 0, err
	}
	return count, nil
}

// A Root is a real root of a polynomial.
type Root struct {
	Value        Number
	Multiplicity int
}

// Isolate returns the real roots in increasing order.
func (p Poly) Isolate(ctx context.Context) ([]Root, error) {
	var roots []Root
	if err := p.run(ctx, func() {
		for _, r := range root.Roots(ctx, p.z, nil) {
			roots = append(roots, Root{ofRoot(r.Value), r.Multiplicity})
		}
	}); err != nil {
		return nil, err
	}
	return roots, nil
}

// A Factor is an irreducible polynomial that divides another.
type Factor struct {
	Poly         Poly
	Multiplicity int
}

// Factor writes p as its content times powers of irreducible polynomials, in
// order of degree. Each has no content and a positive leading coefficient.
func (p Poly) Factor(ctx context.Context) (*big.Int, []Factor, error) {
	var factors []Factor
	if err := p.run(ctx, func() {
		for i, part := range p.z.ByMultiplicity(ctx) {
			for _, z := range part.Factor(ctx) {
				factors = append(factors, Factor{Poly{z}, i + 1})
			}
		}
	}); err != nil {
		return nil, nil, err
	}
	slices.SortFunc(factors, func(a, b Factor) int { return zpoly.Compare(a.Poly.z, b.Poly.z) })
	return new(big.Int).Quo(p.z.Lead(), p.z.Primitive().Lead()), factors, nil
}
