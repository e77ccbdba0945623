package proof

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/frame"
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
		Reader:    reader,
		Limits:    limits,
		constants: map[string]numfield.Element{},
		fields:    map[string]*numfield.Claim{},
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
	g = f
	if texts.G != texts.F {
		if g, err = d.Reader.Poly(texts.G, names); err != nil {
			return nil, nil, fmt.Errorf("g: %w", err)
		}
	}
	if !sparse.SamePi(f, g) {
		return nil, nil, errors.New("f and g have different powers of π")
	}
	return f, g, nil
}

// readConstants reads the text of each constant that a record lists. Its value in t is read with the field.
func (d *Decoder) readConstants(r *Record, variables []string) error {
	for _, c := range r.Constants {
		if len(c) != 2 {
			return errors.New("a constant needs a text and a value")
		}
		text := c[0]
		if _, known := d.constants[text]; known {
			continue
		}
		p, err := d.Reader.Poly(text, variables)
		if err != nil {
			return fmt.Errorf("a constant: %w", err)
		}
		if p.Degree() > 0 || p.Pi() != nil {
			return fmt.Errorf("the constant %.40q is not an algebraic number", text)
		}
		d.constants[text] = p.Term(constantMonomial).Value()
	}
	return nil
}

// constantMonomial is the monomial 1.
const constantMonomial sparse.Monomial = ""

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
		proof = Degrees{Member: numbers.member(r), Degree: numbers.int("degree", r.Degree)}
	case "frame":
		proof = numbers.frame(r)
	case "axes":
		proof = Maxwell{numbers.int("precision", r.Precision)}
	case "gram":
		proof = Gram{numbers.uint64("prime", r.Prime), numbers.int("count of Laplacians", r.Laplacians)}
	case "products":
		return decodeProducts(r)
	case "variances":
		proof = Variances{recipe}
	case "signflip":
		proof = Signflip{recipe, numbers.int("precision", r.Precision), canonical.Obstacle(r.Obstacle)}
	case "invariant":
		if len(r.Values) != 2 {
			return nil, errors.New("an invariant needs two values")
		}
		values := [2]uint64{numbers.uint64("value", r.Values[0]), numbers.uint64("value", r.Values[1])}
		proof = Invariant{recipe, numbers.uint64("prime", r.Prime), values}
	default:
		return nil, fmt.Errorf("a proof of kind %.40q cannot stand here", r.Kind)
	}
	return proof, numbers.err
}

// words reads small integers, and keeps the first error.
type words struct{ err error }

// read reads an integer from 0 to 2^bits - 1. The name is for the error.
func (w *words) read(name, text string, bits int) uint64 {
	x, err := strconv.ParseUint(text, 10, bits)
	if err != nil && w.err == nil {
		w.err = fmt.Errorf("the %s %.40q is not an integer from 0 to 2^%d - 1", name, text, bits)
	}
	return x
}

func (w *words) uint64(name, text string) uint64 { return w.read(name, text, 64) }

func (w *words) int(name, text string) int {
	const bits = 30 // so that even twice the number fits an int of 32 bits
	return int(w.read(name, text, bits))
}

// member inverts [memberText].
func (w *words) member(r Record) int { return w.int("member", cmp.Or(r.Member, "0")) }

// frame inverts [Frame.encode].
func (w *words) frame(r Record) Frame {
	return Frame{
		Member:    w.member(r),
		Degree:    w.int("degree", r.Degree),
		Operator:  frame.Operator(r.Operator),
		Precision: w.int("precision", r.Precision),
	}
}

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
