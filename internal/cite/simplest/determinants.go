package simplest

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// This file has the invariants that tell mirror images apart.

// matrixDeterminants tries those that a linear or quadratic result gives with the simpler ones of the pool.
func (s *search[F]) matrixDeterminants(p *pool[F], r *result[F]) {
	if !s.proper || s.n < 2 {
		return
	}
	vectors, matrices := simplestOf(p, 1), simplestOf(p, 2)
	if slices.Contains(vectors, r) {
		for _, a := range matrices {
			s.consider(p, formula.Krylov(a.Formula, r.Formula, s.n), r.level, a, r)
		}
	}
	i := slices.Index(matrices, r)
	if i < 0 {
		return
	}
	for _, v := range vectors {
		if r.level > 1 { // the first level is tried when it is whole, so its vectors have met r
			s.consider(p, formula.Krylov(r.Formula, v.Formula, s.n), r.level, r, v)
		}
	}
	// An even polynomial has no linear covariant. In an odd dimension it needs none, since -I keeps it.
	if s.n%2 == 0 {
		for _, a := range matrices[:i] {
			s.consider(p, formula.Pfaffian(a.Formula, r.Formula, s.n), r.level, a, r)
		}
	}
}

// A column is the gradient of a form, times the Hessian of a further one unless that is nil.
type column[F formula.Form] struct{ form, further *result[F] }

// jacobian adds the determinant of the columns of lowest degree that are independent at a point, if they are new.
func (s *search[F]) jacobian(p *pool[F], level int) {
	if !s.proper || s.n == 0 || s.n > maxSteps {
		return
	}
	var columns []column[F]
	s.try(func(ctx context.Context) { columns = s.independentColumns(ctx, p) })
	if len(columns) < s.n || slices.Equal(columns, p.columns) {
		return
	}
	p.columns = columns
	var forms, further []*formula.Formula
	var operands, furtherOperands []*result[F]
	for _, c := range columns {
		forms, operands = append(forms, c.form.Formula), append(operands, c.form)
		if c.further != nil {
			further, furtherOperands = append(further, c.further.Formula), append(furtherOperands, c.further)
		}
	}
	s.consider(p, formula.Jacobian(forms, further), level, slices.Concat(operands, furtherOperands)...)
}

// independentColumns takes gradients first. Those are all normal to the orbits of a continuous
// symmetry, and then Hessians times gradients make up the rest.
func (s *search[F]) independentColumns(ctx context.Context, p *pool[F]) (columns []column[F]) {
	var echelon modular.Matrix
	add := func(c column[F], value []uint64) (isComplete bool) {
		limit.Charge(ctx, 2*float64(s.n*s.n*s.n), 0)
		rows := append(echelon, slices.Clone(value))
		pivots, _ := s.field.Echelon(ctx, rows)
		if echelon = rows[:len(pivots)]; len(pivots) == len(rows) {
			columns = append(columns, c)
		}
		return len(columns) == s.n
	}

	point := s.point()
	for _, r := range s.byDegree(ctx, p) {
		if r.gradient == nil {
			r.gradient = s.sides[0].gradientAt(ctx, r.values[0], point)
		}
		if add(column[F]{form: r}, r.gradient) {
			return columns
		}
	}
	// While each level brings further gradients, the next may bring enough, and those make a shorter formula.
	before := p.gradients
	if p.gradients = len(columns); p.gradients > before {
		return nil
	}
	gradients := slices.Clone(columns)
	for _, h := range s.byDegree(ctx, p) {
		if h.Degree < 2 {
			continue
		}
		var hessian modular.Matrix
		for _, derivative := range s.sides[0].Gradient(ctx, h.values[0]) {
			hessian = append(hessian, s.sides[0].gradientAt(ctx, derivative, point))
		}
		for _, c := range gradients { // they span all the other gradients
			if add(column[F]{c.form, h}, s.field.Apply(hessian, c.form.gradient)) {
				return columns
			}
		}
	}
	return columns
}

// point returns the same arbitrary point each time. It only chooses among formulas.
func (s *search[F]) point() []uint64 {
	random := rand.New(rand.NewPCG(1, 1))
	point := []uint64{s.field.One}
	for len(point) < s.n {
		point = append(point, random.Uint64N(s.field.P))
	}
	return point
}

// byDegree lists x·x/2 and the results that a reflection keeps, by their degree and then simplest first.
func (s *search[F]) byDegree(ctx context.Context, p *pool[F]) []*result[F] {
	if s.radius == nil {
		radius := formula.Radius()
		s.radius = &result[F]{Formula: radius, values: s.apply(ctx, radius, nil)}
	}
	list := []*result[F]{s.radius}
	for level := 1; level <= p.highest(); level++ {
		for _, r := range p.levels[level] {
			if !r.Oriented {
				list = append(list, r)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b *result[F]) int {
		return cmp.Or(a.Degree-b.Degree, formula.Compare(a.Formula, b.Formula))
	})
	return list
}
