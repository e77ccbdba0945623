package proof

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// checkHomogenised checks a rational motion and a rational R without moving f, whose numbers
// would be long. It decides nothing for any other map, or if dense forms would be a waste.
//
// With one more variable x₀, f becomes a form F of its degree d, and the claim becomes
// F(Mx) = c·G(x) for the matrix M with the rows (1, 0) and (b, sR). That is a [rationalClaim].
func (m Moved) checkHomogenised(ctx context.Context, p *Pair) (decided bool, err error) {
	w, isMatrix := m.Witness.(Matrix)
	isRational := isMatrix && p.Field == nil && m.field() == nil
	if !isRational {
		return false, nil
	}
	n, d := p.N(), p.Degree()
	movesOnlyF := !m.Translation.IsZero() && m.Origin.IsZero()
	hasTheRightSize := w.R.Rows() == n && w.R.Cols() == n // the general check reports a wrong one
	if !movesOnlyF || !hasTheRightSize {
		return false, nil
	}
	const lowestDegree = 3 // a quadric is as cheap to move
	if d < lowestDegree || p.Limits.Dense(n+1, d) != nil {
		return false, nil
	}

	if !isOrthogonal(ctx, w.R.Powers[0], w.R.Den, p.Limits) {
		return true, errNotOrthogonal
	}
	if !m.carriesHomogenised(ctx, p, w.R) {
		return true, errNotImage
	}
	if p.Proper && w.R.Orientation(ctx) < 0 {
		return true, errReflection
	}
	return true, nil
}

// carriesHomogenised reports whether F(Mx) = c·G(x) for each member, given that R is orthogonal.
func (m Motion) carriesHomogenised(ctx context.Context, p *Pair, r numfield.Matrix) bool {
	n, d := p.N(), p.Degree()
	affine := m.affine(ctx, r)
	matrix, q := affine.Powers[0], affine.Den
	powerBits := float64(d) * float64(affine.Height()) // of a product of d entries
	task.Require(checkIntermediate(powerBits, p.Limits))

	s, sides := p.Dense(ctx)
	wider := dense.NewSpace(n+1, d, p.Limits)
	// The sides are aligned, so they have the same members.
	lefts := s.Homogenised(ctx, sides[0].Members(), d)
	rights := s.Homogenised(ctx, sides[1].Members(), d)
	c, _ := m.Factor.Rat()
	var claims []rationalClaim
	var size, cost float64
	for i, left := range lefts {
		right := rights[i]
		claim := rationalClaims(ctx, left, right, q)[0] // rational forms have only one
		// The factor c stands on the right side, so its denominator goes to the left.
		claim.u = integer.Mul(claim.u, c.Denom())
		claim.v = integer.Mul(claim.v, c.Num())
		claims = append(claims, claim)
		size = max(size, claim.affineBits(matrix))
		cost += wider.ListCost(dense.List{left}) + dense.List{right}.ModCost()
	}
	ctx = limit.PerCore(ctx, wordsPerTerm*float64(wider.Size(d)))
	// M is invertible, as R is orthogonal and s is not zero. So only finitely many primes are of no use.
	return holdExactly(ctx, wider, matrix, claims, size, cost)
}

// affine returns the matrix with the rows (1, 0) and (b, sR).
func (m Motion) affine(ctx context.Context, r numfield.Matrix) numfield.Matrix {
	n := r.Rows()
	scaled := r.Scale(ctx, m.Scale)
	entries := make([]numfield.Element, n+1) // the first row
	entries[0] = numfield.Int(1)
	for i := range n {
		entries = append(entries, m.Translation.At(0, i))
		for j := range n {
			entries = append(entries, scaled.At(i, j))
		}
	}
	return numfield.Gather(ctx, n+1, n+1, entries)
}

// affineBits is [rationalClaim.differenceBits] for any matrix M.
//
// Let ρ be the largest sum of the absolute values in a row of M. The absolute coefficients of
// the image of a monomial of degree k sum to at most ρᵏ. So one of F(Mx) is at most N·max|F|·ρᵏ.
func (c rationalClaim) affineBits(m zmat.Matrix) float64 {
	rho := new(big.Int)
	for i := range m.Rows {
		sum := new(big.Int)
		for j := range m.Cols {
			sum.Add(sum, new(big.Int).Abs(m.At(i, j)))
		}
		if sum.Cmp(rho) > 0 {
			rho = sum
		}
	}
	imageBits := bits.Len(uint(len(c.f))) + c.fBits + integer.Pow(rho, c.degree).BitLen() // N·max|F|·ρᵏ

	left := c.u.BitLen() + imageBits     // |u|·N·max|F|·ρᵏ
	right := c.v.BitLen() + c.gBits      // |v|·max|G|
	return float64(max(left, right) + 1) // their sum is at most twice the larger
}
