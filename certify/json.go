package certify

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/poly"
)

// lastFormat is the newest version of the JSON. Every earlier one is read.
const lastFormat = 2

// format returns the earliest version that can hold the question, so that earlier releases read what they can.
func (q question) format() int {
	if slices.ContainsFunc(q.f.Names(), func(name string) bool { return strings.HasSuffix(name, "'") }) {
		return 2
	}
	return 1
}

// A document is a certificate or an approximation as JSON holds it.
type document struct {
	Format        int           `json:"format"`
	Verdict       string        `json:"verdict"`
	Group         string        `json:"group"`
	Variables     []string      `json:"variables"`
	F             string        `json:"f"`
	G             string        `json:"g"`
	Reason        string        `json:"reason"`
	Decimal       [][]string    `json:"decimal,omitzero"`
	Residual      string        `json:"residual,omitzero"`
	Orthogonality string        `json:"orthogonality,omitzero"`
	Proof         *proof.Record `json:"proof,omitzero"`
}

func (q question) document(verdict, reason string) document {
	return document{
		Format: q.format(), Verdict: verdict, Group: q.groupName(), Reason: reason,
		Variables: append([]string{}, q.variables()...),
	}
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
	d.Decimal, d.Residual = c.decimals, c.residual
	if c.Verdict() == Equivalent && c.made {
		if d.Decimal, err = c.Decimal(context.Background(), c.places); err != nil {
			return nil, err
		}
	}
	if c.proof != nil {
		record := proof.Encode(context.Background(), c.proof, c.field(), "pi")
		d.Proof = &record
	}
	return c.marshal(d)
}
