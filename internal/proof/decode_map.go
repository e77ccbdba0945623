package proof

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// claimedMap reads a record of kind matrix or polar.
func (d *Decoder) claimedMap(r Record) (m *claimedMap, err error) {
	m = &claimedMap{isPolar: r.Kind == "polar"}
	if m.field, err = d.field(r); err != nil {
		return nil, err
	}
	isIrrational := m.field != nil || d.Reader.Field() != nil
	if isIrrational {
		m.texts = new(d.texts)
	}
	n := len(r.Entries)
	hasNoNumbers := n == 0 && !r.hasMotion() // a factor may need a field, even between constants
	if hasNoNumbers && m.field != nil {
		return nil, errors.New("a matrix with no entries has no field")
	}
	if m.entries, err = d.table("entry", r.Entries, n, m.field); err != nil {
		return nil, err
	}
	if r.hasMotion() {
		m.motion, err = d.motion(r, m.field)
	}
	return m, err
}

// motion reads the numbers besides R. Those that are left out change nothing.
func (d *Decoder) motion(r Record, field *numfield.Claim) (*claimedMotion, error) {
	row := func(name string, texts []string) (table, error) {
		if texts == nil {
			texts = slices.Repeat([]string{"0"}, len(r.Entries))
		}
		return d.table(name, [][]string{texts}, len(texts), field)
	}
	translation, errTranslation := row("translation", r.Translation)
	origin, errOrigin := row("origin", r.Origin)
	scale, errScale := row("scale", []string{cmp.Or(r.Scale, "1")})
	factor, errFactor := row("factor", []string{cmp.Or(r.Factor, "1")})
	return &claimedMotion{translation, origin, scale, factor}, cmp.Or(errTranslation, errOrigin, errScale, errFactor)
}

// field returns what a record claims of its field, or nil if it has none.
func (d *Decoder) field(r Record) (claim *numfield.Claim, err error) {
	hasNone := r.Minpoly == "" && r.Interval == nil && r.Constants == nil
	if hasNone {
		return nil, nil
	}
	key := fmt.Sprintf("%q %q %q", r.Minpoly, r.Interval, r.Constants)
	if d.fields[key] == nil {
		d.fields[key], err = d.newField(r)
	}
	return d.fields[key], err
}

// newField reads the claim of a field that no earlier record has made.
func (d *Decoder) newField(r Record) (*numfield.Claim, error) {
	if r.Minpoly == "" || len(r.Interval) != 2 {
		return nil, errors.New("a field needs a minpoly and an interval with two ends")
	}
	minpoly, err := d.formula(r.Minpoly)
	if err != nil {
		return nil, fmt.Errorf("the minpoly: %w", err)
	}
	if minpoly.Num.Degree() < 2 {
		return nil, errors.New("the minpoly must have degree at least 2; a rational R has none")
	}
	var ends [2]*big.Rat
	for i, text := range r.Interval {
		task.Require(limit.Check("number", float64(len(text)), d.Limits.Number))
		const bitsPerDigit = 4 // rounded up
		size := bitsPerDigit * len(text)
		d.Reader.Spend(integer.GCDCost(size, size), 0) // of bringing the fraction to lowest terms
		if ends[i], err = integer.Parse(text); err != nil {
			return nil, fmt.Errorf("the interval: %w", err)
		}
	}
	height := integer.MaxBits(minpoly.Num)
	d.Reader.Spend(integer.GCDCost(height, height), 0) // of making it primitive
	// The base is the field of all the texts, with any constant that f and g do not use.
	claim := &numfield.Claim{Minpoly: minpoly.Num.Primitive(), Lo: ends[0], Hi: ends[1], Base: d.Reader.Field()}
	for _, c := range r.Constants {
		text, value := c[0], c[1] // readConstants has seen that there are these two
		inT, err := d.formula(value)
		if err != nil {
			return nil, fmt.Errorf("the value of the constant %.40q: %w", text, err)
		}
		claim.Constants = append(claim.Constants, numfield.ClaimedConstant{Value: d.constants[text], InT: inT})
	}
	return claim, nil
}

// table reads rows of polynomials in t.
func (d *Decoder) table(name string, rows [][]string, cols int, field *numfield.Claim) (table, error) {
	t := table{rows: len(rows), cols: cols}
	for i, row := range rows {
		if len(row) != cols {
			return t, fmt.Errorf("row %d has %s, and needs %d", i+1, countOfEntries(len(row)), cols)
		}
		for j, text := range row {
			formula, err := d.formula(text)
			if field == nil && formula.Num.Degree() > 0 {
				err = errors.New("it has t in it, but there is no minpoly")
			}
			if err != nil {
				return t, fmt.Errorf("the %s in row %d, column %d: %w", name, i+1, j+1, err)
			}
			t.formulas = append(t.formulas, formula)
		}
	}
	return t, nil
}

// countOfEntries returns "1 entry" or "2 entries".
func countOfEntries(n int) string {
	return fmt.Sprintf("%d %s", n, plural.Choose(n, "entry", "entries"))
}

// formula reads a polynomial in t with rational coefficients.
func (d *Decoder) formula(text string) (numfield.Formula, error) {
	if text == "0" {
		return numfield.Formula{}, nil // most entries of a large matrix
	}
	p, err := d.Reader.Poly(text, []string{"t"})
	if err != nil {
		return numfield.Formula{}, err
	}
	if !p.IsRational() {
		return numfield.Formula{}, errors.New("its coefficients are not rational")
	}
	coefs := slices.Repeat([]*big.Rat{new(big.Rat)}, p.Degree()+1)
	for _, t := range p.Terms() {
		coefs[t.Degree] = t.Coef
	}
	d.Reader.Spend(float64(len(coefs)), 0)
	num, den := zmat.Common(d.Reader.Account(), coefs)
	task.Require(limit.Check("number", float64(den.BitLen()), d.Limits.Number))
	return numfield.Formula{Num: num, Den: den}, nil
}
