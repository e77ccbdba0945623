package simplest

import (
	"context"
	"maps"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A result is a formula with its values on f and on g.
type result[F formula.Form] struct {
	*formula.Formula
	values [2]F
	// level is the order. But a determinant, whose order is high, counts as the level at which it was made.
	level    int
	gradient []uint64 // for f, at the search's point; nil until it is needed
}

// A pool holds the results that are linearly independent on f.
type pool[F formula.Form] struct {
	levels map[int][]*result[F]
	spans  map[kind]span[F]
	// columns are those of the last Jacobian.
	columns []column[F]
	// gradients is how many were independent when columns were last sought.
	gradients int
}

// A kind says which results may be combined linearly.
type kind struct {
	degree   int
	oriented bool
}

// A span has the results of one kind, and the factors L·D·Lᵀ of the matrix of their products on f.
type span[F formula.Form] struct {
	members       []*result[F]
	lower         [][]uint64 // the rows of L, up to its diagonal of ones
	inversePivots []uint64   // the diagonal of 1/D
}

func newPool[F formula.Form]() *pool[F] {
	return &pool[F]{levels: map[int][]*result[F]{}, spans: map[kind]span[F]{}}
}

// clone returns a pool that can grow without changing p.
func (p *pool[F]) clone() *pool[F] {
	return &pool[F]{levels: maps.Clone(p.levels), spans: maps.Clone(p.spans)}
}

// highest returns the highest level that has a result.
func (p *pool[F]) highest() (level int) {
	for own := range p.levels {
		level = max(level, own)
	}
	return level
}

// plain returns the results of a degree that a reflection keeps, simplest first.
func (p *pool[F]) plain(degree int) []*result[F] { return p.spans[kind{degree, false}].members }

// extended returns the span with a further result, given its products with the members and then with
// itself. It reports false if the result is dependent, which for a definite product leaves the pivot 0.
func (s span[F]) extended(field *modular.Field, r *result[F], products []uint64) (span[F], bool) {
	count := len(s.members)
	solved, row := make([]uint64, count), make([]uint64, count)
	for j := range count {
		solved[j] = field.Sub(products[j], field.Dot(s.lower[j], solved[:j]))
		row[j] = field.Mul(solved[j], s.inversePivots[j])
	}
	pivot := field.Sub(products[count], field.Dot(row, solved))
	if pivot == 0 {
		return s, false
	}
	// The lists are copied, since a clone of the pool may share them.
	return span[F]{
		members:       append(slices.Clip(s.members), r),
		lower:         append(slices.Clip(s.lower), row),
		inversePivots: append(slices.Clip(s.inversePivots), field.Inv(pivot)),
	}, true
}

// consider evaluates a formula, notes the invariants that it gives, and keeps it and its Laplacians if they are new.
func (s *search[F]) consider(p *pool[F], f *formula.Formula, level int, operands ...*result[F]) {
	r := &result[F]{Formula: f, level: level}
	for step := f; ; {
		isNotZero, isNew := s.keep(p, r, step, operands)
		// The Laplacians of a dependent result add nothing. But those of a part may be the simplest to differ.
		if goesOn := isNew || isNotZero && level == 1; !goesOn || r.Degree < 2 {
			return
		}
		// The formula of Δᵏp has the operand p, but the step from Δᵏ⁻¹p is shorter.
		step, operands = formula.Laplacian(formula.Part(0, r.Degree)), []*result[F]{r}
		r = &result[F]{Formula: formula.Laplacian(r.Formula), level: level}
	}
}

// keep sets the values of a result by a step on some operands. It reports whether they are forms
// that are not both zero, and whether the result has joined the pool.
func (s *search[F]) keep(p *pool[F], r *result[F], step *formula.Formula, of []*result[F]) (isNotZero, isNew bool) {
	s.try(func(ctx context.Context) {
		r.values = s.apply(ctx, step, of)
		if r.Degree == 0 {
			onF, onG := s.sides[0].residue(ctx, r.values[0]), s.sides[1].residue(ctx, r.values[1])
			s.tally.note(r.Formula, [2]uint64{onF, onG})
			return
		}
		if isNotZero = !r.values[0].IsZero() || !r.values[1].IsZero(); !isNotZero {
			return
		}
		own := kind{r.Degree, r.Oriented}
		s.noteProducts(ctx, r, p.spans[kind{r.Degree, !r.Oriented}].members)
		products := s.noteProducts(ctx, r, append(slices.Clip(p.spans[own].members), r))
		limit.Charge(ctx, float64(len(products)*len(products)), 0)
		p.spans[own], isNew = p.spans[own].extended(s.field, r, products)
	})
	if isNew {
		p.levels[r.level] = append(slices.Clip(p.levels[r.level]), r)
		if r.level > 1 {
			s.matrixDeterminants(p, r)
		}
	}
	return isNotZero, isNew
}

// apply runs a step on both sides.
func (s *search[F]) apply(ctx context.Context, step *formula.Formula, operands []*result[F]) (values [2]F) {
	cost := float64(s.n) * limit.Binomial(s.n+step.Degree, step.Degree) // only to tell if a second core repays
	if step.Op == formula.OpContract {
		cost = s.products(step.Of[0].Degree, step.Of[1].Degree, step.Count)
	}
	task.Each(ctx, len(s.sides), cost, func(i int) {
		of := make([]F, len(operands))
		for j, operand := range operands {
			of[j] = operand.values[i]
		}
		values[i] = formula.Apply(ctx, s.sides[i], s.n, step, of)
	})
	return values
}

// noteProducts notes those of a result with others of its degree, and returns them for f.
func (s *search[F]) noteProducts(ctx context.Context, r *result[F], others []*result[F]) (onF []uint64) {
	const workPerNote = 300
	limit.Charge(ctx, workPerNote*float64(len(others)), 0)
	for _, other := range others {
		var residues [2]uint64
		for i, side := range s.sides {
			residues[i] = side.product(ctx, r.values[i], other.values[i])
		}
		s.tally.note(formula.Inner(r.Formula, other.Formula), residues)
		onF = append(onF, residues[0])
	}
	return onF
}
