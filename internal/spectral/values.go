package spectral

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// eigenvalues are the distinct ones of a matrix, largest first.
type eigenvalues struct {
	multiplicities []int
	sturmLength    int
	known          atomic.Pointer[exactValues] // set from the start if the matrix is rational

	// An irrational matrix and its minimal polynomial.
	matrix  numfield.Matrix
	minimal numfield.Poly
	how     Isolation
}

type exactValues struct {
	roots []root.Number
	// annihilator is a square-free integer polynomial with all the eigenvalues among its roots.
	annihilator func(context.Context) zpoly.Poly
}

func rationalEigenvalues(ctx context.Context, m *zmat.Fraction, how Isolation) *eigenvalues {
	charPoly := zpoly.FromRats(m.CharPoly(ctx))
	var guesses []*big.Rat
	if how == Fastest {
		guesses = cuts(m)
	}
	v, exact := new(eigenvalues), &exactValues{annihilator: charPoly.SquareFree}
	for _, r := range slices.Backward(root.Roots(ctx, charPoly, guesses)) {
		exact.roots = append(exact.roots, r.Value)
		v.multiplicities = append(v.multiplicities, r.Multiplicity)
		v.sturmLength = max(v.sturmLength, r.Value.SturmLength())
	}
	v.known.Store(exact)
	return v
}

// algebraicEigenvalues counts the distinct eigenvalues exactly, and then encloses
// all n of them until they fall into that many clusters. Equal eigenvalues share a
// cluster, so with no cluster to spare, each holds just one value.
func algebraicEigenvalues(ctx context.Context, m numfield.Matrix, how Isolation) *eigenvalues {
	v := &eigenvalues{matrix: m, minimal: m.CharPoly(ctx).SquareFree(ctx), how: how}
	for bits := 64; len(v.multiplicities) != len(v.minimal)-1; bits *= 2 {
		var all []*big.Int
		all, v.sturmLength = v.approximate(ctx, bits-m.Magnitude(ctx))
		v.multiplicities = nil
		for i, value := range all {
			// Two approximations of one number are less than 4 apart.
			if i == 0 || new(big.Int).Sub(all[i-1], value).Cmp(big.NewInt(2*valueError)) >= 0 {
				v.multiplicities = append(v.multiplicities, 0)
			}
			v.multiplicities[len(v.multiplicities)-1]++
		}
	}
	return v
}

// valueError is a strict bound, in units, on the error of an eigenvalue in fixed point.
const valueError = 2

// approximate returns 2^k times all n eigenvalues of the irrational matrix, largest
// first, and the length of the Sturm sequence that it used.
func (v *eigenvalues) approximate(ctx context.Context, k int) (all []*big.Int, sturmLength int) {
	// Flooring the entries to guard more bits moves the matrix by less than n·2^-guard ≤ 1
	// unit. By Weyl's inequality no eigenvalue moves further. Its own floor adds less than 1.
	guard := bits.Len(uint(v.matrix.Rows()))
	rounded := rationalEigenvalues(ctx, zmat.NewFraction(v.matrix.Fixed(ctx, k+guard), integer.One), v.how)
	for i, value := range rounded.fixed(ctx, -guard) {
		all = append(all, slices.Repeat([]*big.Int{value}, rounded.multiplicities[i])...)
	}
	return all, rounded.sturmLength
}

// fixed returns 2^k times the distinct eigenvalues, each within valueError.
func (v *eigenvalues) fixed(ctx context.Context, k int) []*big.Int {
	out := make([]*big.Int, len(v.multiplicities))
	if v.minimal != nil {
		all, _ := v.approximate(ctx, k)
		for i, count := range v.multiplicities {
			out[i], all = all[0], all[count:]
		}
		return out
	}
	roots, fine := v.known.Load().roots, max(k, 0)
	task.Each(ctx, len(roots), 20*float64(len(roots)*len(roots))*float64(fine+64), func(i int) {
		floor, _ := roots[i].Floor(ctx, integer.Pow2(fine))
		out[i] = floor.Rsh(floor, uint(fine-k))
	})
	return out
}

// exact returns the eigenvalues as roots of a polynomial over Q.
func (v *eigenvalues) exact(ctx context.Context) *exactValues {
	if known := v.known.Load(); known != nil {
		return known
	}
	source := &root.Source{Poly: v.minimal.Norm(ctx)}
	exact := &exactValues{annihilator: func(context.Context) zpoly.Poly { return source.Poly }}
	byPrec := map[int][]*big.Int{}
	for i := range v.multiplicities {
		exact.roots = append(exact.roots, source.Select(ctx, func(prec int) root.Interval {
			if byPrec[prec] == nil {
				byPrec[prec] = v.fixed(ctx, prec)
			}
			value, radius := byPrec[prec][i], big.NewInt(valueError)
			return root.Interval{Lo: new(big.Int).Sub(value, radius), Hi: new(big.Int).Add(value, radius), Prec: prec}
		}))
	}
	v.known.Store(exact)
	return exact
}

// cuts guesses points between the eigenvalues, in float64.
func cuts(m *zmat.Fraction) []*big.Rat {
	n := m.Num().Rows
	if n < 3 {
		return nil
	}
	scale := integer.MaxBits(m.Num().A) - m.Den().BitLen()
	entries := make([]float64, n*n)
	for i := range entries {
		entries[i] = integer.Quotient(&m.Num().A[i], m.Den(), -scale)
	}
	var e mat.EigenSym
	// Without vectors gonum 0.17 takes Dsterf, which panics on a tiny block.
	const withVectors = true
	converged := false
	task.Guess(func() { converged = e.Factorize(mat.NewSymDense(n, entries), withVectors) })
	if !converged {
		return nil
	}
	var points []*big.Rat
	// The points lie on a grid finer than float64, and a few rounding errors to either side.
	const grid, margin = 56, 0x1.3p-46
	for _, value := range e.Values(nil) {
		for _, side := range []float64{-1, 1} {
			point := integer.Scaled(integer.FromFloat(new(big.Int), value+side*float64(n)*margin, grid), scale-grid)
			if len(points) == 0 || point.Cmp(points[len(points)-1]) > 0 {
				points = append(points, point)
			}
		}
	}
	return points
}
