// Package spectral finds eigenvalues and eigenvectors of a symmetric rational
// matrix, with proofs.
package spectral

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Spectrum is a symmetric matrix with its distinct eigenvalues, largest first.
type Spectrum struct {
	matrix   *zmat.Fraction
	charPoly zpoly.Poly
	roots    []root.Root

	mu    sync.Mutex
	picks [][]int // for each eigenvalue, the coordinate vectors that give its basis
}

// New returns the spectrum of m.
func New(ctx context.Context, m *zmat.Fraction) *Spectrum {
	p := zpoly.FromRats(m.CharPoly(ctx))
	roots := root.Roots(ctx, p, cuts(m))
	slices.Reverse(roots)
	return &Spectrum{matrix: m, charPoly: p, roots: roots}
}

// Similar returns the spectrum of m, whose characteristic polynomial is that of s.
func (s *Spectrum) Similar(m *zmat.Fraction) *Spectrum {
	return &Spectrum{matrix: m, charPoly: s.charPoly, roots: s.roots}
}

// Matrix returns the matrix.
func (s *Spectrum) Matrix() *zmat.Fraction { return s.matrix }

// CharPoly returns the primitive characteristic polynomial.
func (s *Spectrum) CharPoly() zpoly.Poly { return s.charPoly }

// Roots returns the distinct eigenvalues, largest first. They must not be changed.
func (s *Spectrum) Roots() []root.Root { return s.roots }

// IsSimple reports whether no eigenvalue repeats.
func (s *Spectrum) IsSimple() bool { return len(s.roots) == s.matrix.Num().Rows }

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
	const grid = 56
	for _, value := range e.Values(nil) {
		for _, side := range []float64{-1, 1} {
			point := integer.Scaled(integer.FromFloat(new(big.Int), value+side*float64(n)*0x1.3p-46, grid), scale-grid)
			if len(points) == 0 || point.Cmp(points[len(points)-1]) > 0 {
				points = append(points, point)
			}
		}
	}
	return points
}
