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
	n, d := p.N(), p.Degree()
	isRational := isMatrix && p.Field == nil && m.field() == nil
	if !isRational {
		return false, nil
	}
	movesOnlyF := !m.Translation.IsZero() && m.Origin.IsZero()
	hasTheRightSize := w.R.Rows() == n && w.R.Cols() == n // the general check reports a wrong one
	const lowestDegree = 3                                // a quadric is as cheap to move
	if !movesOnlyF || !hasTheRightSize || d < lowestDegree || p.Limits.Dense(n+1, d) != nil {
		return false, nil
	}
	if !isOrthogonal(ctx, w.R.Powers[0], w.R.Den, p.Limits) {
		return true, errNotOrthogonal
	}
	affine := m.affine(ctx, w.R)
	matrix, q := affine.Powers[0], affine.Den
	task.Require(limit.Check("number", float64(d)*float64(affine.Height())/64, p.Limits.Number))

	s, sides := p.Dense(ctx)
	f, g := sides[0].Members(), sides[1].Members() // the same ones, as the sides are aligned
	c, _ := m.Factor.Rat()
	wider := dense.NewSpace(n+1, d, p.Limits)
	var claims []rationalClaim
	size, cost := 0.0, 0.0
	lefts, rights := s.Homogenised(ctx, f, d), s.Homogenised(ctx, g, d)
	for i, left := range lefts {
		right := rights[i]
		claim := rationalClaims(ctx, left, right, q)[0]
		claim.u, claim.v = integer.Mul(claim.u, c.Denom()), integer.Mul(claim.v, c.Num())
		claims, size = append(claims, claim), max(size, claim.affineBits(matrix))
		cost += wider.ListCost(dense.List{left}) + dense.List{right}.ModCost()
	}
	// M is invertible, as R is orthogonal and s is not zero. So only finitely many primes are of no use.
	if !holdExactly(limit.PerCore(ctx, 3*float64(wider.Size(d))), wider, matrix, claims, size, cost) {
		return true, errNotImage
	}
	if p.Proper && w.R.Orientation(ctx) < 0 {
		return true, errReflection
	}
	return true, nil
}

// affine returns the matrix with the rows (1, 0) and (b, sR).
func (m Motion) affine(ctx context.Context, r numfield.Matrix) numfield.Matrix {
	n, scaled := r.Rows(), r.Scale(ctx, m.Scale)
	entries := append([]numfield.Element{numfield.Int(1)}, make([]numfield.Element, n)...)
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
	imageBits := bits.Len(uint(len(c.f))) + c.fBits + integer.Pow(rho, c.degree).BitLen()
	return float64(max(c.u.BitLen()+imageBits, c.v.BitLen()+c.gBits) + 1)
}
