package cite

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/spectral"
)

// A coefficient is one of the canonical forms, with its enclosures for f and for g.
type coefficient struct {
	member     int
	powers     []sparse.Power
	enclosures [2]enclosure
}

// signflip names the coefficients of the canonical forms that show a proof's obstacle.
func signflip(ctx context.Context, of proof.Signflip, p *proof.Pair) evidence {
	matrices, _ := proof.Matrices(ctx, p, of.Recipe) // the proof has passed its check
	forms := proof.NewAxes(ctx, matrices, spectral.Fastest).Canonical(ctx, p, of.Precision)
	all := coefficients(ctx, p, forms)
	if i := slices.IndexFunc(all, coefficient.differsInSize); i >= 0 {
		return func(w *writer) []string { return w.sizes(all[i]) }
	}
	if loop := contradiction(all, p.N(), p.Proper, forms.Mirrored); loop != nil {
		return func(w *writer) []string { return w.signs(*loop, forms.Mirrored) }
	}
	return saying() // the check stopped at a lower precision, whose enclosures happened to be narrower
}

func coefficients(ctx context.Context, p *proof.Pair, c proof.Canonical) (all []coefficient) {
	space, lists := p.Dense(ctx)
	for i, form := range lists[0] {
		for j := range form.Coefs.Cols() {
			task.Check(ctx)
			own := coefficient{member: form.Member, powers: space.Powers(nil, form.Degree, j)}
			for side, parts := range c.Forms {
				value, tolerance := &parts[i].Coefs[j], &parts[i].Tolerance[j]
				lo, hi := new(big.Int).Sub(value, tolerance), new(big.Int).Add(value, tolerance)
				own.enclosures[side] = enclosure{lo, hi, parts[i].Scale}
			}
			all = append(all, own)
		}
	}
	return all
}

// sign returns that of every number in the enclosure, or else 0.
func (e enclosure) sign() int {
	if e.lo.Sign() != e.hi.Sign() {
		return 0
	}
	return e.lo.Sign()
}

// abs encloses the absolute values.
func (e enclosure) abs() enclosure {
	lo, hi := new(big.Int).Abs(e.lo), new(big.Int).Abs(e.hi)
	if lo.Cmp(hi) > 0 {
		lo, hi = hi, lo
	}
	if e.sign() == 0 {
		lo.SetInt64(0)
	}
	return enclosure{lo, hi, e.scale}
}

// sizes returns the enclosures of the absolute values, and which is the lower.
func (c coefficient) sizes() (sizes [2]enclosure, lower int) {
	sizes = [2]enclosure{c.enclosures[0].abs(), c.enclosures[1].abs()}
	if sizes[0].lo.Cmp(sizes[1].lo) > 0 {
		lower = 1
	}
	return sizes, lower
}

func (c coefficient) differsInSize() bool {
	sizes, lower := c.sizes()
	return sizes[lower].hi.Cmp(sizes[1-lower].lo) < 0
}

// A loop is some coefficients whose product no allowed change of the axes' signs affects, and which has
// opposite signs for f and g. Their monomials multiply to a square or, if it is odd, to one times every variable.
type loop struct {
	coefficients []coefficient
	isOdd        bool
}

// contradiction finds a loop by Gaussian elimination over GF(2), or returns nil.
func contradiction(all []coefficient, n int, proper, mirrored bool) *loop {
	// An equation has a bit for each variable, bit n for a change of sign, and then a bit for each source of it.
	var sources []coefficient
	rows := make([]*big.Int, n) // by their lowest bit
	contradicts := func(variables []int, changesSign bool) (used []coefficient, isFalse, isNew bool) {
		row := new(big.Int).SetBit(new(big.Int), n+1+len(sources), 1)
		for _, v := range variables {
			row.SetBit(row, v, 1)
		}
		if changesSign {
			row.SetBit(row, n, 1)
		}
		low := int(row.TrailingZeroBits())
		for ; low < n && rows[low] != nil; low = int(row.TrailingZeroBits()) {
			row.Xor(row, rows[low])
		}
		if low < n {
			rows[low] = row
		}
		for i, source := range sources {
			if row.Bit(n+1+i) == 1 {
				used = append(used, source)
			}
		}
		return used, low == n, low < n
	}

	for _, c := range all {
		product := c.enclosures[0].sign() * c.enclosures[1].sign()
		if product == 0 {
			continue
		}
		used, isFalse, isNew := contradicts(canonical.Odd(nil, c.powers), product < 0)
		if isFalse {
			return &loop{coefficients: append(used, c)}
		}
		if isNew {
			sources = append(sources, c)
		}
	}
	every := make([]int, n)
	for v := range every {
		every[v] = v
	}
	if used, isFalse, _ := contradicts(every, mirrored); isFalse && proper {
		return &loop{used, true}
	}
	return nil
}

// term writes the monomial of a coefficient. Variable i stands for the i-th axis.
func (w *writer) term(c coefficient) string {
	return w.math(w.monomial(sparse.NewMonomial(w.members()[c.member].Powers(slices.Clone(c.powers)))))
}

const alongAxes = "With the variables along the axes, from the largest eigenvalue down, "

// sizes words a coefficient whose absolute values differ, with enough digits to show that if they are not too many.
func (w *writer) sizes(c coefficient) []string {
	const mostDigits = 48
	sizes, lower := c.sizes()
	var exponent int
	areApart := false
	for digits := shownDigits; digits <= mostDigits && !areApart; digits += shownDigits {
		exponent = sizes[1-lower].exponent(digits)
		_, top := sizes[lower].outward(exponent)
		bottom, _ := sizes[1-lower].outward(exponent)
		areApart = top.Cmp(bottom) < 0
	}
	if !areApart {
		exponent = sizes[1-lower].exponent(shownDigits)
	}
	text := alongAxes + "the absolute value of the coefficient of " + w.term(c) + " is in"
	text = w.set(text, w.interval(sizes[0], exponent), "")
	text = w.set(text+" for "+w.math("f")+" and in", w.interval(sizes[1], exponent), "") + " for " + w.math("g") + "."
	if areApart {
		return []string{text}
	}
	ofF, ofG := sizes[0], sizes[1] // which have one scale
	gap := enclosure{new(big.Int).Sub(ofF.lo, ofG.hi), new(big.Int).Sub(ofF.hi, ofG.lo), ofF.scale}
	return []string{text, w.set("The first minus the second is in", w.interval(gap, gap.exponent(shownDigits)), ".")}
}

// signs words a loop.
func (w *writer) signs(l loop, mirrored bool) []string {
	var sentences []string
	lead := alongAxes + "the coefficient"
	for _, c := range l.coefficients {
		var texts [2]string
		for side, e := range c.enclosures {
			texts[side] = w.math(w.interval(e, e.exponent(shownDigits)))
		}
		sentences = append(sentences, fmt.Sprintf("%s of %s is in %s for %s and in %s for %s.",
			lead, w.term(c), texts[0], w.math("f"), texts[1], w.math("g")))
		lead = "That"
	}
	product := plural.Choose(len(l.coefficients), "this coefficient", "their product")
	conclusion := "Negating an axis keeps %s, which has opposite signs for %s and %s."
	const negated = "Negating an axis negates %s. "
	switch {
	case l.isOdd && mirrored:
		conclusion = negated + "It has the same sign for %s and %s, whose axes have opposite orientations."
	case l.isOdd:
		conclusion = negated + "It has opposite signs for %s and %s, whose axes have one orientation."
	}
	return append(sentences, fmt.Sprintf(conclusion, product, w.math("f"), w.math("g")))
}
