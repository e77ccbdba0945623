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

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/invariant"
)

// Solve is the route.
func Solve(s *route.Solver) {
	s.Stage("covariants modulo primes", 0)
	if s.Prove(inLanes(s.Ctx, s.Pair, s.MaxDegree())) {
		return
	}
	if s.Prove(inFields(s.Ctx, s.Pair, s.MaxDegree())) {
		return
	}
	s.Note("modulo a prime the norms agree, and the covariants give no R")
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
	pool, nextPrime := invariant.FirstPool(ctx, p, 0)
	parts := pool.Parts()
	if found := pool.Norms(parts); found != nil {
		return found
	}
	first := build(pool, parts)
	if first.matrix == invariant.None {
		return nil
	}
	image := first.atPlace(ctx, p.N())
	if image == nil {
		return pool.Spectra(first.matrix)
	}

	// The covariants give an orthogonal matrix modulo the first prime, so they very likely give one exactly.
	r := &reconstruction{ctx: ctx, pair: p, even: first.even}
	primes := newPrimeSource(r, pool.Recipe, nextPrime)
	if p.Field == nil { // over another field, one place gives only a part of an image
		r.images.Add(pool.Field, image)
	}
	// Checking the first image spares a long reconstruction of a matrix that is no solution.
	const primesBeforeCheck = 16
	checked := false
	for {
		if m, ok := r.matrix(); ok {
			return r.proposal(m, maxDegree)
		}
		count := r.primes()
		if count > primesBeforeCheck && !checked {
			if !first.carries(ctx, p, image) {
				return nil
			}
			checked = true
		}
		// A fraction takes twice the bits of its numbers. Twice that again is clearly past their limit.
		if tooLong := count*modular.Bits > 4*p.Limits.Number; tooLong {
			return nil
		}
		// The primes grow by about half each time, and by an even number, to suit two cores.
		primes.addImages(max(2, count/4*2))
		if primes.isHopeless() {
			return nil
		}
	}
}
