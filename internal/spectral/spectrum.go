// Package spectral finds eigenvalues and eigenvectors of a symmetric matrix over a
// real number field, with proofs.
package spectral

import (
	"context"
	"math/big"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// A Spectrum is a symmetric matrix with its distinct eigenvalues, largest first.
type Spectrum struct {
	matrix numfield.Matrix
	values *eigenvalues

	mu   sync.Mutex
	last struct { // the result of the last call of Vectors
		prec    int
		vectors zmat.Matrix
	}
	picks [][]int // for each eigenvalue, the coordinate vectors that give its basis
}

// An Isolation is a way to tell the eigenvalues apart.
type Isolation bool

const (
	// Fastest tries the signs at points that float64 suggests, and then a Sturm sequence.
	Fastest Isolation = false
	// BySturm always takes a Sturm sequence.
	BySturm Isolation = true
)

// New returns the spectrum of m.
func New(ctx context.Context, m numfield.Matrix, how Isolation) *Spectrum {
	if m.IsRational() {
		return &Spectrum{matrix: m, values: rationalEigenvalues(ctx, m.Fraction(), how)}
	}
	return &Spectrum{matrix: m, values: algebraicEigenvalues(ctx, m, how)}
}

// Similar returns the spectrum of m, whose characteristic polynomial is that of s.
func (s *Spectrum) Similar(m numfield.Matrix) *Spectrum {
	return &Spectrum{matrix: m, values: s.values}
}

// Matrix returns the matrix.
func (s *Spectrum) Matrix() numfield.Matrix { return s.matrix }

// Multiplicities returns how often each distinct eigenvalue occurs. It must not be changed.
func (s *Spectrum) Multiplicities() []int {
	if s.values == nil {
		return nil
	}
	return s.values.multiplicities
}

// IsSimple reports whether no eigenvalue repeats.
func (s *Spectrum) IsSimple() bool { return len(s.Multiplicities()) == s.matrix.Rows() }

// Roots returns the distinct eigenvalues as algebraic numbers. They must not be
// changed. For an irrational matrix the first call can be slow.
func (s *Spectrum) Roots(ctx context.Context) []root.Number {
	if s.values == nil {
		return nil
	}
	return s.values.exact(ctx).roots
}

// Fixed returns 2^k times the distinct eigenvalues, each within 2 of the true one.
func (s *Spectrum) Fixed(ctx context.Context, k int) []*big.Int { return s.values.fixed(ctx, k) }

// SturmLength returns the length of the longest Sturm sequence that was used, or 0 if none was.
func (s *Spectrum) SturmLength() int { return s.values.sturmLength }
