package exact

import (
	"context"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// vector returns the coefficients of a linear form, as a row.
func (c *Calculus) vector(ctx context.Context, linear Form) numfield.Matrix {
	entries := float64(c.n * len(linear.Coefs.Powers))
	limit.Charge(ctx, workPerProduct*entries, 0)
	return linear.Coefs.Map(func(coefs zmat.Matrix) zmat.Matrix {
		out := zmat.New(1, c.n)
		for i, m := range linear.Monomials {
			out.A[m.At(0).Var].Set(&coefs.A[i])
		}
		return out
	})
}

// Det returns the determinant of the coefficients of n linear forms.
func (c *Calculus) Det(ctx context.Context, linear []Form) Form {
	// Each row is cleared of its own denominator, since a common one would lengthen them all.
	rows, den := make([]numfield.Matrix, len(linear)), big.NewInt(1)
	for i, p := range linear {
		rows[i] = c.vector(ctx, p)
		den.Mul(den, rows[i].Den)
		rows[i].Den = integer.One
	}
	return c.Divide(ctx, number(numfield.Stack(c.n, rows...).Det(ctx)), den)
}

// hessian returns the matrix of the second derivatives of a quadratic form.
func (c *Calculus) hessian(ctx context.Context, quadratic Form) numfield.Matrix {
	var rows []numfield.Matrix
	for _, derivative := range c.Gradient(ctx, quadratic) {
		rows = append(rows, c.vector(ctx, derivative))
	}
	return numfield.Stack(c.n, rows...)
}

// Pfaffian returns Pf(AB - BA), for the Hessians of quadratic forms.
func (c *Calculus) Pfaffian(ctx context.Context, p, q Form) Form {
	product := c.hessian(ctx, p).Mul(ctx, c.hessian(ctx, q))
	commutator := product.Sub(product.T()) // A and B are symmetric
	charge := func(x, y numfield.Element) {
		task.Check(ctx)
		size := x.Height() + y.Height()
		limit.Charge(ctx, commutator.Field.MulCost(size)+integer.GCDCost(size, size), 0)
	}
	field := formula.Arithmetic[numfield.Element]{
		One:    numfield.Int(1),
		IsZero: numfield.Element.IsZero,
		Sub:    func(x, y numfield.Element) numfield.Element { charge(x, y); return x.Sub(y) },
		Mul:    func(x, y numfield.Element) numfield.Element { charge(x, y); return x.Mul(y) },
		Inv:    func(x numfield.Element) numfield.Element { return x.Inv(ctx) },
	}
	return number(field.Pfaffian(slices.Collect(slices.Chunk(commutator.Entries(), c.n))))
}
