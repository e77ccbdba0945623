package axial

import (
	"context"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/isometry"
)

// A frame is an orthogonal basis for each side: e₁ and e₂ across the axis and, in space, e₃ along it.
// A rotation takes that of g to that of f. The vectors keep their lengths, which spares square roots.
type frame struct {
	field   *numfield.Field
	plane   plane              // in which |e₂|² = Δ·|e₁|²
	bases   [2]numfield.Matrix // as columns
	inverse numfield.Matrix    // of g's basis
}

// newFrame returns the frame of a pair. In space it takes a row along each axis.
func newFrame(ctx context.Context, p *proof.Pair, axes [2]numfield.Matrix, maxDegree int) (frame, error) {
	if p.N() == 2 {
		identity := numfield.Identity(2)
		return frame{p.Field, plane{numfield.Int(1)}, [2]numfield.Matrix{identity, identity}, identity}, nil
	}
	ofF, ofG := axes[0], axes[1]
	if length, ok := p.Field.SqrtWithin(ctx, ofG.Dot(ctx, ofG)); ok {
		ofG = ofG.Scale(ctx, length.Inv(ctx))
	}
	delta := ofG.Dot(ctx, ofG)

	// R takes g's axis to a vector of the same length along f's, so its field holds this root in any case.
	field, ratio, err := p.Field.Sqrt(ctx, delta.Quo(ctx, ofF.Dot(ctx, ofF)), maxDegree)
	if err != nil {
		return frame{}, err
	}
	if ofF.Dot(ctx, ofG).Sign(ctx) < 0 {
		ratio = ratio.Neg()
	}
	image := ofF.Scale(ctx, ratio)

	// The first mirror takes the axis to minus its image, and the second negates that.
	basis := orthogonalBasis(ofG)
	turned := isometry.Reflect(ctx, image.T(), isometry.Reflect(ctx, ofG.Add(image).T(), basis))
	inverse, _ := basis.Solve(ctx, numfield.Identity(3))
	return frame{field, plane{delta}, [2]numfield.Matrix{turned, basis}, inverse}, nil
}

// orthogonalBasis returns the columns e, u × e and u, for a row u and some e across it.
func orthogonalBasis(u numfield.Matrix) numfield.Matrix {
	axis := u.Entries()
	across := []numfield.Element{axis[1], axis[0].Neg(), {}}
	if axis[0].IsZero() && axis[1].IsZero() {
		across[0] = numfield.Int(1)
	}
	cross := make([]numfield.Element, 3)
	for i := range cross {
		j, k := (i+1)%3, (i+2)%3
		cross[i] = axis[j].Mul(across[k]).Sub(axis[k].Mul(across[j]))
	}
	return numfield.Stack(3, numfield.NewMatrix(1, 3, across), numfield.NewMatrix(1, 3, cross), u).T()
}

// A kind says what a map does besides turning.
type kind struct {
	conjugates bool // whether it takes ζ to u·conj(ζ), and not to u·ζ
	flips      bool // whether it reverses the axis
}

// kinds returns those that a pair allows, the plain turn first.
func kinds(p *proof.Pair) (allowed []kind) {
	for _, k := range []kind{{}, {flips: true}, {conjugates: true}, {conjugates: true, flips: true}} {
		isRotation := k.conjugates == k.flips
		hasAxis := p.N() == 3
		if (isRotation || !p.Proper) && (hasAxis || !k.flips) {
			allowed = append(allowed, k)
		}
	}
	return allowed
}

// across returns the part of a map that acts across the axis. It is linear in u.
func (f frame) across(ctx context.Context, k kind, u number) numfield.Matrix {
	// u·(X + δY) = (aX - ΔbY) + δ·(bX + aY), and conjugating negates Y.
	ofY := number{u.b.Mul(f.plane.delta).Neg(), u.a}
	if k.conjugates {
		ofY = ofY.neg()
	}
	n := f.inverse.Rows()
	entries := make([]numfield.Element, n*n)
	entries[0], entries[1] = u.a, ofY.a
	entries[n], entries[n+1] = u.b, ofY.b
	return f.between(ctx, entries)
}

// along returns the rest of a map, which acts along the axis.
func (f frame) along(ctx context.Context, k kind) numfield.Matrix {
	n := f.inverse.Rows()
	entries := make([]numfield.Element, n*n)
	if n == 3 {
		entries[8] = numfield.Int(1)
		if k.flips {
			entries[8] = numfield.Int(-1)
		}
	}
	return f.between(ctx, entries)
}

// between returns the map that has the given entries from g's basis to f's.
func (f frame) between(ctx context.Context, entries []numfield.Element) numfield.Matrix {
	n := f.inverse.Rows()
	return f.bases[0].Mul(ctx, numfield.NewMatrix(n, n, entries)).Mul(ctx, f.inverse)
}
