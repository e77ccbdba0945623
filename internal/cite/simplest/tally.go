package simplest

import (
	"cmp"
	"context"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// maxSteps bounds those of a formula that counts as short. Stating that many takes a paragraph.
const maxSteps = 24

// A number is a formula of degree 0, with its residues on f and on g. They are not both 0.
type number struct {
	*formula.Formula
	residues [2]uint64
	scaling  formula.Scaling
	arrival  int // which settles ties
}

func compareNumbers(a, b number) int {
	return cmp.Or(formula.Compare(a.Formula, b.Formula), a.arrival-b.arrival)
}

// A tally keeps the numbers that could be the simplest to tell f from g.
//
// If there is a map, then for each number the quotient of its values on g and on f is its scaling.
// So of all the numbers with one scaling, only the simplest matters, and the simplest with another quotient.
type tally struct {
	field *modular.Field
	free  proof.Freedom
	exact exact.Pair

	byScaling map[formula.Scaling][]number // one or two, simplest first
	arrivals  int
	hasNews   bool // since the last call of difference
}

func newTally(field *modular.Field, free proof.Freedom, values exact.Pair) *tally {
	return &tally{field: field, free: free, exact: values, byScaling: map[formula.Scaling][]number{}}
}

// note takes the residues of a formula, which may both have been multiplied by any one factor.
func (t *tally) note(f *formula.Formula, residues [2]uint64) {
	if residues == [2]uint64{} {
		return
	}
	t.arrivals++
	n := number{f, residues, f.Scaling(t.free), t.arrivals}
	known := t.byScaling[n.scaling]
	hasSameQuotient := func(m number) bool {
		return t.field.Mul(n.residues[0], m.residues[1]) == t.field.Mul(n.residues[1], m.residues[0])
	}
	position, _ := slices.BinarySearchFunc(known, n, compareNumbers)
	const kept = 2
	if position == kept || slices.ContainsFunc(known[:position], hasSameQuotient) || len(formula.Steps(f)) > maxSteps {
		return
	}
	known = slices.Insert(slices.DeleteFunc(known, hasSameQuotient), position, n)
	t.byScaling[n.scaling] = known[:min(len(known), kept)]
	t.hasNews = true
}

// difference returns the simplest invariant that tells f from g, or nil. Its first factor has the highest order.
func (t *tally) difference(ctx context.Context) *formula.Invariant {
	t.hasNews = false
	var numbers []number
	for _, known := range t.byScaling {
		numbers = append(numbers, known...)
	}
	slices.SortFunc(numbers, compareNumbers)
	found := t.firstConflict(ctx, numbers)

	// Δᵏ of a part of degree 2k brings a factor near (2k)!, so a high power of it has a long value. A norm does not.
	isLong := func(factor formula.Factor) bool {
		const mostDerivatives = 24 // in all, which is a factor of up to 24 digits
		return factor.Op == formula.OpLaplacian && 2*factor.Count*abs(factor.Exponent) > mostDerivatives
	}
	if found == nil || len(found.Product) == 1 || !slices.ContainsFunc(found.Product, isLong) {
		return found
	}
	others := slices.DeleteFunc(numbers, func(n number) bool { return n.Op == formula.OpLaplacian || n.Order > 2 })
	return cmp.Or(t.firstConflict(ctx, others), found)
}

// firstConflict returns the invariant of the first number that no s and c reconcile with those before it, or nil.
func (t *tally) firstConflict(ctx context.Context, numbers []number) *formula.Invariant {
	// Some s > 0 and c ≠ 0 give all the numbers so far their quotients. The partners are enough of them to fix |c|
	// and s as far as all do, and a few more for the sake of short ratios. The first of odd order fixes c's sign.
	const spare = 6
	var partners []number
	var firstOdd *number
	for _, n := range numbers {
		const workPerNumber = 20_000
		limit.Charge(ctx, workPerNumber, 0)
		if n.scaling != (formula.Scaling{}) && (n.residues[0] == 0 || n.residues[1] == 0) {
			return formula.Alone(n.Formula, formula.OneIsZero)
		}
		with := partners
		if alike := t.byScaling[n.scaling][0]; alike != n {
			with = append(slices.Clip(partners), alike)
		}
		ratios := ratiosOf(n, with)
		if i := slices.IndexFunc(ratios, t.differs); i >= 0 {
			return &formula.Invariant{Product: ratios[i].product(), Test: formula.Unequal}
		}

		// A ratio that agrees, and has an odd power of n, shows that n has the sign that it should.
		hasRightSign := slices.ContainsFunc(ratios, func(r ratio) bool { return r[0].exponent%2 == 1 })
		signed := ratio{{n, 1}}
		switch {
		case !n.scaling.IsPositive() && firstOdd == nil:
			firstOdd, hasRightSign = &n, true
		case !n.scaling.IsPositive():
			signed = append(signed, power{*firstOdd, 1})
		}
		if !hasRightSign && t.changesSign(ctx, signed) {
			return &formula.Invariant{Product: signed.product(), Test: formula.OppositeSigns}
		}
		if len(partners) < spare || len(ratios) == 0 || !hasRightSign {
			partners = append(partners, n)
		}
	}
	return nil
}

// differs reports whether a ratio has different residues on f and on g.
func (t *tally) differs(r ratio) bool {
	// Each side's numerator is multiplied by the other's denominator.
	crossed := [2]uint64{t.field.One, t.field.One}
	for _, p := range r {
		for side, residue := range p.residues {
			to, exponent := side, p.exponent
			if exponent < 0 {
				to, exponent = 1-side, -exponent
			}
			crossed[to] = t.field.Mul(crossed[to], t.field.Pow(residue, uint64(exponent)))
		}
	}
	return crossed[0] != crossed[1]
}

// changesSign reports whether a product of first powers has opposite signs on f and on g.
func (t *tally) changesSign(ctx context.Context, r ratio) bool {
	sign := 1
	for _, p := range r {
		values := t.exact.Values(ctx, p.Formula)
		sign *= values[0].Sign(ctx) * values[1].Sign(ctx)
	}
	return sign < 0
}
