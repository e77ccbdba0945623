package proof

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A GroupRecord is a [Symmetry] as JSON holds it.
type GroupRecord struct {
	Kind       string   `json:"kind"`
	Generators []Record `json:"generators"`
	Negation   *Record  `json:"negation,omitzero"`
	Bound      *Record  `json:"bound,omitzero"`
	Used       *Record  `json:"used,omitzero"`
	Algebra    *Record  `json:"algebra,omitzero"`
}

// UnmarshalJSON reads a record, and refuses keys that it does not have.
func (r *GroupRecord) UnmarshalJSON(data []byte) error {
	type plain GroupRecord // without this method
	errKeys := CheckKeys(data, "kind", "generators", "negation", "bound", "used", "algebra")
	errValues := json.Unmarshal(data, (*plain)(r))
	if err := cmp.Or(errKeys, errValues); err != nil {
		return err
	}
	if r.Kind != "group" {
		return fmt.Errorf("the kind %.40q is not group", r.Kind)
	}
	return nil
}

// Parts returns the records within r that may have constants.
func (r *GroupRecord) Parts() []*Record {
	parts := []*Record{r.Negation, r.Used, r.Algebra}
	for i := range r.Generators {
		parts = append(parts, &r.Generators[i])
	}
	return parts
}

// EncodeGroup is [Encode] for a symmetry group.
func EncodeGroup(ctx context.Context, s Symmetry, field *numfield.Field, pi string) *GroupRecord {
	w := &writer{ctx, field, pi}
	r := &GroupRecord{Kind: "group", Generators: []Record{}}
	for _, g := range s.Generators {
		r.Generators = append(r.Generators, g.encode(w))
	}
	if s.Negation != nil {
		r.Negation = new(s.Negation.encode(w))
	}
	if s.Bound != nil {
		r.Bound = new(s.Bound.encode(w))
	}
	if s.Used.Rows() > 0 {
		r.Used = new(w.matrix("basis", s.Used))
	}
	if s.Algebra.Rows() > 0 {
		r.Algebra = new(w.matrix("algebra", s.Algebra))
	}
	return r
}

// DecodeGroup is [Decoder.Decode] for a symmetry group.
func (d *Decoder) DecodeGroup(r GroupRecord) (c *GroupClaim, err error) {
	c = &GroupClaim{record: r}
	for i, own := range r.Generators {
		generator, err := d.generator(own)
		if err != nil {
			return nil, fmt.Errorf("generator %d: %w", i+1, err)
		}
		c.generators = append(c.generators, generator)
	}
	if r.Negation != nil {
		if c.negation, err = d.Decode(*r.Negation); err != nil {
			return nil, fmt.Errorf("the negation: %w", err)
		}
	}
	if r.Bound != nil {
		if c.bound, err = decodeBound(*r.Bound); err != nil {
			return nil, fmt.Errorf("the bound: %w", err)
		}
	}
	if c.used, err = d.rows(r.Used, "basis"); err != nil {
		return nil, fmt.Errorf("the used directions: %w", err)
	}
	if c.algebra, err = d.rows(r.Algebra, "algebra"); err != nil {
		return nil, fmt.Errorf("the algebra: %w", err)
	}
	return c, nil
}

// rows reads the record of a basis, of the given kind. A nil one has no rows.
func (d *Decoder) rows(r *Record, kind string) (basis claimedRows, err error) {
	if r == nil {
		return basis, nil
	}
	if r.Kind != kind || len(r.Entries) == 0 {
		return basis, errors.New("it is of another kind, or has no entries")
	}
	if basis.field, err = d.field(*r); err != nil {
		return basis, err
	}
	basis.entries, err = d.table("entry", r.Entries, len(r.Entries[0]), basis.field)
	return basis, err
}

func (d *Decoder) generator(r Record) (*Claim, error) {
	if r.Kind == "matrix" && !r.hasMotion() {
		return d.Decode(r)
	}
	if r.Kind == "matrix" {
		return nil, errors.New("a matrix with a motion is no generator")
	}
	if r.Kind != "mirrors" {
		return nil, fmt.Errorf("a proof of kind %.40q is no generator", r.Kind)
	}
	var numbers words
	flip := new(big.Int)
	for _, text := range r.Values {
		const indexBits = 16 // no limit allows more variables
		index := numbers.read("eigenvector", text, indexBits)
		flip.SetBit(flip, int(index), 1)
	}
	weight := numbers.int("weight", cmp.Or(r.Weight, "0"))
	return &Claim{record: r, plain: Mirrors{Flip: flip, Weight: weight}}, numbers.err
}

func decodeBound(r Record) (bound Bound, err error) {
	var numbers words
	recipe, err := covariant.ParseRecipe(r.Recipe)
	prec := numbers.int("precision", r.Precision)
	switch r.Kind {
	case "axes":
		bound = Maxwell{prec}
	case "frame":
		bound = numbers.frame(r)
	case string(Covariant), string(Hessian), string(Axis):
		weight := numbers.int("weight", cmp.Or(r.Weight, "0"))
		bound = Blocks{Source: Source(r.Kind), Recipe: recipe, Weight: weight, Precision: prec}
	default:
		return nil, fmt.Errorf("the kind %.40q is no bound", r.Kind)
	}
	return bound, cmp.Or(err, numbers.err)
}
