package proof

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/lie"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// Blocks bounds a symmetry group by a covariant matrix. Every symmetry keeps each of its
// eigenspaces, the blocks. The bound applies if the group holds all the rotations of each block,
// as it does if they are lines. Each component then holds a matrix that only changes signs along
// the eigenvectors, and is known by its determinant on each block.
type Blocks struct {
	Source    Source
	Recipe    covariant.Recipe // for a Covariant; nil for PW-PCA
	Weight    int              // for a Hessian
	Precision int
}

// A Source says which matrix gives the blocks.
type Source string

// The sources.
const (
	Covariant Source = "blocks"  // that of [Matrices]
	Hessian   Source = "quadric" // H + weight·bbᵀ, for xᵀHx/2 + bᵀx + c
	Axis      Source = "axis"    // uuᵀ, for the only axis u of a solid of revolution
)

func (b Blocks) encode(*writer) Record {
	r := Record{Kind: string(b.Source), Recipe: b.Recipe.Lines(), Precision: strconv.Itoa(b.Precision)}
	if b.Source == Hessian {
		r.Weight = strconv.Itoa(b.Weight)
	}
	return r
}

var errBlocksDoNotTurn = errors.New("the group does not hold all the rotations of each eigenspace")

// Spectrum returns that of the matrix, and the dimension of the group, if the bound applies.
func (b Blocks) Spectrum(ctx context.Context, p *Pair) (spectrum *spectral.Spectrum, dimension int, err error) {
	m, err := b.matrix(ctx, p)
	if err != nil {
		return nil, 0, err
	}
	task.Require(Affordable(ctx, m))
	spectrum = spectral.New(ctx, m, spectral.Fastest)
	for _, size := range spectrum.Multiplicities() {
		dimension += rotationDimension(size)
	}
	// The group lies within that of the blocks, so it holds their rotations if it has their dimension.
	if dimension > 0 && b.Source != Hessian {
		s, sides := p.Dense(ctx)
		if !lie.HasDimension(ctx, s, sides[0], dimension) {
			return nil, 0, errBlocksDoNotTurn
		}
	}
	// For a quadric the same can be told without the Lie algebra.
	if dimension > 0 && b.Source == Hessian && !repeatedSpacesAvoidB(ctx, p, m) {
		return nil, 0, errBlocksDoNotTurn
	}
	return spectrum, dimension, nil
}

// rotationDimension returns the dimension of the group of all rotations in n variables.
func rotationDimension(n int) int { return n * (n - 1) / 2 }

// matrix returns the covariant matrix whose eigenspaces are the blocks.
func (b Blocks) matrix(ctx context.Context, p *Pair) (m numfield.Matrix, err error) {
	switch b.Source {
	case Hessian:
		if !p.IsQuadric() {
			return m, errors.New("the polynomial is no quadric")
		}
		f, _ := p.Quadrics(ctx)
		outer := f.B.Mul(ctx, f.B.T())
		return f.H.Add(outer.Scale(ctx, numfield.Int(int64(b.Weight)))), nil
	case Axis:
		candidates, err := Candidates(ctx, p)
		if err != nil {
			return m, err
		}
		if candidates.IsFinite() || candidates.IsRadial() {
			return m, errors.New("the polynomial does not have just one axis")
		}
		u := candidates.Direction(ctx, 0)
		return u.T().Mul(ctx, u), nil
	}
	both, err := Matrices(ctx, p, b.Recipe)
	return both[0], err
}

// repeatedSpacesAvoidB reports whether b is orthogonal to each eigenspace of m = H + weight·bbᵀ
// that is no line. Then H is a scalar there, and every rotation of it keeps the quadric.
func repeatedSpacesAvoidB(ctx context.Context, p *Pair, m numfield.Matrix) bool {
	f, _ := p.Quadrics(ctx)
	if f.B.IsZero() {
		return true
	}
	all := m.CharPoly(ctx)
	distinct := all.SquareFree(ctx)                           // has each eigenvalue once
	excess, _ := all.DivMod(ctx, distinct)                    // has only the repeated ones
	simple, _ := distinct.DivMod(ctx, excess.SquareFree(ctx)) // has only the others

	// simple(m) is zero on the eigenspaces that are lines, and invertible on the rest. So b lies in
	// the sum of those lines exactly if simple(m)·b is zero. Horner's rule gives that.
	image := numfield.Zero(p.N(), 1)
	for _, c := range slices.Backward(simple) {
		image = m.Mul(ctx, image).Add(f.B.Scale(ctx, c))
	}
	return image.IsZero()
}

// Flips returns a basis of the sets of eigenvectors whose signs may flip together, as far as
// the precision shows. Every symmetry that only changes signs is in their span.
func Flips(ctx context.Context, p *Pair, spectrum *spectral.Spectrum, prec int) []*big.Int {
	s, sides := p.Dense(ctx)
	v := spectrum.Vectors(ctx, prec)
	form := canonical.New(ctx, s, sides[0], v, prec, canonical.Scales(ctx, prec, sides[0]))
	signs, _ := canonical.Signflip(ctx, s, form, form) // a form has no obstacle against itself
	if p.Proper {
		signs.RequireProduct(false)
	}
	_, flips := signs.Solve()
	return flips
}

// A BlockSpan is the span over GF(2) of sets of blocks.
type BlockSpan struct {
	sizes []int
	basis []*big.Int
}

// NewBlockSpan returns the empty span for the blocks of a spectrum.
func NewBlockSpan(spectrum *spectral.Spectrum) *BlockSpan {
	return &BlockSpan{sizes: spectrum.Multiplicities()}
}

// Add takes in the blocks in which an odd number of some eigenvectors lie, and reports whether the span has grown.
func (s *BlockSpan) Add(flip *big.Int) bool {
	blocks := new(big.Int)
	axis := 0
	for block, size := range s.sizes {
		for range size {
			blocks.SetBit(blocks, block, blocks.Bit(block)^flip.Bit(axis))
			axis++
		}
	}
	// Gaussian elimination. No member of the basis has the top bit of an earlier one, so a cleared bit stays so.
	for _, member := range s.basis {
		top := member.BitLen() - 1
		if blocks.Bit(top) == 1 {
			blocks.Xor(blocks, member)
		}
	}
	if blocks.Sign() == 0 {
		return false
	}
	s.basis = append(s.basis, blocks)
	return true
}

// count takes the span of the generators' determinants on the blocks as the lower bound, and that of the
// flips which the canonical form allows as the upper one.
func (b Blocks) count(ctx context.Context, p *Pair, generators []Witness) (c counts, err error) {
	rungs, err := p.rungs(b.Precision)
	if err != nil {
		return c, err
	}
	spectrum, dimension, err := b.Spectrum(ctx, p)
	if err != nil {
		return c, err
	}
	c.dimension = dimension
	reached := NewBlockSpan(spectrum)
	v := spectrum.Vectors(ctx, roughBits)
	for i, g := range generators {
		var reversed *big.Int
		m, isMirrors := g.(Mirrors)
		isAlongTheseAxes := isMirrors && m.spectrum.Matrix().Equal(spectrum.Matrix())
		if isAlongTheseAxes {
			reversed = m.Flip
		} else {
			reversed = reversedBlocks(ctx, inFrame(ctx, v, g), spectrum.Multiplicities())
		}
		isNew := reached.Add(reversed)
		if isNew {
			c.reached = c.reached.Doubled(i)
		}
	}
	p.climb(ctx, rungs, func(ctx context.Context, prec int) bool {
		possible := NewBlockSpan(spectrum)
		for _, flip := range Flips(ctx, p, spectrum, prec) {
			possible.Add(flip)
		}
		c.atMost = integer.Pow2(len(possible.basis))
		return c.meet()
	})
	return c, nil
}

// reversedBlocks returns the first axis of each block on which a matrix has a negative
// determinant. Each block is near an orthogonal matrix, so it has that matrix's sign.
func reversedBlocks(ctx context.Context, m zmat.Matrix, sizes []int) *big.Int {
	reversed := new(big.Int)
	first := 0
	for _, size := range sizes {
		rows := make([][]big.Int, size)
		for i := range rows {
			rows[i] = m.Row(first + i)[first : first+size]
		}
		block := zmat.Stack(size, rows...)
		if block.Det(ctx).Sign() < 0 {
			reversed.SetBit(reversed, first, 1)
		}
		first += size
	}
	return reversed
}
