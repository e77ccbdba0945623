package frame

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An operator is Φ, times n². It acts on rows of coefficients of quadratic forms.
type operator struct {
	ctx    context.Context
	space  *dense.Space
	field  *numfield.Field
	place  numfield.Place
	source *rand.Rand
	// Φ(S) is S·in·out.
	in, out numfield.Matrix
}

func newOperator(ctx context.Context, s *dense.Space, f dense.Form, k *numfield.Field) operator {
	o := operator{ctx: ctx, space: s, field: k, source: rand.New(rand.NewPCG(1, 1))}
	o.place, _ = k.FirstPlace(ctx, 0)
	// Row β of the unfolding is ∂^β f, so S(∂)f is S times it.
	second := s.Unfold(ctx, f, 2).In(k).Map(o.traceless)
	o.in = second
	// An entry off the diagonal counts twice in its quadratic form.
	o.out = s.Weighted(second, f.Degree-2).Map(func(rows zmat.Matrix) zmat.Matrix {
		doubled := rows.Scale(big.NewInt(2))
		for i := range s.N {
			square := o.index(i, i)
			copy(doubled.Row(square), rows.Row(square))
		}
		return doubled.T()
	})
	return o
}

// index returns that of the monomial xᵢxⱼ.
func (o operator) index(i, j int) int { return int(o.space.Up(i)[j]) }

// traceless returns n times the second derivatives, less the Laplacian on the diagonal.
func (o operator) traceless(rows zmat.Matrix) zmat.Matrix {
	out := rows.Scale(big.NewInt(int64(o.space.N)))
	laplacian := zmat.New(rows.Cols, 1)
	for i := range o.space.N {
		laplacian.AddScaled(integer.One, zmat.Column(rows.Row(o.index(i, i))))
	}
	for i := range o.space.N {
		zmat.Column(out.Row(o.index(i, i))).AddScaled(big.NewInt(-1), laplacian)
	}
	return out
}

// apply applies Φ to each row.
func (o operator) apply(rows numfield.Matrix) numfield.Matrix {
	return rows.Mul(o.ctx, o.in).Mul(o.ctx, o.out)
}

// polynomial applies p(Φ) to each row, by Horner's rule.
func (o operator) polynomial(p numfield.Poly, rows numfield.Matrix) numfield.Matrix {
	sum := rows.Scale(o.ctx, p[len(p)-1])
	for _, c := range slices.Backward(p[:len(p)-1]) {
		sum = o.apply(sum).Add(rows.Scale(o.ctx, c))
	}
	return sum
}

// matrix returns the Hessian of the quadratic form in a row.
func (o operator) matrix(row numfield.Matrix) numfield.Matrix {
	return o.space.Unfold(o.ctx, dense.Form{Degree: 2, Coefs: row}, 1)
}

// random returns rows of small integers. Their range makes it unlikely that two of n eigenvalues meet.
func (o operator) random(count int) numfield.Matrix {
	const reachPerPair = 1000
	reach := reachPerPair * int64(o.space.N*o.space.N)
	rows := zmat.New(count, o.space.Size(2))
	for i := range rows.A {
		rows.A[i].SetInt64(o.source.Int64N(2*reach+1) - reach)
	}
	return numfield.Integral(rows)
}

// atPlace returns the image of the transpose of Φ's matrix, or nil if a denominator is zero there.
func (o operator) atPlace() modular.Matrix {
	in, out := o.in.Mod(o.place), o.out.T().Mod(o.place)
	if in == nil || out == nil {
		return nil
	}
	phi := make(modular.Matrix, len(in))
	task.Each(o.ctx, len(phi), Cost(o.space, 2), func(j int) { phi[j] = o.place.Apply(in, out[j]) })
	return phi
}

// polynomialAtPlace returns the image of the matrix of a monic h(Φ) of positive degree, or nil.
func (o operator) polynomialAtPlace(h numfield.Poly) modular.Matrix {
	phi := o.atPlace()
	coefs := numfield.NewMatrix(1, len(h), h).In(o.field).Mod(o.place)
	if phi == nil || coefs == nil {
		return nil
	}
	cost := float64(len(h)) * math.Pow(float64(len(phi)), 3)
	limit.Charge(o.ctx, cost, 0)
	rows := make(modular.Matrix, len(phi))
	task.Each(o.ctx, len(rows), cost, func(i int) {
		// Horner's rule on the i-th unit row, whose first step only picks a column.
		row := make([]uint64, len(phi))
		for j := range row {
			row[j] = phi[j][i]
		}
		for k := len(h) - 2; k >= 0; k-- {
			row[i] = o.place.Add(row[i], coefs[0][k])
			if k > 0 {
				row = o.place.Apply(phi, row)
			}
		}
		rows[i] = row
	})
	return rows
}
