package quadric

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A quadric has low rank if H - λI has at most this rank for some λ, as it has for a linear form.
// With fewer variables than the least, the general route is as quick.
const maxRank, minVariables = 8, 4 * maxRank

// IfLowRank is the route for such quadrics. R need only match a few vectors, which a few
// reflections do. So it takes no characteristic polynomial of the whole matrix.
func IfLowRank(s *route.Solver) {
	if !s.Pair.IsQuadric() || s.Pair.N() < minVariables {
		return
	}
	ctx := s.Ctx
	f, g := s.Pair.Quadrics(ctx)
	lambda, ok := commonEigenvalue(ctx, f.H)
	if !ok {
		return
	}
	s.Stage("reflections", 0)
	var sides [2]lowRank
	for i, q := range []proof.Quadric{f, g} {
		if sides[i], ok = newLowRank(ctx, q, lambda, s.Pair.Field); !ok {
			return
		}
	}
	to, from, ok := matchVectors(ctx, sides, s.Pair.Field, s.DegreeOver(min(maxFieldDegree, s.MaxFieldDegree)))
	if !ok {
		return
	}
	n := s.Pair.N()
	limit.Charge(ctx, 0, 8*float64(n*n*numfield.Join(to.Field, from.Field).Degree()))
	r, reflections := isometry.Carry(ctx, from, to)
	if reflections%2 == 1 { // a vector that is orthogonal to all of those gives a mirror of f
		head := to.T().Slice(0, to.Rows()+1).T().Kernel(ctx).Row(0)
		r = isometry.Reflect(ctx, numfield.Stack(1, head.T(), numfield.Zero(n-head.Cols(), 1)), r)
	}
	s.Prove(proof.Matrix{R: r})
}

// commonEigenvalue returns the λ that H would have if it had low rank. By interlacing, it is
// then more than half of the eigenvalues of any principal block of 2·maxRank + 1 rows.
func commonEigenvalue(ctx context.Context, h numfield.Matrix) (lambda numfield.Element, ok bool) {
	const size = 2*maxRank + 1
	block := h.Slice(0, size).T().Slice(0, size)
	if block.Height() > 1<<12 {
		return lambda, false
	}
	rest := block.CharPoly(ctx)
	for range maxRank {
		if rest, _ = rest.DivMod(ctx, rest.SquareFree(ctx)); len(rest) == 1 {
			return lambda, false
		}
	}
	return rest.SquareFree(ctx)[0].Neg(), true
}

// A lowRank is a quadric on the span of b and the columns of H - λI.
type lowRank struct {
	basis  numfield.Matrix // of that span, as rows
	action numfield.Matrix // basis·(H - λI) = action·basis
	b      numfield.Matrix // a row
}

func newLowRank(ctx context.Context, q proof.Quadric, lambda numfield.Element, k *numfield.Field) (l lowRank, ok bool) {
	n := q.H.Rows()
	if !lambda.IsZero() {
		q.H = q.H.Sub(numfield.Identity(n).Scale(ctx, lambda))
	}
	// A few combinations of the rows span them all.
	random, weights := rand.New(rand.NewPCG(1, 1)), zmat.New(maxRank+1, n)
	for i := range weights.A {
		weights.A[i].SetInt64(random.Int64N(1000))
	}
	l.b = q.B.T()
	rows := numfield.Stack(n, l.b, numfield.Integral(weights).Mul(ctx, q.H)).In(k)
	place, _ := k.FirstPlace(ctx, 0)
	independent, _ := place.Echelon(ctx, modular.Shape(rows.T().NumeratorsMod(place), n, rows.Rows()))
	if len(independent) == rows.Rows() || len(independent) == 0 {
		return l, false
	}
	var basis []numfield.Matrix
	for _, i := range independent {
		basis = append(basis, rows.Row(i).Primitive())
	}
	l.basis = numfield.Stack(n, basis...)
	action, ok := l.basis.Mul(ctx, l.basis.T()).Solve(ctx, l.basis.Mul(ctx, l.basis.Mul(ctx, q.H).T()))
	if !ok {
		return l, false
	}
	l.action = action.T()
	return l, true
}

// matchVectors returns rows of f's and of g's that R may pair, over a field of at most the given degree.
func matchVectors(ctx context.Context, sides [2]lowRank, k *numfield.Field, maxDegree int) (to, from numfield.Matrix, ok bool) {
	size, n := sides[0].basis.Rows(), sides[0].basis.Cols()
	charPoly := sides[0].action.CharPoly(ctx)
	if !slices.EqualFunc(charPoly, sides[1].action.CharPoly(ctx), numfield.Element.Equal) {
		return to, from, false
	}
	to, from = numfield.Zero(0, n), numfield.Zero(0, n)
	for _, r := range root.Roots(ctx, charPoly.SquareFree(ctx).Norm(ctx), nil) {
		field, value, err := k.AdjoinNumber(ctx, r.Value, maxDegree)
		if err != nil {
			return to, from, false
		}
		var vectors [2][]numfield.Matrix
		for i, l := range sides {
			space := l.action.Sub(numfield.Identity(size).Scale(ctx, value)).T().Kernel(ctx).Mul(ctx, l.basis)
			vectors[i] = orthogonalBasis(ctx, space, l.b)
		}
		for j, u := range vectors[0] {
			w := vectors[1][j]
			var ratio numfield.Element
			if field, ratio, err = field.Sqrt(ctx, w.Dot(ctx, w).Quo(ctx, u.Dot(ctx, u)), maxDegree); err != nil {
				return to, from, false
			}
			to, from, k = numfield.Stack(n, to, u.Scale(ctx, ratio)), numfield.Stack(n, from, w), field
		}
	}
	return to, from, true
}

// orthogonalBasis returns one of the span of some rows, which starts with the projection of b if that is not zero.
func orthogonalBasis(ctx context.Context, space, b numfield.Matrix) (basis []numfield.Matrix) {
	if space.Rows() == 0 {
		return nil
	}
	weights, _ := space.Mul(ctx, space.T()).Solve(ctx, space.Mul(ctx, b.T()))
	space = numfield.Stack(space.Cols(), weights.T().Mul(ctx, space), space)
	for i := range space.Rows() {
		v := space.Row(i)
		for _, u := range basis {
			v = v.Sub(u.Scale(ctx, v.Dot(ctx, u).Quo(ctx, u.Dot(ctx, u))))
		}
		if !v.IsZero() {
			basis = append(basis, v.Primitive())
		}
	}
	return basis
}
