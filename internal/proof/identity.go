package proof

import (
	"context"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// An identity says that some integer polynomials e vanish at the generator t of a field.
type identity struct {
	field  *numfield.Field
	degree int     // bounds the degree of each e
	size   float64 // |e| < 2^size at every complex root of the minimal polynomial

	cost, count float64 // the work of evaluating them all at one residue, and their number
	spare       int     // at how many residues they may be hard to evaluate
}

// primeBits returns how many bits the product P of the primes needs.
//
// Let the minimal polynomial m have degree D and leading coefficient a, and let E
// bound the degree of e. Then a^E·e(t) = r(t) for an integer polynomial r of degree
// below D. If m divides e modulo each prime, P divides r. So a^D·r(t)/P is an
// algebraic integer, and all its conjugates are below a^(E+D)·2^size/P. If that is
// at most 1, their product is an integer below 1, so e(t) = 0.
func (id identity) primeBits() float64 {
	leadBits := new(big.Int).Sub(id.field.Minpoly().Lead(), integer.One).BitLen() // a ≤ 2^leadBits
	return id.size + float64(id.degree+id.field.Degree())*float64(leadBits)
}

// holds tests the identity. values returns each e at a residue, or nil to refuse that residue.
func (id identity) holds(ctx context.Context, limits limit.Set, values func(numfield.Place) []uint64) bool {
	sampler := id.field.Sampler(ctx, id.degree, id.cost)
	points := float64(sampler.Points())
	// Each point takes an evaluation, and a share in going from the values of each e to its remainder by m.
	cost := points * (id.cost + points + float64(id.field.Degree())*id.count)
	ctx = limit.PerCore(ctx, points*id.count)
	return holdsModulo(ctx, id.primeBits(), cost, limits, func(f *modular.Field) outcome {
		samples, ok := sampler.Sample(ctx, f, id.spare, values)
		if !ok {
			return declined
		}
		return outcomeOf(samples.AreZero())
	})
}
