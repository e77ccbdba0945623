// Package generic settles a generic pair modulo primes, with no eigenvector.
//
// Every R that takes f to g has C_f·R = R·C_g for a covariant matrix C, and
// v_f = R·v_g for a covariant vector v. The route applies if the vectors Cᵏ·v are a
// basis. They then fix R, whose entries lie in the field of the coefficients and are
// reconstructed from their residues. An even polynomial has no such vector, but a
// second matrix D fixes R up to a factor, and so R is a matrix over that field
// divided by a square root.
//
// On the way, norms or eigenvalues that differ modulo the first prime refute the pair.
package generic

import (
	"context"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/task"
)

// Solve is the route.
func Solve(s *route.Solver) {
	s.Stage("covariants modulo primes", 0)
	if !s.Prove(inLanes(s.Ctx, s.Pair, s.MaxDegree())) && !s.Prove(inFields(s.Ctx, s.Pair, s.MaxDegree())) {
		s.Note("the norms agree, and covariants modulo primes do not fix R")
	}
}

// Guess returns a proof to be checked, or nil if the pair is not generic enough.
func Guess(ctx context.Context, p *proof.Pair, maxDegree int) proof.Proof {
	if found := inLanes(ctx, p, maxDegree); found != nil {
		return found
	}
	return inFields(ctx, p, maxDegree)
}

// inFields is Guess for any pair, modulo one prime at a time.
func inFields(ctx context.Context, p *proof.Pair, maxDegree int) proof.Proof {
	pool, next := invariant.FirstPool(ctx, p, 0)
	parts := pool.Parts()
	if found := pool.Norms(parts); found != nil {
		return found
	}
	first := build(pool, parts)
	if first.matrix < 0 {
		return nil
	}
	entries := first.atPlace(ctx, p.N())
	if entries == nil {
		return pool.Spectra(first.matrix)
	}

	plan, _ := pool.Recipe.Plan(p.N())
	_, sides := p.Dense(ctx)
	cost := 2*plan.Cost + sides[0].ModCost() + sides[1].ModCost()
	// C is quadratic in the coefficients.
	r := reconstruction{ctx: ctx, pair: p, even: first.even, cost: cost, next: next}
	r.sampler = p.Field.Sampler(ctx, 2*(p.Field.Degree()-1), cost)
	if p.Field == nil {
		r.images.Add(pool.Field, entries)
	}

	// Checking the first image spares a long reconstruction of a matrix that is no solution.
	const primesBeforeCheck = 16
	for checked := false; ; {
		if m, ok := r.matrix(); ok {
			if m, ok = r.normalised(m, maxDegree); ok {
				return proof.Matrix{R: m}
			}
			return nil
		}
		count := len(r.images.Fields)
		if count > primesBeforeCheck && !checked {
			if !first.carries(ctx, p, entries) {
				return nil
			}
			checked = true
		}
		tooLong := count*modular.Bits > 4*p.Limits.Number
		if tooLong || !r.addImages(max(2, count/4*2)) {
			return nil
		}
	}
}

// A reconstruction gathers the images of Rᵀ, or of a multiple of it, modulo primes.
type reconstruction struct {
	ctx     context.Context
	pair    *proof.Pair
	even    bool
	sampler numfield.Sampler
	cost    float64 // of the covariants at one residue

	images   modular.Images
	next     int // the first prime not yet tried
	singular int // the primes at which the covariants did not fix R
}

// addImages tries count more primes, and reports whether to go on.
func (r *reconstruction) addImages(count int) bool {
	batch := make([][]uint64, count)
	var singular atomic.Int32
	task.Each(r.ctx, count, r.cost*float64(count*r.sampler.Points()), func(i int) {
		samples, ok := r.sampler.Sample(r.ctx, modular.Prime(r.next+i), 0, func(place numfield.Place) []uint64 {
			if pool := invariant.NewPool(r.ctx, r.pair, place); pool != nil {
				return build(pool, pool.Parts()).values()
			}
			return nil
		})
		if !ok {
			return
		}
		ring, values := samples.Remainders()
		if batch[i] = (system{ring, r.pair.N(), r.even}).transposed(r.ctx, values); batch[i] == nil {
			singular.Add(1)
		}
	})
	for i, image := range batch {
		if image != nil {
			r.images.Add(modular.Prime(r.next+i), image)
		}
	}
	r.next += count
	r.singular += int(singular.Load())
	const toleratedFlukes = 8
	return r.singular <= len(r.images.Fields)+toleratedFlukes
}

// matrix returns the matrix that the images give, if its rows look orthogonal and of one length.
func (r *reconstruction) matrix() (m numfield.Matrix, ok bool) {
	if len(r.images.Fields) == 0 {
		return m, false
	}
	residues, modulus := r.images.Combine(r.ctx)
	nums, den, ok := integer.FromResidues(r.ctx, residues, modulus)
	if !ok {
		return m, false
	}
	n, k := r.pair.N(), r.pair.Field
	m = numfield.Matrix{Field: k, Den: den}
	for j := range k.Degree() {
		power := zmat.New(n, n)
		for i := range power.A {
			power.At(i%n, i/n).Set(&nums[i*k.Degree()+j])
		}
		m.Powers = append(m.Powers, power)
	}
	m = m.Shaped(n, n) // which drops powers that are zero

	top, bottom := m.Row(0), m.Row(n-1)
	square := top.Dot(r.ctx, top)
	if square.IsZero() || !square.Equal(bottom.Dot(r.ctx, bottom)) || !r.even && !square.Equal(numfield.Int(1)) {
		return m, false
	}
	place, _ := k.FirstPlace(r.ctx, 0)
	rows := modular.Shape(m.NumeratorsMod(place), n, n)
	return m, place.IsOrthogonal(rows, place.Dot(rows[0], rows[0]))
}

// normalised returns m for a pair that is not even, and otherwise the better of its two orthogonal multiples.
func (r *reconstruction) normalised(m numfield.Matrix, maxDegree int) (numfield.Matrix, bool) {
	if !r.even {
		return m, true
	}
	m = m.Primitive()
	square := m.Row(0).Dot(r.ctx, m.Row(0))
	if m.IsRational() { // as a rule the length is a whole number, and there is no field to look for
		if length, exact := integer.Root(square.Num().Coefficient(0), 2); exact {
			return r.preferred(numfield.Matrix{Powers: m.Powers, Den: length}), true
		}
	}
	_, length, err := r.pair.Field.Sqrt(r.ctx, square, maxDegree)
	if err != nil {
		return m, false
	}
	return r.preferred(m.Scale(r.ctx, length.Quo(r.ctx, square))), true
}

// preferred returns the better of an orthogonal matrix and its negative.
func (r *reconstruction) preferred(m numfield.Matrix) numfield.Matrix {
	// In odd dimension one of the two is a rotation. In even dimension prefer the larger trace.
	if n := m.Rows(); n%2 == 1 && m.Orientation(r.ctx) < 0 || n%2 == 0 && m.Trace().Sign(r.ctx) < 0 {
		return m.Neg()
	}
	return m
}
