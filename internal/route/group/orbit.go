package group

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/spectral"
)

// An orbit is the blocks whose eigenvalues are conjugate over the field. Their sum is a subspace over the field.
type orbit struct {
	blocks    []int
	size      int             // of each block
	basis     numfield.Matrix // of the subspace, as rows
	projector numfield.Matrix // on the subspace

	splitter *splitter // nil until it is needed
}

// allOrbits returns the orbits, the shortest first, and those of one length by their eigenvalues.
func (b *blocks) allOrbits() []*orbit {
	if b.orbits != nil {
		return b.orbits
	}
	const prec = 32 // enough to tell 0 from 1
	vectors := b.spectrum.Vectors(b.Ctx, prec).T()
	for _, basis := range spectral.Subspaces(b.Ctx, b.spectrum.Matrix(), b.Pair.Field) {
		o := &orbit{basis: basis, projector: basis.Projector(b.Ctx)}
		rough := o.projector.Fixed(b.Ctx, prec)
		for block, size := range b.spectrum.Multiplicities() {
			if isInside := valueOn(b.Ctx, rough, vectors.Row(b.firstAxis(block))).BitLen() >= 3*prec; isInside {
				o.blocks, o.size = append(o.blocks, block), size
			}
		}
		b.orbits = append(b.orbits, o)
	}
	slices.SortFunc(b.orbits, func(x, y *orbit) int {
		if len(x.blocks) != len(y.blocks) {
			return len(x.blocks) - len(y.blocks)
		}
		return x.blocks[0] - y.blocks[0]
	})
	return b.orbits
}

// orbitOf returns the orbit that holds a block.
func (b *blocks) orbitOf(block int) *orbit {
	all := b.allOrbits()
	return all[slices.IndexFunc(all, func(o *orbit) bool { return slices.Contains(o.blocks, block) })]
}

// valueOn returns vᵀ·m·v.
func valueOn(ctx context.Context, m zmat.Matrix, v []big.Int) *big.Int {
	return integer.Dot(v, m.Apply(ctx, v))
}

// whole returns a matrix over the field that acts within the orbit, times r. That is one mirror if
// the orbit has one block, and otherwise it negates them all.
func (o *orbit) whole(ctx context.Context, r numfield.Matrix) numfield.Matrix {
	if len(o.blocks) == 1 {
		return isometry.Reflect(ctx, o.basis.Row(0).T(), r)
	}
	return r.Sub(o.projector.Mul(ctx, r).Scale(ctx, numfield.Int(2)))
}

// reversed returns the set of blocks on which that matrix has determinant -1.
func (o *orbit) reversed() *big.Int {
	if len(o.blocks) > 1 && o.size%2 == 0 {
		return new(big.Int)
	}
	return setOf(o.blocks...)
}
