package proof

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/spot"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Decoder turns records into claims. It checks their form, and nothing that they say. It stops the task at a limit.
type Decoder struct {
	Reader *strict.Reader
	Limits limit.Set

	texts     Texts
	constants map[string]numfield.Element // by their texts
	fields    map[string]*numfield.Claim  // by their records, so that like ones are one
}

// NewDecoder returns a decoder for the records of one certificate.
func NewDecoder(reader *strict.Reader, limits limit.Set) *Decoder {
	return &Decoder{
		Reader: reader, Limits: limits,
		constants: map[string]numfield.Element{}, fields: map[string]*numfield.Claim{},
	}
}

// Texts are f and g as a certificate writes them, with their names.
type Texts = spot.Question

// ReadQuestion returns f and g, in their variables and then their parameters. It comes before any
// Decode. The records are those that may list constants, and a nil one is passed over.
func (d *Decoder) ReadQuestion(texts Texts, records ...*Record) (f, g *sparse.Poly, err error) {
	d.texts = texts
	names := slices.Concat(texts.Variables, texts.Parameters)
	task.Require(limit.Check("variables", float64(len(names)), d.Limits.Variables))
	if err := strict.CheckNames(names); err != nil {
		return nil, nil, err
	}
	// The constants come first, so that the field of f and g is built as the writer's was.
	for _, r := range records {
		if err := d.readConstants(cmp.Or(r, new(Record)), names); err != nil {
			return nil, nil, err
		}
	}
	if f, err = d.Reader.Poly(texts.F, names); err != nil {
		return nil, nil, fmt.Errorf("f: %w", err)
	}
	if g = f; texts.G != texts.F {
		g, err = d.Reader.Poly(texts.G, names)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("g: %w", err)
	}
	if !sparse.SamePi(f, g) {
		return nil, nil, errors.New("f and g have different powers of π")
	}
	return f, g, nil
}

func (d *Decoder) readConstants(r *Record, variables []string) error {
	for _, c := range r.Constants {
		if len(c) != 2 {
			return errors.New("a constant needs a text and a value")
		}
		if _, known := d.constants[c[0]]; known {
			continue
		}
		p, err := d.Reader.Poly(c[0], variables)
		if err != nil {
			return fmt.Errorf("a constant: %w", err)
		}
		if p.Degree() > 0 || p.Pi() != nil {
			return fmt.Errorf("the constant %.40q is not an algebraic number", c[0])
		}
		d.constants[c[0]] = p.Term("").Value()
	}
	return nil
}

// Decode returns the claim of a record.
func (d *Decoder) Decode(r Record) (*Claim, error) {
	if r.Kind == "matrix" || r.Kind == "polar" {
		m, err := d.claimedMap(r)
		return &Claim{record: r, ofMap: m}, err
	}
	refutation, err := decodeRefutation(r)
	return &Claim{record: r, plain: refutation}, err
}

func decodeRefutation(r Record) (Proof, error) {
	recipe, err := covariant.ParseRecipe(r.Recipe)
	if err != nil {
		return nil, err
	}
	var numbers words
	var proof Proof
	switch r.Kind {
	case "reduced":
		return decodeReduced(r)
	case "degree":
		proof = Degrees{Member: numbers.int("member", cmp.Or(r.Member, "0")), Degree: numbers.int("degree", r.Degree)}
	case "frame":
		proof = Frame{numbers.int("member", cmp.Or(r.Member, "0")), numbers.int("degree", r.Degree), numbers.int("precision", r.Precision)}
	case "axes":
		proof = Maxwell{numbers.int("precision", r.Precision)}
	case "gram":
		proof = Gram{numbers.read("prime", r.Prime, 64), numbers.int("count of Laplacians", r.Laplacians)}
	case "variances":
		proof = Variances{recipe}
	case "signflip":
		proof = Signflip{recipe, numbers.int("precision", r.Precision), canonical.Obstacle(r.Obstacle)}
	case "invariant":
		if len(r.Values) != 2 {
			return nil, errors.New("an invariant needs two values")
		}
		values := [2]uint64{numbers.read("value", r.Values[0], 64), numbers.read("value", r.Values[1], 64)}
		proof = Invariant{recipe, numbers.read("prime", r.Prime, 64), values}
	default:
		return nil, fmt.Errorf("a proof of kind %.40q cannot stand here", r.Kind)
	}
	return proof, numbers.err
}

// words reads small integers, and keeps the first error.
type words struct{ err error }

func (w *words) read(name, text string, bits int) uint64 {
	x, err := strconv.ParseUint(text, 10, bits)
	if err != nil && w.err == nil {
		w.err = fmt.Errorf("the %s %.40q is not an integer from 0 to 2^%d", name, text, bits)
	}
	return x
}

func (w *words) int(name, text string) int { return int(w.read(name, text, 30)) }

func decodeReduced(r Record) (Proof, error) {
	if r.Cases == nil || len(r.Cases) > 2 {
		return nil, errors.New("a reduced proof needs a list of at most two cases")
	}
	var reduced Reduced
	for i, data := range r.Cases {
		var own Record
		if err := json.Unmarshal(data, &own); err != nil {
			return nil, fmt.Errorf("case %d: %w", i+1, err)
		}
		if own.Cases != nil {
			return nil, fmt.Errorf("case %d has cases of its own", i+1)
		}
		refutation, err := decodeRefutation(own)
		if err != nil {
			return nil, fmt.Errorf("case %d: %w", i+1, err)
		}
		reduced.Cases = append(reduced.Cases, refutation)
	}
	return reduced, nil
}

func (d *Decoder) claimedMap(r Record) (m *claimedMap, err error) {
	m = &claimedMap{isPolar: r.Kind == "polar"}
	if m.field, err = d.field(r); err != nil {
		return nil, err
	}
	if m.field != nil || d.Reader.Field() != nil {
		m.texts = new(d.texts)
	}
	n := len(r.Entries)
	if n == 0 && m.field != nil && !r.hasMotion() { // a factor may need one, even between constants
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
	if r.Minpoly == "" && r.Interval == nil && r.Constants == nil {
		return nil, nil
	}
	key := fmt.Sprintf("%q %q %q", r.Minpoly, r.Interval, r.Constants)
	if d.fields[key] == nil {
		d.fields[key], err = d.newField(r)
	}
	return d.fields[key], err
}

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
		d.Reader.Spend(integer.GCDCost(4*len(text), 4*len(text)), 0)
		if ends[i], err = integer.Parse(text); err != nil {
			return nil, fmt.Errorf("the interval: %w", err)
		}
	}
	d.Reader.Spend(integer.GCDCost(integer.MaxBits(minpoly.Num), integer.MaxBits(minpoly.Num)), 0)
	// The base is the field of all the texts, with any constant that f and g do not use.
	claim := &numfield.Claim{Minpoly: minpoly.Num.Primitive(), Lo: ends[0], Hi: ends[1], Base: d.Reader.Field()}
	for _, c := range r.Constants {
		inT, err := d.formula(c[1])
		if err != nil {
			return nil, fmt.Errorf("the value of the constant %.40q: %w", c[0], err)
		}
		claim.Constants = append(claim.Constants, numfield.ClaimedConstant{Value: d.constants[c[0]], InT: inT})
	}
	return claim, nil
}

// table reads rows of polynomials in t.
func (d *Decoder) table(name string, rows [][]string, cols int, field *numfield.Claim) (table, error) {
	t := table{rows: len(rows), cols: cols}
	for i, row := range rows {
		if len(row) != cols {
			return t, errors.New("the entries are not a square matrix")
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
