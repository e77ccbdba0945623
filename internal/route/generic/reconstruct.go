package generic

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
)

// A reconstruction gathers the images of Rᵀ, or for an even pair of a multiple of it, modulo primes.
// An image lists the entries by rows, and each entry by the powers of the field's generator.
type reconstruction struct {
	ctx    context.Context
	pair   *proof.Pair
	even   bool
	images modular.Images
}

// primes returns the number of images.
func (r *reconstruction) primes() int { return len(r.images.Fields) }

// matrix returns the matrix that the images give, if its rows look orthogonal and of one length.
func (r *reconstruction) matrix() (m numfield.Matrix, ok bool) {
	if r.primes() == 0 {
		return m, false
	}
	residues, modulus := r.images.Combine(r.ctx)
	nums, den, ok := integer.FromResidues(r.ctx, residues, modulus)
	if !ok {
		return m, false
	}
	n := r.pair.N()
	degree := r.pair.Field.Degree()
	m = numfield.Matrix{Field: r.pair.Field, Den: den}
	for k := range degree {
		power := zmat.New(n, n)
		for i := range n {
			for j := range n {
				power.At(j, i).Set(&nums[(i*n+j)*degree+k]) // transposed back
			}
		}
		m.Powers = append(m.Powers, power)
	}
	m = m.Shaped(n, n) // which drops powers that are zero
	return m, r.looksOrthogonal(m)
}

// looksOrthogonal is a cheap test that too few primes all but surely fail. It compares the
// lengths of two rows exactly, and all the inner products modulo a prime.
func (r *reconstruction) looksOrthogonal(m numfield.Matrix) bool {
	n := m.Rows()
	top, bottom := m.Row(0), m.Row(n-1)
	square := top.Dot(r.ctx, top)
	if square.IsZero() || !square.Equal(bottom.Dot(r.ctx, bottom)) {
		return false
	}
	if !r.even && !square.Equal(numfield.Int(1)) {
		return false
	}
	place, _ := r.pair.Field.FirstPlace(r.ctx, 0)
	rows := modular.Shape(m.NumeratorsMod(place), n, n)
	return place.IsOrthogonal(rows, place.Dot(rows[0], rows[0]))
}

// proposal returns the proof that a reconstructed matrix gives, or nil if that needs too large a field.
func (r *reconstruction) proposal(m numfield.Matrix, maxDegree int) proof.Proof {
	if !r.even {
		return proof.Matrix{R: m}
	}
	unit, ok := r.normalised(m, maxDegree)
	if !ok {
		return nil
	}
	return proof.Matrix{R: r.preferred(unit)}
}

// normalised returns a multiple of m whose rows have length 1.
func (r *reconstruction) normalised(m numfield.Matrix, maxDegree int) (numfield.Matrix, bool) {
	m = m.Primitive()
	square := m.Row(0).Dot(r.ctx, m.Row(0))
	if m.IsRational() { // as a rule the length is a whole number, and there is no field to look for
		if length, exact := integer.Root(square.Num().Coefficient(0), 2); exact {
			return numfield.Matrix{Powers: m.Powers, Den: length}, true
		}
	}
	_, length, err := r.pair.Field.Sqrt(r.ctx, square, maxDegree)
	if err != nil {
		return m, false
	}
	return m.Scale(r.ctx, length.Quo(r.ctx, square)), true
}

// preferred returns the better of an orthogonal matrix and its negative, which both fit an even pair.
func (r *reconstruction) preferred(m numfield.Matrix) numfield.Matrix {
	// In odd dimension one of the two is a rotation. In even dimension prefer the larger trace.
	var sign int
	if m.Rows()%2 == 1 {
		sign = m.Orientation(r.ctx)
	} else {
		sign = m.Trace().Sign(r.ctx)
	}
	if sign < 0 {
		return m.Neg()
	}
	return m
}
