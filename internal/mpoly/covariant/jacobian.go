package covariant

import (
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
)

// Gradient returns the first derivatives of a form of degree at least 1.
func (c *Calculus) Gradient(a Form) []Form {
	out := make([]Form, c.Space.N)
	for v := range out {
		out[v].Degree = a.Degree - 1
	}
	if a.Coefs != nil {
		for v, row := range c.unfold(a, a.Degree-1) {
			out[v].Coefs = c.times(row, row, c.inverseWeights(a.Degree-1))
		}
	}
	return out
}

// GradientAt returns the gradient of a form of degree at least 1 at x, taking x[0] as 1.
func (c *Calculus) GradientAt(a Form, x []uint64) []uint64 {
	out := make([]uint64, c.Space.N)
	if a.Coefs == nil {
		return out
	}
	monomials := make([]uint64, c.Space.Size(a.Degree-1))
	monomials[0] = c.F.One
	for i := range c.Space.Size(a.Degree - 2) {
		for v, at := range c.Space.Up(i)[1:] {
			monomials[at] = c.F.Mul(monomials[i], x[v+1])
		}
	}
	c.times(monomials, monomials, c.inverseWeights(a.Degree-1))
	for v, row := range c.unfold(a, a.Degree-1) {
		out[v] = c.F.Dot(row, monomials)
	}
	return out
}

// Jacobian returns the determinant of the gradients of N forms. A reflection
// changes its sign, so it commutes only with rotations.
//
// The last gradients are first multiplied by the Hessians of the further forms, one each. Such a
// product turns with the polynomial just as a gradient does. But gradients are all normal to the
// orbits of a continuous symmetry, so that their determinant vanishes, and the products need not be.
func (c *Calculus) Jacobian(forms []Form, further ...Form) Form {
	if len(further) == 0 && !slices.ContainsFunc(forms, func(a Form) bool { return a.Degree != 1 }) {
		m := modular.NewMatrix(len(forms), len(forms))
		for i, a := range forms {
			copy(m[i], a.Coefs)
		}
		return Form{0, []uint64{c.F.Det(c.ctx, m)}}
	}
	// minors[S] is the minor of the first |S| gradients in the columns S.
	gradients := make([][]Form, len(forms))
	for i, a := range forms {
		gradients[i] = c.Gradient(a)
	}
	for i, h := range further {
		last := len(forms) - len(further) + i
		for v, derivative := range c.Gradient(h) {
			gradients[last][v] = c.Contract(derivative, forms[last], 1)
		}
	}
	minors := make([]Form, 1<<len(forms))
	minors[0] = Form{0, []uint64{c.F.One}}
	for set := 1; set < len(minors); set++ {
		row, sign := gradients[bits.OnesCount(uint(set))-1], c.F.One
		for v := len(forms) - 1; v >= 0; v-- {
			if set>>v&1 == 1 {
				term := c.Contract(minors[set^1<<v], row[v], 0)
				minors[set].Degree = term.Degree
				minors[set], sign = c.AddScaled(minors[set], sign, term), c.F.Sub(0, sign)
			}
		}
	}
	return minors[len(minors)-1]
}

// HessianAt returns the Hessian of a form of degree at least 2 at x, taking x[0] as 1.
func (c *Calculus) HessianAt(a Form, x []uint64) (m modular.Matrix) {
	for _, derivative := range c.Gradient(a) {
		m = append(m, c.GradientAt(derivative, x))
	}
	return m
}
