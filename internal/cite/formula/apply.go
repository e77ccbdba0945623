package formula

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Form is a homogeneous polynomial, in whatever way a [Calculus] holds it.
type Form interface{ IsZero() bool }

// A Calculus has the parts of one polynomial, and the operations from which all others are made.
// Each charges its work to the context. A number is a form of degree 0.
type Calculus[F Form] interface {
	Part(ctx context.Context, member, degree int) F
	// SquaredRadius returns x·x.
	SquaredRadius(ctx context.Context) F
	// Add returns p + sign·q, for a sign of 1 or -1.
	Add(ctx context.Context, p, q F, sign int) F
	Divide(ctx context.Context, p F, by *big.Int) F
	Gradient(ctx context.Context, p F) []F
	Laplacian(ctx context.Context, p F) F
	// Contract returns the sum of ∂_I p · ∂_I q over all sequences I of k variables. For k = 0 that is p·q.
	Contract(ctx context.Context, p, q F, k int) F
	// Det returns the determinant whose columns are the gradients of n linear forms.
	Det(ctx context.Context, linear []F) F
	// Pfaffian returns Pf(AB - BA), for the Hessians A and B of quadratic forms.
	Pfaffian(ctx context.Context, p, q F) F
}

// Apply returns the value of a formula in n variables, given those of its operands.
func Apply[F Form](ctx context.Context, c Calculus[F], n int, f *Formula, of []F) F {
	d := derived[F]{ctx, c}
	switch f.Op {
	case OpPart:
		return c.Part(ctx, f.Count, f.Degree)
	case OpRadius:
		return c.Divide(ctx, c.SquaredRadius(ctx), big.NewInt(2))
	case OpLaplacian:
		p := of[0]
		for range f.Count {
			p = c.Laplacian(ctx, p)
		}
		return p
	case OpContract:
		return c.Contract(ctx, of[0], of[1], f.Count)
	case OpInner:
		return d.inner(of[0], of[1], f.Of[0].Degree)
	case OpTrace: // Bombieri's product of quadratic forms is the trace of the product of their matrices
		return d.inner(of[0], d.power(of[0], f.Count-1), 2)
	case OpMoment:
		return d.inner(of[1], d.images(of[0], of[1], f.Count)[f.Count], 1)
	case OpKrylov:
		return c.Det(ctx, d.images(of[0], of[1], n-1))
	case OpPfaffian: // each of its n/2 factors has two Hessians, which are twice the matrices
		return c.Divide(ctx, c.Pfaffian(ctx, of[0], of[1]), new(big.Int).Lsh(big.NewInt(1), uint(n)))
	}
	if areAllLinear := f.Degree == 0 && f.Count == 0; areAllLinear {
		return c.Det(ctx, of)
	}
	return d.jacobian(of[:n], of[n:])
}

// derived has the operations that are made from those of a calculus.
type derived[F Form] struct {
	ctx context.Context
	Calculus[F]
}

// inner returns Σ p_α·q_α·α!/k!, for forms of degree k. In the contraction k!/α! sequences each give α!²·p_α·q_α.
func (d derived[F]) inner(p, q F, k int) F {
	factorial := new(big.Int).MulRange(1, int64(k))
	return d.Divide(d.ctx, d.Contract(d.ctx, p, q, k), factorial.Mul(factorial, factorial))
}

// power returns xᵀAᵏx, for p = xᵀAx and k ≥ 1. The gradients of xᵀAⁱx and xᵀAʲx have the product 4·xᵀAⁱ⁺ʲx.
func (d derived[F]) power(p F, k int) F {
	if k == 1 {
		return p
	}
	times := func(a, b F) F { return d.Divide(d.ctx, d.Contract(d.ctx, a, b, 1), big.NewInt(4)) }
	half := d.power(p, k/2)
	even := times(half, half)
	if k%2 == 0 {
		return even
	}
	return times(even, p)
}

// images returns the linear forms of v, Av, ..., Aᵏv. The gradients of xᵀAx and vᵀx have the product 2·(Av)ᵀx.
func (d derived[F]) images(quadratic, linear F, k int) []F {
	list := []F{linear}
	for i := range k {
		list = append(list, d.Divide(d.ctx, d.Contract(d.ctx, quadratic, list[i], 1), big.NewInt(2)))
	}
	return list
}

// jacobian expands the determinant of [Jacobian] by minors.
func (d derived[F]) jacobian(forms, further []F) F {
	n := len(forms)
	const leastPerMinor = 1000 // so that a hopeless expansion is not begun
	count := math.Pow(2, float64(n))
	limit.Charge(d.ctx, leastPerMinor*count, count)

	columns := make([][]F, n)
	for i, p := range forms {
		columns[i] = d.Gradient(d.ctx, p)
	}
	for j, h := range further {
		i := n - len(further) + j
		for v, derivative := range d.Gradient(d.ctx, h) { // row v of the Hessian is the gradient of this
			columns[i][v] = d.Contract(d.ctx, derivative, forms[i], 1)
		}
	}

	// minors[rows] is that of the given rows, and as many of the first columns.
	minors := make([]F, 1<<n)
	for rows := uint(1); rows < uint(len(minors)); rows++ {
		column := columns[bits.OnesCount(rows)-1]
		last := bits.Len(rows) - 1
		if rows == 1<<last {
			minors[rows] = column[last]
			continue
		}
		// Along the last column, from the last row up, the signs alternate from +.
		term := func(v int) F { return d.Contract(d.ctx, minors[rows^1<<v], column[v], 0) }
		sum, sign := term(last), -1
		for v := last - 1; v >= 0; v-- {
			if rows>>v&1 == 1 {
				sum, sign = d.Add(d.ctx, sum, term(v), sign), -sign
			}
		}
		minors[rows] = sum
	}
	return minors[len(minors)-1]
}
