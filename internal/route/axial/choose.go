package axial

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

var errNoMap = errors.New("no turn about the axis matches the terms of f and g")

// A member is one map of a family.
type member struct {
	family      *family
	index       int
	leastDegree int // of its field, as far as is known
}

// best returns the map of some families that has the smallest field, then determinant 1, then the largest trace.
func (m *Maps) best(families []*family) (numfield.Matrix, error) {
	var members []*member
	var rough [][]float64
	for _, f := range families {
		rough = append(rough, m.rough(f)...)
		for j := range f.size() {
			members = append(members, &member{f, j, m.frame.field.Degree()})
		}
	}
	if members == nil {
		return numfield.Matrix{}, errNoMap
	}
	ranking := recognize.Rank(m.frame.inverse.Rows(), rough)
	// A member is tried only at the least degree that any may still have. A failure tells its own degree.
	for {
		byDegree := func(i, j int) int { return members[i].leastDegree - members[j].leastDegree }
		next := members[slices.MinFunc(ranking, byDegree)]
		if next.leastDegree > m.maxDegree {
			return numfield.Matrix{}, recognize.TooLarge(next.leastDegree)
		}
		r, err := m.matrix(next.family, next.index, next.leastDegree)
		tooHigh, isDegreeError := errors.AsType[*numfield.DegreeError](err)
		if !isDegreeError {
			return r, err
		}
		next.leastDegree = max(tooHigh.Degree, next.leastDegree+1)
	}
}

// rough returns each member of a family in float64, by rows.
func (m *Maps) rough(f *family) (members [][]float64) {
	const prec = 64 // more than a float64 holds
	entries := func(x numfield.Matrix) []float64 { return x.Fixed(m.ctx, prec).Floats(-prec) }
	along := entries(m.frame.along(m.ctx, f.kind))
	ofCosine := entries(m.frame.across(m.ctx, f.kind, one()))
	// The part for δ is √Δ times that for i, which has the same length as the part for 1.
	ofSine := m.frame.across(m.ctx, f.kind, number{b: numfield.Int(1)}).Floats(m.ctx)
	floats.Scale(floats.Norm(ofCosine, 2)/floats.Norm(ofSine, 2), ofSine)
	for j := range f.size() {
		angle := f.angle(m.ctx, j, prec)
		sine, cosine := math.Sincos(integer.Float(angle.Lo, -angle.Prec))
		r := slices.Clone(along)
		floats.AddScaled(r, cosine, ofCosine)
		floats.AddScaled(r, sine, ofSine)
		members = append(members, r)
	}
	return members
}

// matrix returns one member of a family exactly, or a [numfield.DegreeError].
func (m *Maps) matrix(f *family, j, maxDegree int) (numfield.Matrix, error) {
	u, err := f.exact(m.ctx, j, maxDegree)
	if err != nil {
		return numfield.Matrix{}, err
	}
	r := m.frame.along(m.ctx, f.kind)
	for _, s := range u {
		r = r.Add(m.frame.across(m.ctx, f.kind, s.coef).Scale(m.ctx, s.factor))
	}
	return r, nil
}

// Order returns the number of maps, or 0 if there are none or infinitely many.
func (m *Maps) Order() int {
	if m.families == nil {
		return 0
	}
	return len(m.families) * m.families[0].order
}

// Generators returns those of the finite group of a polynomial against itself. With a [recognize.TooLarge]
// it returns those that are within the limit.
//
// They are the least turn, a map that only flips the axis as it turns, and one that reverses the
// sense of turning. The entries of the first two depend on nothing but the axis, and so are short.
func (m *Maps) Generators() (generators []proof.Witness, err error) {
	var flipping, conjugating []*family
	for _, f := range m.families[1:] {
		if f.kind.conjugates {
			conjugating = append(conjugating, f)
		} else {
			flipping = append(flipping, f)
		}
	}
	add := func(r numfield.Matrix, failure error) {
		switch {
		case failure == nil:
			generators = append(generators, proof.Matrix{R: r})
		case !errors.Is(failure, errNoMap):
			err = recognize.AsTooLarge(failure)
		}
	}
	add(m.best(flipping))
	add(m.best(conjugating))
	others := generators
	if len(proof.List(m.ctx, m.frame.inverse.Rows(), others).Words) == m.Order() {
		return others, nil
	}
	generators = nil
	if turns := m.families[0]; turns.order > 1 {
		add(m.matrix(turns, 1, m.maxDegree))
	}
	return append(generators, others...), err
}
