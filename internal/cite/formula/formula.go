// Package formula holds covariants as a textbook would write them: each is one operation on
// earlier ones, with no sums and no weights.
//
// Every operation commutes with rotations, and all but the determinants with reflections. So if
// f(Rx) = g(x), a formula of degree 0 has the same value on f and g.
package formula

import "slices"

// An Op is an operation. Its operands are written p, q, ..., and its count k.
type Op int

// The operations. A quadratic form is xᵀAx for a symmetric matrix A, and a linear one is vᵀx.
const (
	OpPart      Op = iota // the part of one degree of member k of the polynomial
	OpRadius              // x·x/2, whose gradient is x
	OpLaplacian           // Δᵏp
	OpContract            // the sum of ∂_I p · ∂_I q over all sequences I of k variables
	OpInner               // Bombieri's product of p and q
	OpTrace               // tr Aᵏ
	OpMoment              // vᵀAᵏv, for a quadratic p and a linear q
	OpKrylov              // det(v, Av, ..., Aᵏ⁻¹v) in k variables, for a quadratic p and a linear q
	OpPfaffian            // Pf(AB - BA), for the matrices A of p and B of q
	OpJacobian            // see [Jacobian]
)

// A Formula gives a form for each polynomial. It is never changed.
type Formula struct {
	Op    Op
	Of    []*Formula
	Count int

	Degree int // in the variables
	// If f(x) is replaced by f(sx)/c, each coefficient of the form is multiplied by s^Weight/c^Order.
	Order, Weight int
	// Oriented says that a reflection changes the sign.
	Oriented bool
	// Length counts the symbols, roughly. It ranks formulas of one order.
	Length int
}

// Part returns the part of a degree of a member.
func Part(member, degree int) *Formula {
	return &Formula{Op: OpPart, Count: member, Degree: degree, Order: 1, Weight: degree, Length: 1}
}

// Radius returns x·x/2.
func Radius() *Formula { return &Formula{Op: OpRadius, Degree: 2, Length: 1} }

// newFormula returns an operation that is linear in each operand.
func newFormula(op Op, count, degree int, of ...*Formula) *Formula {
	f := &Formula{Op: op, Of: of, Count: count, Degree: degree, Length: 1}
	for i, operand := range of {
		f.grow(operand, 1)
		if isRepeated := slices.Contains(of[:i], operand); !isRepeated {
			f.Length += operand.Length
		}
	}
	return f
}

// grow accounts for further factors of an operand.
func (f *Formula) grow(operand *Formula, times int) *Formula {
	f.Order += times * operand.Order
	f.Weight += times * operand.Weight
	if operand.Oriented && times%2 == 1 {
		f.Oriented = !f.Oriented
	}
	return f
}

// mirrored accounts for a determinant.
func (f *Formula) mirrored() *Formula {
	f.Oriented = !f.Oriented
	return f
}

// Laplacian returns Δp, for p of degree at least 2.
func Laplacian(p *Formula) *Formula {
	if p.Op == OpLaplacian {
		return newFormula(OpLaplacian, p.Count+1, p.Degree-2, p.Of[0])
	}
	return newFormula(OpLaplacian, 1, p.Degree-2, p)
}

// Contract returns the contraction of k derivatives, for k at most the degree of each form.
func Contract(p, q *Formula, k int) *Formula {
	return newFormula(OpContract, k, p.Degree+q.Degree-2*k, p, q)
}

// Inner returns Bombieri's product of forms of one degree.
func Inner(p, q *Formula) *Formula { return newFormula(OpInner, 0, 0, p, q) }

// Trace returns tr Aᵏ, for k ≥ 2.
func Trace(quadratic *Formula, k int) *Formula {
	return newFormula(OpTrace, k, 0, quadratic).grow(quadratic, k-1)
}

// Moment returns vᵀAᵏv, for k ≥ 1.
func Moment(quadratic, linear *Formula, k int) *Formula {
	return newFormula(OpMoment, k, 0, quadratic, linear).grow(quadratic, k-1).grow(linear, 1)
}

// Krylov returns det(v, Av, ..., Aⁿ⁻¹v), in n ≥ 2 variables.
func Krylov(quadratic, linear *Formula, n int) *Formula {
	f := newFormula(OpKrylov, n, 0, quadratic, linear)
	return f.grow(quadratic, n*(n-1)/2-1).grow(linear, n-1).mirrored()
}

// Pfaffian returns Pf(AB - BA), for an even number n of variables. Pf(RᵀMR) is det R · Pf M.
func Pfaffian(a, b *Formula, n int) *Formula {
	return newFormula(OpPfaffian, 0, 0, a, b).grow(a, n/2-1).grow(b, n/2-1).mirrored()
}

// Jacobian returns the determinant of the gradients of n forms. The last gradients are first
// multiplied by the Hessians of some further forms, one each.
func Jacobian(forms, further []*Formula) *Formula {
	degree := 0
	for _, p := range forms {
		degree += p.Degree - 1
	}
	for _, p := range further {
		degree += p.Degree - 2
	}
	return newFormula(OpJacobian, len(further), degree, slices.Concat(forms, further)...).mirrored()
}

// Columns returns the forms of a Jacobian's columns, and for each the form whose Hessian multiplies it, or nil.
func (f *Formula) Columns() (forms, further []*Formula) {
	n := len(f.Of) - f.Count
	return f.Of[:n], append(make([]*Formula, n-f.Count), f.Of[n:]...)
}

// Steps lists the given formulas and all that they are made from: each once, and after its operands.
func Steps(formulas ...*Formula) (steps []*Formula) {
	seen := map[*Formula]bool{}
	var visit func(f *Formula)
	visit = func(f *Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		for _, operand := range f.Of {
			visit(operand)
		}
		steps = append(steps, f)
	}
	for _, f := range formulas {
		visit(f)
	}
	return steps
}

// Compare ranks formulas by their order, and then by their length.
func Compare(a, b *Formula) int {
	if a.Order != b.Order {
		return a.Order - b.Order
	}
	return a.Length - b.Length
}
