package quadric

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/run/limit"
)

const (
	// A quadric has low rank if H - λI has at most this rank for some λ, as it has for a linear form.
	maxRank = 8
	// With fewer variables the general route is as quick.
	minVariables = 4 * maxRank
)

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
		sides[i], ok = newLowRank(ctx, q, lambda, s.Pair.Field)
		if !ok {
			return
		}
	}
	to, from, ok := matchVectors(ctx, sides, s.Pair.Field, maxDegree(s))
	if !ok {
		return
	}

	// R must take each row of from to the like row of to, and may be anything on the rest.
	const wordsPerNumber = 8
	n := s.Pair.N()
	numbers := n * n * numfield.Join(to.Field, from.Field).Degree()
	limit.Charge(ctx, 0, wordsPerNumber*float64(numbers))
	r, reflections := isometry.Carry(ctx, from, to)
	if reflections%2 == 1 { // a vector that is orthogonal to all of those gives a mirror of f
		r = isometry.Reflect(ctx, orthogonalTo(ctx, to), r)
	}
	s.Prove(proof.Matrix{R: r})
}

// orthogonalTo returns a column that is orthogonal to k rows, and is zero after its first k + 1 entries.
func orthogonalTo(ctx context.Context, rows numfield.Matrix) numfield.Matrix {
	length := rows.Rows() + 1
	firstColumns := rows.T().Slice(0, length).T()
	head := firstColumns.Kernel(ctx).Row(0).T()
	return numfield.Stack(1, head, numfield.Zero(rows.Cols()-length, 1))
}

// commonEigenvalue returns the λ that H would have if it had low rank. By interlacing, it is
// then more than half of the eigenvalues of any principal block of 2·maxRank + 1 rows.
func commonEigenvalue(ctx context.Context, h numfield.Matrix) (lambda numfield.Element, ok bool) {
	const size = 2*maxRank + 1
	const maxHeight = 1 << 12 // with longer entries, this test would no longer be cheap
	block := h.Slice(0, size).T().Slice(0, size)
	if block.Height() > maxHeight {
		return lambda, false
	}
	// Each division takes out one of each eigenvalue, so only such a λ outlasts them all.
	rest := block.CharPoly(ctx)
	for range maxRank {
		rest, _ = rest.DivMod(ctx, rest.SquareFree(ctx))
		if isConstant := len(rest) == 1; isConstant {
			return lambda, false
		}
	}
	linear := rest.SquareFree(ctx) // t - λ
	return linear[0].Neg(), true
}

// A lowRank is a quadric on the span of b and the columns of H - λI.
type lowRank struct {
	basis  numfield.Matrix // of that span, as rows
	action numfield.Matrix // basis·(H - λI) = action·basis
	b      numfield.Matrix // a row
}

// newLowRank restricts a quadric over k to that span, or reports false if its rank is not low.
func newLowRank(ctx context.Context, q proof.Quadric, lambda numfield.Element, k *numfield.Field) (l lowRank, ok bool) {
	n := q.H.Rows()
	shifted := q.H
	if !lambda.IsZero() {
		shifted = q.H.Sub(numfield.Identity(n).Scale(ctx, lambda))
	}
	// If the rank is low, a few random combinations of the rows span them all, and are dependent.
	const reach = 1000
	random := rand.New(rand.NewPCG(1, 1))
	weights := zmat.New(maxRank+1, n)
	for i := range weights.A {
		weights.A[i].SetInt64(random.Int64N(reach))
	}
	l.b = q.B.T()
	rows := numfield.Stack(n, l.b, numfield.Integral(weights).Mul(ctx, shifted)).In(k)
	independent := isometry.IndependentRows(ctx, k, rows)
	if len(independent) == rows.Rows() || len(independent) == 0 {
		return l, false
	}
	var basis []numfield.Matrix
	for _, i := range independent {
		basis = append(basis, rows.Row(i).Primitive())
	}
	l.basis = numfield.Stack(n, basis...)

	action, ok := l.basis.Mul(ctx, l.basis.T()).Solve(ctx, l.basis.Mul(ctx, l.basis.Mul(ctx, shifted).T()))
	if !ok {
		return l, false
	}
	l.action = action.T()
	return l, true
}

// eigenvectors returns an orthogonal basis, as rows, of the eigenspace of H - λI within the span.
func (l lowRank) eigenvectors(ctx context.Context, value numfield.Element) []numfield.Matrix {
	space := isometry.Eigenspace(ctx, l.action.T(), value).Mul(ctx, l.basis)
	return orthogonalBasis(ctx, space, l.b)
}

// matchVectors returns rows of f's and of g's that R may pair, over an extension of k of at most
// the given degree. They are eigenvectors, and each of f's is scaled to the length of g's.
func matchVectors(
	ctx context.Context, sides [2]lowRank, k *numfield.Field, maxDegree int,
) (to, from numfield.Matrix, ok bool) {
	charPoly := sides[0].action.CharPoly(ctx)
	if !slices.EqualFunc(charPoly, sides[1].action.CharPoly(ctx), numfield.Element.Equal) {
		return to, from, false
	}
	n := sides[0].basis.Cols()
	to, from = numfield.Zero(0, n), numfield.Zero(0, n)
	// The norm also has the roots of the polynomial's conjugates. Those have no eigenvector, and leave k as it is.
	for _, r := range root.Roots(ctx, charPoly.SquareFree(ctx).Norm(ctx), nil) {
		field, value, err := k.AdjoinNumber(ctx, r.Value, maxDegree)
		if err != nil {
			return to, from, false
		}
		us, ws := sides[0].eigenvectors(ctx, value), sides[1].eigenvectors(ctx, value)
		for j, u := range us {
			w := ws[j]
			squaredRatio := w.Dot(ctx, w).Quo(ctx, u.Dot(ctx, u))
			var ratio numfield.Element
			field, ratio, err = field.Sqrt(ctx, squaredRatio, maxDegree)
			if err != nil {
				return to, from, false
			}
			k = field
			to = numfield.Stack(n, to, u.Scale(ctx, ratio))
			from = numfield.Stack(n, from, w)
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
	projection := weights.T().Mul(ctx, space)
	rows := numfield.Stack(space.Cols(), projection, space)
	for i := range rows.Rows() { // Gram-Schmidt
		v := rows.Row(i)
		for _, u := range basis {
			share := v.Dot(ctx, u).Quo(ctx, u.Dot(ctx, u))
			v = v.Sub(u.Scale(ctx, share))
		}
		if !v.IsZero() {
			basis = append(basis, v.Primitive())
		}
	}
	return basis
}
