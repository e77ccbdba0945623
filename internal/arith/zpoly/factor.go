package zpoly

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// Factor returns the primitive irreducible factors of a square-free p ≠ 0, in
// the order of [Compare].
func (p Poly) Factor(ctx context.Context) []Poly {
	factors := p.Primitive().factor(ctx)
	slices.SortFunc(factors, Compare)
	return factors
}

func (p Poly) factor(ctx context.Context) []Poly {
	switch {
	case p.Degree() < 1:
		return nil
	case p.Degree() == 1:
		return []Poly{p}
	case p[0].Sign() == 0:
		return append(p[1:].factor(ctx), Ints(0, 1))
	case p.Degree() == 2:
		return p.factorQuadratic()
	}
	splitting, irreducible := p.BestSplitting(ctx, 5)
	if irreducible {
		return []Poly{p}
	}
	local := splitting.Factors(ctx)
	prime := new(big.Int).SetUint64(splitting.F.P)
	k := newKnapsack(len(local))
	// Mignotte: lead(p)/lead(g)·g has coefficients below 2^n·‖p‖ for a factor g.
	for e := modular.Count(integer.MaxBits(p) + 2*len(p) + 64); ; e *= 2 {
		// Lifting takes some products of polynomials modulo prime^e at each level of its tree.
		size, length := float64(e)*modular.Bits, float64(len(p))
		limit.Charge(ctx, 20*length*length*integer.MulCost(size, size), length*length*integer.Words(size))
		m := integer.Pow(prime, e)
		monic := p.Scale(new(big.Int).ModInverse(p.Lead(), m)).Reduce(m)
		if factors := k.solve(ctx, p, hensel(ctx, monic, splitting.Ring, local, e), m); factors != nil {
			return factors
		}
	}
}

func (p Poly) factorQuadratic() []Poly {
	discriminant := integer.Mul(&p[1], &p[1])
	if discriminant.Sub(discriminant, integer.Mul(&p[0], &p[2], big.NewInt(4))).Sign() > 0 {
		if root, exact := integer.Root(discriminant, 2); exact {
			slope := p.Derivative()
			return []Poly{slope.Sub(Of(root)).Primitive(), slope.Add(Of(root)).Primitive()}
		}
	}
	return []Poly{p}
}

// BestSplitting splits the square-free p, of degree at least 2, modulo some
// primes and returns the splitting with the fewest factors. A true factor has
// a degree that each splitting can add up to; if none does, p is irreducible.
func (p Poly) BestSplitting(ctx context.Context, tries int) (best fpoly.Splitting, irreducible bool) {
	var possible *big.Int
	fewest := len(p)
	for i := 0; tries > 0; i++ {
		ring := fpoly.Ring{F: modular.Prime(i)}
		a := p.Mod(ring.F)
		if len(a) < len(p) || ring.DistinctRoots(a) < p.Degree() {
			continue
		}
		tries--
		limit.Charge(ctx, 4*math.Pow(float64(len(p)), 3), float64(len(p)*len(p)))
		splitting := ring.Split(ctx, ring.Monic(a))
		degrees, sums := splitting.Degrees(), big.NewInt(1)
		for _, d := range degrees {
			sums.Or(sums, new(big.Int).Lsh(sums, uint(d)))
		}
		if len(degrees) < fewest {
			best, fewest = splitting, len(degrees)
		}
		if possible != nil {
			sums.And(sums, possible)
		}
		if possible = sums; new(big.Int).Rsh(sums, 1).TrailingZeroBits() == uint(p.Degree()-1) {
			return best, true
		}
	}
	return best, false
}
