package group

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A splitter gives the projector on each block of an orbit, as a polynomial in that block's eigenvalue.
type splitter struct {
	matrix  numfield.Matrix   // a scalar on each block, another on each, and zero outside the orbit
	minimal numfield.Poly     // has those eigenvalues
	coefs   []numfield.Matrix // the projector for λ is the sum of λᵃ·coefs[a]
}

// newSplitter returns that of a matrix for an orbit, or nil if two of its blocks have one eigenvalue.
//
// A projector is Σ cᵦ·Mᵇ for some c, and its product with Mᵃ has the trace size·λᵃ.
// So T·c = size·(1, λ, λ², ...), for the matrix T of the traces of Mᵃ⁺ᵇ.
// Each power of M beyond those is a combination of them in the same way.
func newSplitter(ctx context.Context, o *orbit, m numfield.Matrix) *splitter {
	count, n := len(o.blocks), m.Rows()
	rows := []numfield.Matrix{o.projector.Shaped(1, n*n)}
	for a := range count {
		rows = append(rows, rows[a].Shaped(n, n).Mul(ctx, m).Shaped(1, n*n))
	}
	powers := numfield.Stack(n*n, rows...)
	traces := powers.Slice(0, count).Mul(ctx, powers.T()).T() // T, and then the row for the highest power
	inverse, ok := traces.Slice(0, count).Solve(ctx, numfield.Identity(count))
	if !ok {
		return nil
	}
	s := &splitter{matrix: m}
	s.minimal = append(traces.Row(count).Mul(ctx, inverse).Neg().Entries(), numfield.Int(1))
	coefs := inverse.Mul(ctx, powers.Slice(0, count)).Scale(ctx, numfield.Int(int64(o.size)))
	for a := range count {
		s.coefs = append(s.coefs, coefs.Row(a).Shaped(n, n))
	}
	return s
}

// shortSplitter returns a splitter for an orbit.
//
// A covariance has twice the digits of f, and the field of its eigenvalue multiplies those many times.
// The quadratic Laplacians of f have only as many as f, and as a rule the same eigenvectors.
func (b *blocks) shortSplitter(o *orbit) *splitter {
	ctx, covariant := b.Ctx, b.spectrum.Matrix()
	best := newSplitter(ctx, o, covariant.Mul(ctx, o.projector))
	if b.bound.Source == proof.Hessian {
		return best
	}
	space, sides := b.Pair.Dense(ctx)
	for _, form := range space.Laplacians(ctx, sides[0]) {
		if form.Degree != 2 {
			continue
		}
		hessian := space.Unfold(ctx, form, 1)
		product := hessian.Mul(ctx, covariant)
		if commutes := product.Equal(product.T()); !commutes {
			continue
		}
		other := newSplitter(ctx, o, hessian.Mul(ctx, o.projector))
		if other != nil && height(other.minimal) < height(best.minimal) {
			best = other
		}
	}
	return best
}

// height returns the bits of the longest number in a polynomial, over a common denominator.
func height(p numfield.Poly) int { return numfield.NewMatrix(1, len(p), p).Height() }

// eigenvalue encloses that of the splitter's matrix on one eigenvector of a spectrum.
func (s *splitter) eigenvalue(ctx context.Context, spectrum *spectral.Spectrum, axis int) numfield.Enclosure {
	// The vector is within n units, and the matrix has a norm below n·2^magnitude. So these bits leave 1 unit.
	n := s.matrix.Rows()
	guard := max(0, s.matrix.Magnitude(ctx)) + 2*bits.Len(uint(n)) + 3
	return func(prec int) root.Interval {
		fine := prec + guard
		v := spectrum.Vectors(ctx, fine).T().Row(axis)
		centre := integer.Round(new(big.Int), valueOn(ctx, s.matrix.Fixed(ctx, fine), v), prec-3*fine)
		radius := big.NewInt(2) // one more for that rounding
		return root.Interval{Lo: new(big.Int).Sub(centre, radius), Hi: centre.Add(centre, radius), Prec: prec}
	}
}

// projected returns the projector for an eigenvalue, times r. Each product has a short factor.
func (s *splitter) projected(ctx context.Context, lambda numfield.Element, r numfield.Matrix) numfield.Matrix {
	entries := r.Rows() * r.Cols()
	rows := make([]numfield.Matrix, len(s.coefs))
	for a, coef := range s.coefs {
		rows[a] = coef.Mul(ctx, r).Shaped(1, entries)
	}
	return lambda.Powers(ctx, len(rows)).Mul(ctx, numfield.Stack(entries, rows...)).Shaped(r.Rows(), r.Cols())
}
