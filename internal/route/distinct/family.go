package distinct

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// A Family is the matrices V_f·diag(σ)·V_gᵀ that fit a comparison of canonical forms.
// It picks the one with the smallest field, then determinant 1, then the largest trace.
//
// It treats a repeated eigenvalue in the field of the coefficients as a space in
// which the polynomial depends only on the length, so that any isometry will do there.
type Family struct {
	pair *proof.Pair
	axes proof.Axes
	over recognize.Over

	moving []int            // the axes outside those spaces
	round  []recognize.Surd // isometries of those spaces, but for the largest
	free   numfield.Matrix  // the largest, on the side of g

	sigma *big.Int // of the last choice
}

// NewFamily returns the family of a pair's axes, for fields of at most the given degree over Q.
func NewFamily(ctx context.Context, p *proof.Pair, axes proof.Axes, maxDegree int) *Family {
	f := &Family{pair: p, axes: axes, over: recognize.Over{Ctx: ctx, Field: p.Field, MaxDegree: maxDegree}}
	var spaces [][2]numfield.Matrix
	first := 0
	for i, multiplicity := range axes[0].Multiplicities() {
		if both, ok := f.eigenspaces(ctx, i); ok {
			spaces = append(spaces, both)
		} else {
			for axis := range multiplicity {
				f.moving = append(f.moving, first+axis)
			}
		}
		first += multiplicity
	}
	if len(spaces) == 0 {
		return f
	}

	// One space can be completed by reflections, with no square root. The largest gains most by that.
	slices.SortStableFunc(spaces, func(a, b [2]numfield.Matrix) int { return b[0].Rows() - a[0].Rows() })
	f.free = spaces[0][1]
	for _, both := range spaces[1:] {
		surds := isometry.Match(f.over, isometry.Short(ctx, both[0]), isometry.Short(ctx, both[1]))
		f.round = append(f.round, surds...)
	}
	return f
}

// eigenspaces returns those of f and g for the i-th eigenvalue, if it repeats and lies in the field.
func (f *Family) eigenspaces(ctx context.Context, i int) (both [2]numfield.Matrix, ok bool) {
	if f.axes[0].Multiplicities()[i] == 1 {
		return both, false
	}
	value, ok, _ := f.pair.Field.Express(ctx, f.axes[0].Roots(ctx)[i])
	if !ok {
		return both, false
	}
	for side, spectrum := range f.axes {
		both[side] = isometry.Eigenspace(ctx, spectrum.Matrix(), value)
	}
	return both, true
}

// hasFreeSpace reports whether R may be any isometry in some eigenspace. That can absorb a reflection.
func (f *Family) hasFreeSpace() bool { return f.free.Rows() > 0 }

// A lifting is a family at one precision.
type lifting struct {
	*Family
	ctx      context.Context
	prec     int
	v        [2]zmat.Matrix   // V_f and V_g, times 2^prec
	signs    *canonical.Signs // equations for σ
	mirrored bool             // whether det V_f · det V_g is -1
}

// at returns the family at a precision, with its own copy of a comparison's equations.
func (f *Family) at(ctx context.Context, c proof.Comparison, prec int) *lifting {
	return &lifting{
		Family: f, ctx: ctx, prec: prec,
		v: f.axes.Vectors(ctx, prec), signs: c.Signs.Clone(), mirrored: c.Mirrored,
	}
}

// Approximate returns the preferred member in fixed point, whatever its field.
func (f *Family) Approximate(ctx context.Context, c proof.Comparison, prec int) zmat.Matrix {
	l := f.at(ctx, c, prec)
	all := make([]int, f.pair.N())
	for i := range all {
		all[i] = i
	}
	return l.signedSum(all, l.choose(sameDegree))
}

// Lift guesses the preferred member from eigenvectors of the given precision.
// Its errors are those of package recognize.
func (f *Family) Lift(ctx context.Context, c proof.Comparison, prec int) (numfield.Matrix, error) {
	l := f.at(ctx, c, prec)
	if f.pair.Proper && !f.hasFreeSpace() {
		l.signs.RequireProduct(c.Mirrored)
	}
	r, err := l.outsideFreeSpace()
	if err != nil || !f.hasFreeSpace() {
		return r, err
	}
	return isometry.Complete(ctx, r, f.free), nil
}

// outsideFreeSpace guesses the preferred member, made zero on the free space.
func (l *lifting) outsideFreeSpace() (numfield.Matrix, error) {
	blocks := l.blocks()
	if !slices.ContainsFunc(blocks, isWild) {
		return l.fromSurds(blocks)
	}
	if r, ok := l.fewInField(blocks); ok {
		return l.over.Sum(r, l.round)
	}
	// Some block needs more than a square root. Its sum with its conjugates may not.
	if err := l.merge(blocks); err != nil {
		return numfield.Matrix{}, err
	}
	blocks = l.blocks()
	if !slices.ContainsFunc(blocks, isWild) {
		return l.fromSurds(blocks)
	}
	return l.fromOrbits(blocks)
}

// fewInField guesses the preferred member among those over the field, if the family is small. Over a field
// other than Q, that takes far fewer bits than the polynomial whose roots stand for the blocks.
func (l *lifting) fewInField(blocks []block) (r numfield.Matrix, ok bool) {
	const fewFlips = 3 // as in three variables
	solution, flips := l.signs.Solve()
	if l.over.Field == nil || len(flips) > fewFlips {
		return r, false
	}
	score := l.scorer(sameDegree)
	sigmas := span(solution, flips)
	slices.SortStableFunc(sigmas, func(a, b *big.Int) int { return cmp.Compare(score(b), score(a)) })
	var tried []zmat.Matrix
	for _, sigma := range sigmas {
		member := l.sumOfBlocks(blocks, sigma, solution)
		if slices.ContainsFunc(tried, member.Neg().Equal) {
			continue
		}
		if r, ok = l.over.Matrix(member, l.prec); ok {
			l.sigma = sigma
			return r, true
		}
		tried = append(tried, member)
	}
	return r, false
}

// fromSurds lifts a family with no wild block. The field is that of the blocks' square roots,
// whatever their signs.
func (l *lifting) fromSurds(blocks []block) (numfield.Matrix, error) {
	solution, _ := l.signs.Solve()
	best := l.choose(sameDegree)
	surds := slices.Clone(l.round)
	for _, b := range blocks {
		surd := *b.surd
		if b.differs(best, solution) {
			surd = surd.Neg()
		}
		surds = append(surds, surd)
	}
	n := l.pair.N()
	return l.over.Sum(numfield.Zero(n, n), surds)
}
