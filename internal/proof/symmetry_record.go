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
	Algebra    *Record  `json:"algebra,omitzero"`
}

// UnmarshalJSON reads a record, and refuses keys that it does not have.
func (r *GroupRecord) UnmarshalJSON(data []byte) error {
	type plain GroupRecord // without this method
	if err := cmp.Or(CheckKeys(data, "kind", "generators", "negation", "bound", "algebra"), json.Unmarshal(data, (*plain)(r))); err != nil {
		return err
	}
	if r.Kind != "group" {
		return fmt.Errorf("the kind %.40q is not group", r.Kind)
	}
	return nil
}

// Parts returns the records within r that may have constants.
func (r *GroupRecord) Parts() []*Record {
	parts := []*Record{r.Negation, r.Algebra}
	for i := range r.Generators {
		parts = append(parts, &r.Generators[i])
	}
	return parts
}

// EncodeGroup is [Encode] for a symmetry group.
func EncodeGroup(ctx context.Context, s Symmetry, field *numfield.Field, pi string) *GroupRecord {
	w, r := &writer{ctx, field, pi}, &GroupRecord{Kind: "group", Generators: []Record{}}
	for _, g := range s.Generators {
		r.Generators = append(r.Generators, g.encode(w))
	}
	if s.Negation != nil {
		r.Negation = new(s.Negation.encode(w))
	}
	if s.Bound != nil {
		r.Bound = new(s.Bound.encode(w))
	}
	if s.Algebra.Rows() > 0 {
		r.Algebra = new(w.matrix("algebra", s.Algebra))
	}
	return r
}

// DecodeGroup is [Decoder.Decode] for a symmetry group.
func (d Decoder) DecodeGroup(r GroupRecord) (s Symmetry, err error) {
	d.fields = map[string]*numfield.Field{}
	for i, own := range r.Generators {
		g, err := d.generator(own)
		if err != nil {
			return s, fmt.Errorf("generator %d: %w", i+1, err)
		}
		s.Generators = append(s.Generators, g)
	}
	if r.Negation != nil {
		if s.Negation, err = d.Decode(*r.Negation); err != nil {
			return s, fmt.Errorf("the negation: %w", err)
		}
	}
	if r.Bound != nil {
		if s.Bound, err = decodeBound(*r.Bound); err != nil {
			return s, fmt.Errorf("the bound: %w", err)
		}
	}
	if r.Algebra == nil {
		return s, nil
	}
	field, err := d.field(*r.Algebra)
	if err != nil || r.Algebra.Kind != "algebra" || len(r.Algebra.Entries) == 0 {
		return s, cmp.Or(err, errors.New("the algebra has no entries"))
	}
	s.Algebra, err = d.matrix("entry of the algebra", r.Algebra.Entries, len(r.Algebra.Entries[0]), field)
	return s, err
}

func (d Decoder) generator(r Record) (Witness, error) {
	if r.Kind == "matrix" && !r.hasMotion() {
		return d.witness(r)
	}
	if r.Kind != "mirrors" {
		return nil, fmt.Errorf("a proof of kind %.40q, or with a motion, is no generator", r.Kind)
	}
	var numbers words
	flip := new(big.Int)
	for _, text := range r.Values {
		flip.SetBit(flip, int(numbers.read("eigenvector", text, 16)), 1)
	}
	return Mirrors{Flip: flip}, numbers.err
}

func decodeBound(r Record) (bound Bound, err error) {
	var numbers words
	recipe, err := covariant.ParseRecipe(r.Recipe)
	prec := numbers.int("precision", r.Precision)
	switch r.Kind {
	case "axes":
		bound = Maxwell{prec}
	case "frame":
		bound = Frame{numbers.int("member", cmp.Or(r.Member, "0")), numbers.int("degree", r.Degree), prec}
	case string(Covariant), string(Hessian), string(Axis):
		bound = Blocks{Source(r.Kind), recipe, numbers.int("weight", cmp.Or(r.Weight, "0")), prec}
	default:
		return nil, fmt.Errorf("the kind %.40q is no bound", r.Kind)
	}
	return bound, cmp.Or(err, numbers.err)
}
