package frame

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/fpoly"
	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Operator names a way in which a form acts on quadratic forms S.
type Operator string

// The operators.
const (
	// Gram gives the matrix of the ⟨∂ᵢ∂ⱼf, S(∂)f⟩, with traces removed before and after.
	Gram Operator = ""
	// Linear gives S(∂)f itself, for a quartic. Gram is much like its square, which confuses an
	// eigenvalue with its negative.
	Linear Operator = "linear"
)

// Takes reports whether the operator is one of these, and is defined for forms of a degree.
func (kind Operator) Takes(degree int) bool {
	return kind == Gram && degree >= 3 || kind == Linear && degree == 4
}

// An operator is a positive multiple of Φ. It acts on rows of coefficients of quadratic forms.
type operator struct {
	ctx    context.Context
	space  *dense.Space
	field  *numfield.Field
	place  numfield.Place
	source *rand.Rand
	// Φ(S) is S times each of the factors in turn.
	factors []numfield.Matrix
}

func newOperator(ctx context.Context, s *dense.Space, kind Operator, f dense.Form, k *numfield.Field) operator {
	o := operator{ctx: ctx, space: s, field: k, source: rand.New(rand.NewPCG(1, 1))}
	o.place = placeFor(ctx, k, f.Coefs)
	// Row β of the unfolding is ∂^β f, so S(∂)f is S times it.
	second := s.Unfold(ctx, f, 2).In(k)
	if kind == Linear {
		o.factors = []numfield.Matrix{second}
		return o
	}
	second = second.Map(o.traceless)
	// An entry off the diagonal counts twice in its quadratic form.
	products := s.Weighted(second, f.Degree-2).Map(func(rows zmat.Matrix) zmat.Matrix {
		doubled := rows.Scale(big.NewInt(2))
		for i := range s.N {
			square := o.index(i, i)
			copy(doubled.Row(square), rows.Row(square))
		}
		return doubled.T()
	})
	o.factors = []numfield.Matrix{second, products}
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
	for _, factor := range o.factors {
		rows = rows.Mul(o.ctx, factor)
	}
	return rows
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

// atPlace returns the images of the factors, or nil if a denominator is zero there.
func (o operator) atPlace() (images []modular.Matrix) {
	for _, factor := range o.factors {
		image := factor.Mod(o.place)
		if image == nil {
			return nil
		}
		images = append(images, image)
	}
	return images
}

// charPolyAtPlace returns the image of Φ's characteristic polynomial, or nil.
func (o operator) charPolyAtPlace() fpoly.Poly {
	images := o.atPlace()
	if images == nil {
		return nil
	}
	// A·B and B·A have the same one but for a power of t. For a cubic, one of them has only n rows.
	slices.SortStableFunc(images, func(a, b modular.Matrix) int { return len(a) - len(b) })
	product := images[0]
	for _, image := range images[1:] {
		product = o.times(product, image)
	}
	limit.Charge(o.ctx, 2*math.Pow(float64(len(product)), 3), 0)
	zeros := make(fpoly.Poly, o.space.Size(2)-len(product))
	return append(zeros, o.place.CharPoly(o.ctx, product)...)
}

// times returns a·b at the place.
func (o operator) times(a, b modular.Matrix) modular.Matrix {
	product := modular.NewMatrix(len(a), len(b[0]))
	cost := float64(len(a)) * float64(len(b)) * float64(len(b[0]))
	limit.Charge(o.ctx, cost, 0)
	task.Each(o.ctx, len(a), cost, func(i int) {
		for k, x := range a[i] {
			o.place.AddScaled(product[i], x, b[k])
		}
	})
	return product
}

// multiplicityAtPlace returns how many of Φ's eigenvalues at the place are roots of a monic h, or false.
func (o operator) multiplicityAtPlace(h numfield.Poly) (count int, ok bool) {
	rest := o.charPolyAtPlace()
	image := numfield.NewMatrix(1, len(h), h).In(o.field).Mod(o.place)
	if rest == nil || image == nil {
		return 0, false
	}
	ring := fpoly.Ring{F: o.place.Field}
	for {
		common := ring.GCD(rest, image[0])
		if len(common) == 1 {
			return count, true
		}
		count += len(common) - 1
		rest, _ = ring.DivMod(rest, common)
	}
}
