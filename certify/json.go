package certify

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/poly"
)

// lastFormat is the newest version of the JSON. Every earlier one is read.
const lastFormat = 3

// format returns the earliest version that can hold the question, so that earlier releases read what they can.
func (q question) format() int {
	primed := slices.ContainsFunc(q.f.Names(), func(name string) bool { return strings.HasSuffix(name, "'") })
	if primed || q.parameters > 0 || q.group.UpTo != 0 || !q.f.IsRational() || !q.g.IsRational() {
		return 2
	}
	return 1
}

// A document is a certificate or an approximation as JSON holds it.
type document struct {
	Format  int    `json:"format"`
	Verdict string `json:"verdict"`
	setting
	F       string     `json:"f"`
	G       string     `json:"g"`
	Reason  string     `json:"reason"`
	Decimal [][]string `json:"decimal,omitzero"`
	motionDecimals
	AtLeast       string        `json:"at_least,omitzero"`
	Residual      string        `json:"residual,omitzero"`
	Orthogonality string        `json:"orthogonality,omitzero"`
	Proof         *proof.Record `json:"proof,omitzero"`
}

// A setting is the keys that say what may move, and how.
type setting struct {
	Group      string   `json:"group"`
	UpTo       []string `json:"up_to,omitzero"`
	Variables  []string `json:"variables"`
	Parameters []string `json:"parameters,omitzero"`
}

func (q question) setting(format int) setting {
	s := setting{Group: q.groupName(), Variables: append([]string{}, q.variables()...)}
	if format > 1 {
		s.UpTo, s.Parameters = q.group.UpTo.Names(), append([]string{}, q.parameterNames()...)
	}
	return s
}

func (q question) document(verdict, reason string) document {
	return document{Format: q.format(), Verdict: verdict, setting: q.setting(q.format()), Reason: reason}
}

// marshal writes a document with f and g in it. They need no escapes and may take
// hundreds of megabytes, so they are spliced in, which spares two copies.
func (q question) marshal(d document) ([]byte, error) {
	data, err := json.Marshal(d)
	if err != nil {
		return nil, err
	}
	head, tail, _ := bytes.Cut(data, []byte(`"f":"","g":""`))
	f, g := (*poly.Poly)(q.f).String(), (*poly.Poly)(q.g).String()
	out := append(make([]byte, 0, len(data)+len(f)+len(g)), head...)
	for _, text := range []string{`"f":"`, f, `","g":"`, g, `"`} {
		out = append(out, text...)
	}
	return append(out, tail...), nil
}

// MarshalJSON writes the certificate in the format of docs/certificates.md.
func (c Certificate) MarshalJSON() (data []byte, err error) {
	d := c.document(c.Verdict().String(), c.reason)
	d.Decimal, d.Residual, d.motionDecimals = c.decimals, c.residual, c.motion
	if c.Verdict() == Equivalent && c.claim == nil {
		if d.Decimal, err = c.Decimal(context.Background(), c.places); err != nil {
			return nil, err
		}
		if d.motionDecimals, err = c.motionDecimals(context.Background(), c.places); err != nil {
			return nil, err
		}
	}
	if c.claim != nil {
		d.Proof = new(c.claim.Record())
	} else if c.proof() != nil {
		d.Proof = new(proof.Encode(context.Background(), c.proof(), c.field(), sparse.PiName(c.f.Names())))
	}
	if d.Proof != nil {
		d.Format = max(d.Format, d.Proof.Format(), c.polarFormat(d.Proof))
		d.setting = c.setting(d.Format)
	}
	return c.marshal(d)
}

// meantAs tells from its keys whether JSON is meant as the certificate of a pair or of a symmetry group, even if
// it has a key too many or too few. It only chooses an error, and admits nothing.
func meantAs(data []byte) (ofPair, ofGroup bool) {
	var keys map[string]json.RawMessage
	if json.Unmarshal(data, &keys) != nil {
		return false, false
	}
	count := func(telling ...string) int {
		return len(slices.DeleteFunc(telling, func(key string) bool { return keys[key] == nil }))
	}
	forPair, forGroup := count("verdict", "g", "reason"), count("dimension", "components", "complete", "generators")
	return forPair > forGroup, forGroup > forPair
}

// blamingGroup returns an error of reading JSON as a pair, or [ErrGroup] if it is meant as a group.
func blamingGroup(data []byte, err error) error {
	if _, ofGroup := meantAs(data); ofGroup {
		return ErrGroup
	}
	return err
}

// blamingPair is the same for an error of reading JSON as a group.
func blamingPair(data []byte, err error) error {
	if ofPair, _ := meantAs(data); ofPair {
		return errors.New("it is of a pair, which Read reads")
	}
	return err
}
