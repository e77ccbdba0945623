package invariant

import (
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
)

// hessianDegrees lists the degree of a form, and that of one whose Hessian multiplies its
// gradient. They are in the order of the degree of the product.
var hessianDegrees = []struct{ form, hessian int }{
	{1, 3}, {2, 2}, {1, 4}, {2, 3}, {3, 2}, {2, 4}, {3, 3}, {3, 4}, {4, 4},
}

// A determinant gathers the columns of a Jacobian: covariant vectors that are independent at a random point.
type determinant struct {
	*generator
	point    []uint64
	echelon  modular.Matrix // spans the columns at that point, for f
	forms    []int          // whose gradients are the columns
	hessians []int          // of the forms whose Hessians multiply the last of those
}

// jacobian adds a determinant of gradients, which tells mirror images apart. It takes the
// forms of lowest degree whose gradients are independent at a random point. With a continuous
// symmetry there are too few, and it makes up the rest by Hessians times gradients.
func (g *generator) jacobian() {
	d := &determinant{generator: g, point: make([]uint64, g.space().N)}
	for i := range d.point {
		d.point[i] = g.random.Uint64N(g.Field.P)
	}
	for k := 1; k < len(g.members); k++ {
		d.addGradients(k)
	}
	for _, degrees := range hessianDegrees {
		d.addProducts(degrees.form, degrees.hessian)
	}

	const worth = 64 // other steps, since none of those can tell a mirror image
	if len(d.hessians) == 0 {
		g.try(covariant.Jacobian, d.forms, worth*g.maxWork)
		return
	}
	g.try(covariant.Jacobian, slices.Concat(d.forms, d.hessians), worth*g.maxWork, len(d.hessians))
}

// addGradients adds those of random forms of degree k, until one is dependent. All further ones would be too.
func (d *determinant) addGradients(k int) {
	for {
		if !d.payForDraw(k) {
			return
		}
		form := d.generic(k)
		if !d.extend(d.gradient(form)) {
			return
		}
		d.forms = append(d.forms, form)
	}
}

// addProducts is addGradients, with each gradient multiplied by the Hessian of a random form.
func (d *determinant) addProducts(formDegree, hessianDegree int) {
	for {
		if !d.payForDraw(formDegree) {
			return
		}
		if !d.payForDraw(hessianDegree) {
			return
		}
		form := d.generic(formDegree)
		other := d.generic(hessianDegree)
		hessian := d.calculus[0].HessianAt(d.Results[0][other], d.point)
		if !d.extend(d.Field.Apply(hessian, d.gradient(form))) {
			return
		}
		d.forms = append(d.forms, form)
		d.hessians = append(d.hessians, other)
	}
}

// payForDraw spends the work of one more form of degree k. It reports false if no column is
// missing, if there is no such form, or if the budget is too small.
func (d *determinant) payForDraw(k int) bool {
	const perDerivative = 10 // of one term, at the point
	n := d.space().N
	if len(d.forms) == n || !d.has(k) {
		return false
	}
	return d.budget.Afford(perDerivative * float64(n) * float64(d.space().Size(k)))
}

func (d *determinant) gradient(form int) []uint64 {
	return d.calculus[0].GradientAt(d.Results[0][form], d.point)
}

// extend keeps a column, and reports true, if it is independent of the earlier ones.
func (d *determinant) extend(column []uint64) bool {
	rows := append(d.echelon, column)
	pivots, _ := d.Field.Echelon(d.ctx, rows)
	d.echelon = rows[:len(pivots)]
	return len(pivots) == len(rows)
}
