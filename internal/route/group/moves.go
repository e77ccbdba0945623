package group

import (
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/numeric"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// exact returns the matrix of a move. Its errors are those of package recognize.
func (b *blocks) exact(m move, prec int) (numfield.Matrix, error) {
	r := numfield.Identity(b.Pair.N())
	if m.negatesAll {
		return r.Neg(), nil
	}
	for _, i := range members(m.whole) {
		r = b.orbits[i].whole(b.Ctx, r)
	}
	switch mirrors := members(m.mirrors); len(mirrors) {
	case 0:
		return r, nil
	case 1:
		return b.mirrored(mirrors[0], r)
	}
	product, err := b.productOfMirrors(m.mirrors, prec)
	if err != nil {
		return r, err
	}
	return product.Mul(b.Ctx, r), nil
}

// mirrored returns a mirror within a block times r, over the field of that block's eigenvalue.
func (b *blocks) mirrored(block int, r numfield.Matrix) (numfield.Matrix, error) {
	o := b.orbitOf(block)
	if degree := len(o.blocks) * b.Pair.Field.Degree(); degree > b.MaxDegree() {
		return r, recognize.TooLarge(degree)
	}
	if o.splitter == nil {
		o.splitter = b.shortSplitter(o)
	}
	s := o.splitter
	enclose := s.eigenvalue(b.Ctx, b.spectrum, b.firstAxis(block))
	equation := numfield.Equation{Coefficients: s.minimal, Enclose: enclose, Irreducible: true}
	_, lambda, err := b.Pair.Field.Adjoin(b.Ctx, equation, b.MaxDegree())
	if err != nil {
		return r, recognize.AsTooLarge(err)
	}
	if o.size == 1 {
		return r.Sub(s.projected(b.Ctx, lambda, r).Scale(b.Ctx, numfield.Int(2))), nil
	}
	// A row of the orbit's basis has a part in each block, since their projectors are conjugate.
	return isometry.Reflect(b.Ctx, s.projected(b.Ctx, lambda, o.basis.Row(0).T()), r), nil
}

// productOfMirrors recognises that of one in each of some blocks. Multiplying exact mirrors would take the
// field of all their eigenvalues, and the product needs only that of their sum.
func (b *blocks) productOfMirrors(set *big.Int, prec int) (numfield.Matrix, error) {
	v := b.spectrum.Vectors(b.Ctx, prec)
	rough := func(set *big.Int) zmat.Matrix {
		axes := new(big.Int)
		for _, block := range members(set) {
			axes.SetBit(axes, b.firstAxis(block), 1)
		}
		return numeric.NegateColumns(v, axes).Mul(b.Ctx, v.T()).Shift(-prec)
	}
	alike, ok := b.setsLike(set)
	if !ok {
		return b.lift(rough(set), prec)
	}
	products := make([]zmat.Matrix, len(alike))
	for i, other := range alike {
		products[i] = rough(other)
	}
	coset := b.Over().Listed(products, prec)
	if r, ok := coset.InField(0); ok {
		return r, nil
	}
	orbits := coset.Orbits()
	if orbits == nil {
		return numfield.Matrix{}, recognize.ErrPrecision
	}
	return coset.InOrbit(0, recognize.OrbitOfEach(orbits, len(alike))[0])
}

// setsLike returns a set of blocks, and then the others that have as many in each orbit. Its conjugates
// are among those. It reports false if they are too many to sort.
func (b *blocks) setsLike(set *big.Int) (alike []*big.Int, ok bool) {
	alike = []*big.Int{new(big.Int)}
	for _, o := range b.orbits {
		count := len(members(new(big.Int).And(set, setOf(o.blocks...))))
		if float64(len(alike))*limit.Binomial(len(o.blocks), count) > float64(b.Over().MaxFactored()) {
			return nil, false
		}
		var longer []*big.Int
		for _, part := range subsets(o.blocks, count) {
			for _, earlier := range alike {
				longer = append(longer, new(big.Int).Or(earlier, part))
			}
		}
		alike = longer
	}
	at := slices.IndexFunc(alike, func(other *big.Int) bool { return other.Cmp(set) == 0 })
	alike[0], alike[at] = alike[at], alike[0]
	return alike, true
}
