package proof

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/bits"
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
		dimension += size * (size - 1) / 2
	}
	// The group lies within that of the blocks, so it holds their rotations if it has their dimension.
	if dimension > 0 && b.Source != Hessian {
		if s, sides := p.Dense(ctx); lie.Algebra(ctx, s, sides[0]).Rows() != dimension {
			return nil, 0, errBlocksDoNotTurn
		}
	}
	if dimension > 0 && b.Source == Hessian && !repeatedSpacesAvoidB(ctx, p, m) {
		return nil, 0, errBlocksDoNotTurn
	}
	return spectrum, dimension, nil
}

func (b Blocks) matrix(ctx context.Context, p *Pair) (m numfield.Matrix, err error) {
	switch b.Source {
	case Hessian:
		if !p.IsQuadric() {
			return m, errors.New("the polynomial is no quadric")
		}
		f, _ := p.Quadrics(ctx)
		return f.H.Add(f.B.Mul(ctx, f.B.T()).Scale(ctx, numfield.Int(int64(b.Weight)))), nil
	case Axis:
		candidates, err := Candidates(ctx, p)
		if err != nil || candidates.IsFinite() || candidates.IsRadial() {
			return m, cmp.Or(err, errors.New("the polynomial does not have just one axis"))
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
	distinct := all.SquareFree(ctx)
	excess, _ := all.DivMod(ctx, distinct)
	simple, _ := distinct.DivMod(ctx, excess.SquareFree(ctx))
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
	form := canonical.New(ctx, s, sides[0], spectrum.Vectors(ctx, prec), prec, canonical.Scales(ctx, prec, sides[0]))
	signs, _ := canonical.Signflip(ctx, s, form, form)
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
	blocks, axis := new(big.Int), 0
	for block, size := range s.sizes {
		for range size {
			blocks.SetBit(blocks, block, blocks.Bit(block)^flip.Bit(axis))
			axis++
		}
	}
	// No member of the basis has the top bit of an earlier one.
	for _, member := range s.basis {
		if blocks.Bit(member.BitLen()-1) == 1 {
			blocks.Xor(blocks, member)
		}
	}
	if blocks.Sign() == 0 {
		return false
	}
	s.basis = append(s.basis, blocks)
	return true
}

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
		if m, ok := g.(Mirrors); ok && m.spectrum.Matrix().Equal(spectrum.Matrix()) {
			reversed = m.Flip
		} else {
			reversed = reversedBlocks(ctx, inFrame(ctx, v, g), spectrum.Multiplicities())
		}
		if reached.Add(reversed) {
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
	reversed, first := new(big.Int), 0
	for _, size := range sizes {
		rows := make([][]big.Int, size)
		for i := range rows {
			rows[i] = m.Row(first + i)[first : first+size]
		}
		if zmat.Stack(size, rows...).Det(ctx).Sign() < 0 {
			reversed.SetBit(reversed, first, 1)
		}
		first += size
	}
	return reversed
}

// Mirrors is a symmetry of a quadric with no linear part: the reflection in some eigenvectors of
// its Hessian. It stands in for exact entries, whose degree can be that of the matrix.
type Mirrors struct {
	Flip     *big.Int // bit i stands for the i-th eigenvector, by falling eigenvalue
	spectrum *spectral.Spectrum
}

// Kind is "mirrors".
func (Mirrors) Kind() string { return "mirrors" }

// Reason describes the matrix.
func (Mirrors) Reason(*Pair) string { return "R negates some eigenvectors of the quadratic part." }

func (m Mirrors) axes() (axes []int) {
	for i := range m.Flip.BitLen() {
		if m.Flip.Bit(i) == 1 {
			axes = append(axes, i)
		}
	}
	return axes
}

func (m Mirrors) encode(*writer) Record {
	r := Record{Kind: m.Kind(), Values: []string{}}
	for _, axis := range m.axes() {
		r.Values = append(r.Values, strconv.Itoa(axis))
	}
	return r
}

// withAxes returns the generators with the spectrum that each Mirrors among them refers to.
func withAxes(ctx context.Context, p *Pair, generators []Witness) ([]Witness, error) {
	var spectrum *spectral.Spectrum
	generators = slices.Clone(generators)
	for i, g := range generators {
		m, ok := g.(Mirrors)
		if ok && spectrum == nil {
			var err error
			if spectrum, _, err = (Blocks{Source: Hessian}).Spectrum(ctx, p); err != nil {
				return nil, err
			}
		}
		if ok {
			generators[i] = Mirrors{m.Flip, spectrum}
		}
	}
	return generators, nil
}

func (m Mirrors) check(_ context.Context, p *Pair) error {
	switch {
	case m.spectrum == nil || p.Has(0, 0, 1) || m.Flip.BitLen() > p.N():
		return errors.New("mirrors are only for the eigenvectors of a quadric with no linear part")
	case p.Proper && len(m.axes())%2 == 1:
		return errReflection
	}
	return nil
}

// Fixed approximates I - 2·Σ vvᵀ.
func (m Mirrors) Fixed(ctx context.Context, prec int) zmat.Matrix {
	// The vectors are within n units together, which moves the sum by at most 3n, and it is doubled.
	n, axes := m.spectrum.Matrix().Rows(), m.axes()
	fine := prec + bits.Len(uint(n)) + 3
	all, rows := m.spectrum.Vectors(ctx, fine).T(), make([][]big.Int, len(axes))
	for i, axis := range axes {
		rows[i] = all.Row(axis)
	}
	v := zmat.Stack(n, rows...)
	return zmat.Scalar(n, integer.Pow2(prec)).Sub(v.T().Mul(ctx, v).Shift(prec - 2*fine + 1))
}
