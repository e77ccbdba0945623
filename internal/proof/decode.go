package proof

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// keys lists the keys that each kind may have, besides "kind".
var keys = map[string][]string{
	"matrix":    {"entries", "minpoly", "interval", "constants", "translation", "scale", "factor"},
	"reduced":   {"cases"},
	"polar":     {"entries", "minpoly", "interval", "constants", "translation", "origin", "scale", "factor"},
	"degree":    {"degree", "member"},
	"invariant": {"recipe", "prime", "values"},
	"frame":     {"member", "degree", "precision"},
	"axes":      {"precision"},
	"gram":      {"prime", "laplacians"},

	"variances": {"recipe"},
	"signflip":  {"recipe", "precision", "obstacle"},

	// These occur only within the proof of a symmetry group.
	"blocks":  {"recipe", "precision"},
	"quadric": {"weight", "precision"},
	"axis":    {"precision"},
	"mirrors": {"values"},
	"algebra": {"entries", "minpoly", "interval", "constants"},
}

// CheckKeys returns an error unless data is a JSON object whose keys are
// distinct and allowed. encoding/json would take "F" for "f" and let the last
// of two win, so that a reader and the verifier could see different claims.
func CheckKeys(data []byte, allowed ...string) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return errors.New("it is not a JSON object")
	}
	seen := map[string]bool{}
	for d.More() {
		token, err := d.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if seen[key] || !slices.Contains(allowed, key) {
			return fmt.Errorf("the key %.40q is unknown or repeated", key)
		}
		seen[key] = true
		if err := d.Decode(new(json.RawMessage)); err != nil {
			return err
		}
	}
	return nil
}

// UnmarshalJSON reads a record, and refuses keys that its kind does not have.
func (r *Record) UnmarshalJSON(data []byte) error {
	type plain Record // without this method
	if err := json.Unmarshal(data, (*plain)(r)); err != nil {
		return err
	}
	allowed, known := keys[r.Kind]
	if !known {
		return fmt.Errorf("the kind %.40q is unknown", r.Kind)
	}
	return CheckKeys(data, append([]string{"kind"}, allowed...)...)
}

// A Decoder turns records into proofs, without checking them. It stops the task at a limit.
type Decoder struct {
	Ctx    context.Context
	Reader *strict.Reader
	Limits limit.Set

	constants map[string]numfield.Element // by their texts
	fields    map[string]*numfield.Field  // by their records, so that like ones are one; nil if there is only one
}

// ReadConstants evaluates the texts of a record's constants. It comes before f and g are
// read, in the given variables, so that their field is built as the writer's was.
func (d *Decoder) ReadConstants(r Record, variables []string) error {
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
		if d.constants == nil {
			d.constants = map[string]numfield.Element{}
		}
		d.constants[c[0]] = p.Term("").Value()
	}
	return nil
}

// Decode returns the proof of a record. The Reader must have read f and g.
func (d Decoder) Decode(r Record) (Proof, error) {
	recipe, err := covariant.ParseRecipe(r.Recipe)
	if err != nil {
		return nil, err
	}
	var numbers words
	var proof Proof
	switch r.Kind {
	case "matrix", "polar":
		return d.witness(r)
	case "reduced":
		return d.reduced(r)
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

func (d Decoder) witness(r Record) (Witness, error) {
	field, err := d.field(r)
	if err != nil {
		return nil, err
	}
	m, err := d.matrix("entry", r.Entries, len(r.Entries), field)
	if err != nil {
		return nil, err
	}
	wrap := func(m numfield.Matrix) Witness {
		if r.Kind == "polar" {
			return Polar{m}
		}
		return Matrix{m}
	}
	if !r.hasMotion() {
		return wrap(m), nil
	}
	motion, err := d.motion(r, field)
	return Moved{wrap(m.Reduced()), motion, field}, err
}

func (d Decoder) motion(r Record, field *numfield.Field) (m Motion, err error) {
	m = Still(len(r.Entries))
	row := func(name string, texts []string, into *numfield.Matrix) {
		if texts != nil && err == nil {
			*into, err = d.matrix(name, [][]string{texts}, len(texts), field)
		}
	}
	number := func(name, text string, into *numfield.Element) {
		var one numfield.Matrix
		if row(name, []string{cmp.Or(text, "1")}, &one); err == nil {
			*into = one.At(0, 0)
		}
	}
	row("translation", r.Translation, &m.Translation)
	row("origin", r.Origin, &m.Origin)
	number("scale", r.Scale, &m.Scale)
	number("factor", r.Factor, &m.Factor)
	return m, err
}

func (d Decoder) reduced(r Record) (Proof, error) {
	if r.Cases == nil || len(r.Cases) > 2 {
		return nil, errors.New("a reduced proof needs a list of at most two cases")
	}
	var reduced Reduced
	for i, data := range r.Cases {
		var own Record
		if err := json.Unmarshal(data, &own); err != nil {
			return nil, fmt.Errorf("case %d: %w", i+1, err)
		}
		if own.Cases != nil || own.Constants != nil {
			return nil, fmt.Errorf("case %d has cases or constants of its own", i+1)
		}
		refutation, err := d.Decode(own)
		if err != nil {
			return nil, fmt.Errorf("case %d: %w", i+1, err)
		}
		reduced.Cases = append(reduced.Cases, refutation)
	}
	return reduced, nil
}

// field returns the field that a record claims, over that of f and g.
func (d Decoder) field(r Record) (field *numfield.Field, err error) {
	key := fmt.Sprintf("%q %q %q", r.Minpoly, r.Interval, r.Constants)
	if field = d.fields[key]; field == nil {
		field, err = d.newField(r)
	}
	if d.fields != nil {
		d.fields[key] = field
	}
	return field, err
}

func (d Decoder) newField(r Record) (*numfield.Field, error) {
	if r.Minpoly == "" && r.Interval == nil && r.Constants == nil {
		return nil, nil
	}
	if r.Minpoly == "" || len(r.Interval) != 2 {
		return nil, errors.New("a field needs a minpoly and an interval with two ends")
	}
	minpoly, _, err := d.univariate(r.Minpoly)
	if err != nil {
		return nil, fmt.Errorf("the minpoly: %w", err)
	}
	if minpoly.Degree() < 2 {
		return nil, errors.New("the minpoly must have degree at least 2; a rational R has none")
	}
	var ends [2]*big.Rat
	for i, text := range r.Interval {
		task.Require(limit.Check("number", float64(len(text)), d.Limits.Number))
		d.Reader.Spend(integer.GCDCost(4*len(text), 4*len(text)), 0)
		if ends[i], err = integer.Parse(text); err != nil {
			return nil, err
		}
	}
	d.Reader.Spend(integer.GCDCost(integer.MaxBits(minpoly), integer.MaxBits(minpoly)), 0)
	return d.embedded(r, numfield.Claim(minpoly.Primitive(), ends[0], ends[1]))
}

// embedded returns a claimed field as an extension of that of the texts, by the values that a record gives their constants.
func (d Decoder) embedded(r Record, field *numfield.Field) (*numfield.Field, error) {
	if d.Reader.Field() == nil {
		return field, nil
	}
	var images []zpoly.Poly
	var dens []*big.Int
	var values []numfield.Element
	for _, c := range r.Constants {
		image, err := d.element(c[1], field)
		if err != nil {
			return nil, fmt.Errorf("the value of the constant %.40q: %w", c[0], err)
		}
		values, images, dens = append(values, d.constants[c[0]]), append(images, image.Num()), append(dens, image.Den())
	}
	return field.Embed(d.Reader.Field(), values, images, dens)
}

// matrix reads rows of polynomials in t. The result has the given field even if
// they are all constant, so that a field is never stated and left unchecked.
func (d Decoder) matrix(name string, rows [][]string, cols int, field *numfield.Field) (numfield.Matrix, error) {
	var entries []numfield.Element
	for i, row := range rows {
		if len(row) != cols {
			return numfield.Matrix{}, errors.New("the entries are not a square matrix")
		}
		for j, text := range row {
			entry, err := d.element(text, field)
			if err != nil {
				return numfield.Matrix{}, fmt.Errorf("the %s in row %d, column %d: %w", name, i+1, j+1, err)
			}
			entries = append(entries, entry)
		}
	}
	// Each power of t that occurs anywhere takes a whole matrix.
	powers := 1
	for _, e := range entries {
		powers = max(powers, len(e.Num()))
	}
	ctx := d.Reader.Account()
	limit.Charge(ctx, 0, 4*float64(powers)*float64(len(entries)))
	m := numfield.Gather(ctx, len(rows), cols, entries)
	task.Require(limit.Check("number", float64(m.Den.BitLen()), d.Limits.Number))
	m.Field = field
	return m, nil
}

// element reads a polynomial in t, and reduces it.
func (d Decoder) element(text string, field *numfield.Field) (numfield.Element, error) {
	if text == "0" {
		return numfield.Element{}, nil // most entries of a large matrix
	}
	num, den, err := d.univariate(text)
	if err != nil {
		return numfield.Element{}, err
	}
	if excess := float64(len(num) - field.Degree()); excess > 0 {
		if field == nil {
			return numfield.Element{}, errors.New("it has t in it, but there is no minpoly")
		}
		// Each step of the division lengthens the coefficients by those of the minpoly.
		step := float64(integer.MaxBits(field.Minpoly()) + 1)
		task.Require(limit.Check("number", excess*step, d.Limits.Number))
		grown := excess*step + float64(integer.MaxBits(num))
		d.Reader.Spend(float64(len(num))*excess*integer.MulCost(grown, step)+integer.GCDCost(grown, grown), float64(field.Degree())*grown)
	}
	return field.Element(num, den), nil
}

// univariate reads a polynomial in t with rational coefficients.
func (d Decoder) univariate(text string) (num zpoly.Poly, den *big.Int, err error) {
	p, err := d.Reader.Poly(text, []string{"t"})
	if err != nil {
		return nil, nil, err
	}
	if !p.IsRational() {
		return nil, nil, errors.New("its coefficients are not rational")
	}
	coefs := slices.Repeat([]*big.Rat{new(big.Rat)}, p.Degree()+1)
	for _, t := range p.Terms() {
		coefs[t.Degree] = t.Coef
	}
	d.Reader.Spend(float64(len(coefs)), 0)
	num, den = zmat.Common(d.Reader.Account(), coefs)
	task.Require(limit.Check("number", float64(den.BitLen()), d.Limits.Number))
	return num, den, nil
}
