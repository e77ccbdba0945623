package generic

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/lanes"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// The files lanes*.go are the route for a rational pair with one form, with the vector kernels. It takes the
// same covariants modulo eight primes at once. Whatever it does not settle is left to the general code.

const (
	minDegreeInLanes = 3   // a lower one has no contraction with itself to give C
	maxDegreeInLanes = 24  // which keeps the distinct values of α! few
	minSizeInLanes   = 400 // monomials, below which one prime at a time is quicker
)

// A lanePair is a pair that suits the lanes.
type lanePair struct {
	space   *dense.Space
	degree  int
	forms   [2]dense.Form
	heights [2]int // the bits of their numerators
	longest int    // the most bits in a numerator or a denominator
}

// newLanePair reports false if the pair does not suit the lanes.
func newLanePair(ctx context.Context, p *proof.Pair) (l lanePair, ok bool) {
	s, sides := p.Dense(ctx)
	isOneRationalForm := p.Field == nil && len(sides[0]) == 1
	if !lanes.Vectorised || !isOneRationalForm {
		return l, false
	}
	k := sides[0][0].Degree
	if k < minDegreeInLanes || k > maxDegreeInLanes {
		return l, false
	}
	if s.Size(k) < minSizeInLanes {
		return l, false
	}
	l = lanePair{space: s, degree: k}
	for i, side := range sides {
		l.forms[i] = side[0]
		l.heights[i] = side[0].Coefs.RoughHeight()
		l.longest = max(l.longest, l.heights[i], side[0].Coefs.Den.BitLen())
	}
	const tensorsAtOnce = 4 // those of two forms, in two rings
	words := tensorsAtOnce * lanes.Width * float64(s.N*s.Size(k-1))
	return l, l.longest <= lanes.MaxBits && limit.Allows(ctx, 0, words) == nil
}

// rings returns how many R is likely to need at least, and how many are worth trying.
func (l lanePair) rings() (wanted, most int) {
	// The longer form has about the degree times the bits of R, and a fraction takes twice its bits.
	excess := max(l.heights[0], l.heights[1]) - min(l.heights[0], l.heights[1])
	likelyBits := 2 * excess / l.degree
	const slackBits = 128 // by which that estimate may be too high
	wanted = (likelyBits - slackBits + lanes.Bits - 1) / lanes.Bits
	// An R that is longer than the forms is left to the general code.
	const spareRings = 2
	most = min(lanes.MaxRings, 2*l.longest/lanes.Bits+spareRings)
	return wanted, most
}

// inLanes returns a guess of R, or nil.
func inLanes(ctx context.Context, p *proof.Pair, maxDegree int) proof.Proof {
	l, ok := newLanePair(ctx, p)
	if !ok {
		return nil
	}
	r := reconstruction{ctx: ctx, pair: p, even: l.degree%2 == 0}
	wanted, most := l.rings()
	done := 0
	for done < most {
		// Two rings share two cores more evenly than the two forms of one ring, as one form is longer.
		count := 1
		if min(wanted, most)-done >= 2 {
			count = 2
		}
		for _, entries := range l.images(ctx, done, count) {
			if entries == nil {
				return nil
			}
			r.addRing(lanes.Get(done), entries)
			done++
		}
		if done < wanted {
			continue
		}
		if m, ok := r.matrix(); ok {
			return r.proposal(m, maxDegree)
		}
	}
	return nil
}

// images returns the results of [laneCovariants.solveR] in count rings, from the one with the index first.
func (l lanePair) images(ctx context.Context, first, count int) [][]lanes.Vector {
	s := l.space
	cost := float64(s.N * s.N * s.Size(l.degree-1))
	costOfSides := cost
	if count > 1 {
		costOfSides = 0 // the rings take the cores, so the two sides of each run in turn
	}
	images := make([][]lanes.Vector, count)
	task.Each(ctx, count, 2*cost, func(j int) {
		c := newLaneCovariants(ctx, s, lanes.Get(first+j), l.degree)
		var values [2]laneValues
		task.Each(ctx, 2, costOfSides, func(i int) { values[i] = c.of(l.forms[i], l.heights[i]) })
		images[j] = c.solveR(values[0], values[1])
	})
	return images
}

// addRing adds one image for each prime of a ring.
func (r *reconstruction) addRing(ring *lanes.Ring, entries []lanes.Vector) {
	for lane := range lanes.Width {
		field := modular.Small(ring.Prime(lane))
		image := make([]uint64, len(entries))
		for i := range image {
			image[i] = field.Uint(ring.Lift(&entries[i], lane))
		}
		r.images.Add(field, image)
	}
}
