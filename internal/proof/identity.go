package proof

import (
	"context"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// An identity says that some integer polynomials e vanish at the generator t of a field.
type identity struct {
	field  *numfield.Field
	degree int     // bounds the degree of each e
	size   float64 // the absolute coefficients of each e sum to less than 2^size

	reducing    float64 // the work of reducing their parts modulo one prime
	cost, count float64 // the work of evaluating them all at one residue, and their number
	spare       int     // at how many residues they may be hard to evaluate
}

// primeBits returns how many bits the product P of the primes needs.
//
// Let the minimal polynomial m have degree D, and let E bound the degree of e. Sylvester's matrix has
// E rows of m's coefficients and D rows of e's, and its determinant is zero only if e(t) is. If m divides
// e modulo a prime, each row is a multiple of m there, so the rank is at most E. The prime then divides
// the determinant D times. By Hadamard's inequality that is below ‖m‖^E·2^(D·size), so if P^D is at least
// as much, it is zero.
func (id identity) primeBits() float64 {
	m := id.field.Minpoly()
	return id.size + float64(id.degree)*float64(m.LengthBits())/float64(m.Degree())
}

// An evaluator returns each e at a residue of its prime, or nil to refuse that residue.
type evaluator func(numfield.Place) []uint64

// holds tests the identity. modulo reduces the polynomials, once for each prime.
func (id identity) holds(ctx context.Context, limits limit.Set, modulo func(*modular.Field) evaluator) bool {
	sampler := id.field.Sampler(ctx, id.degree, id.cost)
	points := float64(sampler.Points())
	// Each point takes an evaluation, and a share in going from the values of each e to its remainder by m.
	cost := id.reducing + points*(id.cost+points+float64(id.field.Degree())*id.count)
	ctx = limit.PerCore(ctx, points*id.count)
	return holdsModulo(ctx, id.primeBits(), cost, limits, func(f *modular.Field) outcome {
		// Most primes may be declined, and those need no reducing.
		values := sync.OnceValue(func() evaluator { return modulo(f) })
		samples, ok := sampler.Sample(ctx, f, id.spare, func(p numfield.Place) []uint64 { return values()(p) })
		if !ok {
			return declined
		}
		return outcomeOf(samples.AreZero())
	})
}
