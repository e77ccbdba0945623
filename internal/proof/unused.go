package proof

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
)

// The directions along which f is constant are a subspace U, and the used ones are its orthogonal
// complement W. Every symmetry keeps both, and may do anything in U. So the group is G × O(U), where
// G is that of f on W. Of its rotations, one component lies over each of G's, since O(U) can mend a sign.

// Unused returns a basis of U for the polynomial on side 0 of a pair, as rows.
func Unused(ctx context.Context, p *Pair) numfield.Matrix {
	s, sides := p.Dense(ctx)
	var slopes []numfield.Matrix // a row for each monomial of a gradient
	for _, f := range sides[0] {
		if f.Degree > 0 {
			slopes = append(slopes, s.Unfold(ctx, f, 1).T())
		}
	}
	return numfield.Stack(s.N, slopes...).Kernel(ctx)
}

// Restricted returns the pair of f on W against itself, for all orthogonal maps. It is in the
// coordinates of used, which must be an orthonormal basis of W. unused is a basis of U.
func Restricted(ctx context.Context, p *Pair, used, unused numfield.Matrix) *Pair {
	s, sides := p.Dense(ctx)
	change := numfield.Stack(s.N, used, unused).T()
	forms := sides[0].Map(func(f dense.Form) numfield.Matrix { return s.ActOver(ctx, f, change) })
	var members []*sparse.Poly
	for _, member := range p.With(ctx, forms, forms).Sparse(ctx)[0] {
		onW, _ := member.Over(p.names[:used.Rows()]) // the other variables do not occur
		members = append(members, onW)
	}
	restricted := p.WithTerms(members, members)
	restricted.Proper = false
	return restricted
}

// countWithin is the count of a bound that is for G.
func countWithin(
	ctx context.Context, p *Pair, used numfield.Matrix, bound Bound, generators []Witness,
) (counts, error) {
	unused := Unused(ctx, p)
	if err := p.checkUsed(ctx, used, unused); err != nil {
		return counts{}, err
	}
	if bound == nil {
		return counts{}, errors.New("it has used directions, and no bound for them")
	}
	onW := make([]Witness, len(generators))
	for i, g := range generators {
		onW[i] = restriction{g, used}
	}
	// Products of generators that lie in different components of G do so in the whole group.
	c, err := bound.count(ctx, Restricted(ctx, p, used, unused), onW)
	if err != nil {
		return c, err
	}
	c.dimension += rotationDimension(unused.Rows())
	if p.Proper {
		return c, nil
	}
	c.atMost = new(big.Int).Lsh(c.atMost, 1)
	// A reflection that moves only U takes each of those products to the other component over the same one of G.
	projector := numfield.Identity(p.N()).Sub(unused.Projector(ctx)) // on W
	reflectsOnlyU := func(g Witness) bool {
		r, hasEntries := Entries(g)
		return hasEntries && r.Mul(ctx, projector).Equal(projector) && r.Orientation(ctx) < 0
	}
	if i := slices.IndexFunc(generators, reflectsOnlyU); i >= 0 {
		c.reached = c.reached.Doubled(i)
	}
	return c, nil
}

// checkUsed tests that some rows are an orthonormal basis of W, and that U is not zero.
func (p *Pair) checkUsed(ctx context.Context, used, unused numfield.Matrix) error {
	if unused.Rows() == 0 {
		return errors.New("the polynomial depends on every direction")
	}
	if err := p.checkField(ctx, used.Field); err != nil {
		return err
	}
	hasTheRightSize := used.Cols() == p.N() && used.Rows()+unused.Rows() == p.N()
	switch {
	case !hasTheRightSize || !used.Mul(ctx, unused.T()).IsZero():
		return errors.New("the used directions are not those that the polynomial depends on")
	case !used.Mul(ctx, used.T()).Equal(numfield.Identity(used.Rows())):
		return errors.New("the used directions are not orthonormal")
	}
	return nil
}

// A restriction is a checked symmetry, as it acts on W. A bound needs only its digits.
type restriction struct {
	Witness
	used numfield.Matrix
}

// Fixed approximates B·R·Bᵀ, for the basis B.
func (r restriction) Fixed(ctx context.Context, prec int) zmat.Matrix {
	// B is within n units in norm, and R within 2n. So the product is within about 4n, which is less than
	// 2^3·n. These bits leave less than 1 unit of the result, and rounding adds a half.
	fine := prec + bits.Len(uint(r.used.Cols())) + 3
	basis := r.used.Fixed(ctx, fine)
	return basis.Mul(ctx, r.Witness.Fixed(ctx, fine)).Mul(ctx, basis.T()).Shift(prec - 3*fine)
}
