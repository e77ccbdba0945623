package certify

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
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
	Format        int             `json:"format"`
	Verdict       string          `json:"verdict"`
	Group         string          `json:"group"`
	Variables     []string        `json:"variables"`
	F             string          `json:"f"`
	G             string          `json:"g"`
	Reason        string          `json:"reason"`
	Decimal       [][]string      `json:"decimal,omitzero"`
	Residual      string          `json:"residual,omitzero"`
	Orthogonality string          `json:"orthogonality,omitzero"`
	Proof         json.RawMessage `json:"proof,omitzero"`
}

func (q question) document(verdict, reason string) document {
	return document{
		Format: q.format(), Verdict: verdict, Group: q.group(), Reason: reason,
		Variables: append([]string{}, q.f.Names()...),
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
	if c.Verdict() == Equivalent && c.checked {
		if d.Decimal, err = c.Decimal(context.Background(), c.places); err != nil {
			return nil, err
		}
	}
	if c.proof != nil {
		if d.Proof, err = proof.Marshal(c.proof); err != nil {
			return nil, err
		}
	}
	return c.marshal(d)
}

// UnmarshalJSON is [Read] with the default limits. On an error c is unchanged.
func (c *Certificate) UnmarshalJSON(data []byte) error {
	if c == nil {
		return errors.New("certify: the certificate is nil")
	}
	read, err := Read(context.Background(), bytes.NewReader(data))
	if err == nil {
		*c = *read
	}
	return err
}

// Read reads a certificate from JSON in UTF-8 or UTF-16, without verifying it.
func Read(ctx context.Context, r io.Reader, options ...Option) (*Certificate, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("certify: the reader is nil")
	}
	var c *Certificate
	ctx = o.limits.ForCheck(ctx)
	if err := task.Run(ctx, func() {
		data, err := o.limits.ReadAll(r)
		task.Require(err)
		if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
			text, err := syntax.Decode(data)
			task.Require(err)
			data = []byte(text)
		}
		c = decode(ctx, bytes.TrimPrefix(data, []byte("\ufeff")), o.limits)
	}); err != nil {
		return nil, fmt.Errorf("certify: reading the certificate: %w", err)
	}
	return c, nil
}

// decode stops the task if data is malformed.
func decode(ctx context.Context, data []byte, limits limit.Set) *Certificate {
	var version struct {
		Format json.RawMessage `json:"format"`
	}
	if err := json.Unmarshal(data, &version); err != nil {
		task.Stop(fmt.Errorf("it is not a JSON object: %w", err))
	} else if version.Format == nil {
		task.Stop(errors.New(`it has no "format"`))
	} else if f := string(version.Format); f != "1" && f != "2" {
		task.Stop(fmt.Errorf("its format %.20s is unknown: this version reads formats 1 to %d", version.Format, lastFormat))
	}
	task.Require(proof.CheckKeys(data, "format", "verdict", "group", "variables", "f", "g", "reason", "decimal", "residual", "orthogonality", "proof"))
	var d document
	task.Require(json.Unmarshal(data, &d))
	switch {
	case d.Verdict == "approximate" || d.Orthogonality != "":
		task.Stop(errors.New("it is a result of approximate mode, which is no certificate"))
	case d.Group != "O" && d.Group != "SO":
		task.Stop(fmt.Errorf(`the group %.20q is not "O" or "SO"`, d.Group))
	case d.Variables == nil:
		task.Stop(errors.New(`it has no "variables"`))
	}
	task.Require(limit.Check("variables", float64(len(d.Variables)), limits.Variables))
	names, err := syntax.Declare(d.Variables)
	task.Require(err)

	c := &Certificate{reason: d.Reason, decimals: d.Decimal, residual: d.Residual}
	reader := strict.NewReader(ctx, len(data), limits)
	c.question = question{f: readSide(reader, "f", d.F, names), g: readSide(reader, "g", d.G, names), proper: d.Group == "SO", limits: limits}
	if d.Proof != nil {
		if err := task.Try(func() { c.proof = proof.Unmarshal(ctx, d.Proof, reader, limits) }); err != nil {
			task.Stop(fmt.Errorf("the proof: %w", err))
		}
	}
	switch {
	case !slices.Contains([]string{"equivalent", "inequivalent", "undecided"}, d.Verdict):
		task.Stop(fmt.Errorf("the verdict %.20q is unknown", d.Verdict))
	case d.Verdict != c.Verdict().String():
		task.Stop(fmt.Errorf("%w: the verdict is %s, but the proof is for %v", ErrNotProven, d.Verdict, c.Verdict()))
	case c.Verdict() == Inequivalent && d.Decimal != nil, c.Verdict() != Undecided && d.Residual != "":
		task.Stop(fmt.Errorf("it has a decimal or a residual, which the verdict %s does not take", d.Verdict))
	}
	c.abbreviated = reader.Abbreviated()
	return c
}

func readSide(reader *strict.Reader, name, text string, names []string) *sparse.Poly {
	p, err := reader.Poly(text, names)
	if err != nil {
		task.Stop(fmt.Errorf("%s: %w", name, err))
	}
	return p
}
