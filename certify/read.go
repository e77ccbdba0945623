package certify

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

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
	return readJSON(ctx, r, options, decode)
}

// readJSON reads a whole file, and decodes it on the budget that its length earns.
func readJSON[T *Certificate | *Group](ctx context.Context, r io.Reader, options []Option, decode func(context.Context, []byte, limit.Set) (T, error)) (T, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("certify: the reader is nil")
	}
	var result T
	data, err := task.Get(ctx, func() ([]byte, error) { return readFile(r, o.limits) })
	if err == nil {
		err = limit.Reading(ctx, o.limits, len(data), func(ctx context.Context) {
			var err error
			result, err = decode(ctx, data, o.limits)
			task.Require(err)
		})
	}
	if err != nil {
		return nil, fmt.Errorf("certify: reading the certificate: %w", err)
	}
	return result, nil
}

// readFile returns JSON in UTF-8, of a known format.
func readFile(r io.Reader, limits limit.Set) ([]byte, error) {
	data, err := limits.ReadAll(r)
	if err != nil {
		return nil, err
	}
	if data, err = plainUTF8(data); err != nil {
		return nil, err
	}
	return data, checkFormat(data)
}

// plainUTF8 undoes what editors and shells do to a file.
func plainUTF8(data []byte) ([]byte, error) {
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		text, err := syntax.Decode(data)
		if err != nil {
			return nil, err
		}
		data = []byte(text)
	}
	return bytes.TrimPrefix(data, []byte("\ufeff")), nil
}

// checkFormat comes before any other look at the keys, which a later format may change.
func checkFormat(data []byte) error {
	var version struct {
		Format json.RawMessage `json:"format"`
	}
	if err := json.Unmarshal(data, &version); err != nil {
		return fmt.Errorf("it is not a JSON object: %w", err)
	}
	switch string(version.Format) {
	case "":
		return errors.New(`it has no "format"`)
	case "1", "2", "3":
		return nil
	}
	return fmt.Errorf("its format %.20s is unknown: this version reads formats 1 to %d", version.Format, lastFormat)
}

// errLaterFormat is the error for a certificate that has more than its format can say.
func errLaterFormat(format int) error {
	return fmt.Errorf("it has a key or a kind of proof that format %d does not have", format)
}

// ErrGroup is matched by the error of [Read] for the certificate of a symmetry group.
var ErrGroup = errors.New("it is of a symmetry group, which ReadGroup reads")

// documentKeys are those that a certificate of a pair may have.
var documentKeys = []string{"format", "verdict", "group", "variables", "f", "g", "reason", "decimal", "residual", "orthogonality", "proof",
	"up_to", "parameters", "translation", "scale", "factor", "at_least"}

func decode(ctx context.Context, data []byte, limits limit.Set) (*Certificate, error) {
	if err := proof.CheckKeys(data, documentKeys...); err != nil {
		return nil, blamingGroup(data, err)
	}
	var d document
	if err := json.Unmarshal(data, &d); err != nil {
		return nil, err
	}
	if d.Verdict == "approximate" || d.Orthogonality != "" || d.AtLeast != "" {
		return nil, errors.New("it is a result of approximate mode, which is no certificate")
	}
	hasLaterKeys := d.Format == 1 && (d.UpTo != nil || d.Parameters != nil)
	hasLaterProof := d.Proof != nil && d.Proof.Format() > d.Format
	if hasLaterKeys || hasLaterProof {
		return nil, errLaterFormat(d.Format)
	}
	decoder := newDecoder(ctx, d.Format, limits)
	q, err := d.question(decoder, d.F, d.G, d.Proof)
	if err != nil {
		return nil, err
	}
	if q.polarFormat(d.Proof) > d.Format {
		return nil, errLaterFormat(d.Format)
	}
	c := &Certificate{question: q, reason: d.Reason, decimals: d.Decimal, residual: d.Residual, motion: d.motionDecimals}
	c.proven = new(atomic.Pointer[proof.Proof])
	if d.Proof != nil {
		if c.claim, err = decoder.Decode(*d.Proof); err != nil {
			return nil, fmt.Errorf("the proof: %w", err)
		}
	}
	c.length, c.abbreviated = len(data), decoder.Reader.Abbreviated(len(data))

	switch {
	case !slices.Contains([]string{"equivalent", "inequivalent", "undecided"}, d.Verdict):
		return nil, fmt.Errorf("the verdict %.20q is unknown", d.Verdict)
	case d.Verdict != c.Verdict().String():
		return nil, fmt.Errorf("%w: the verdict is %s, but the proof is for %v", ErrNotProven, d.Verdict, c.Verdict())
	case c.Verdict() == Inequivalent && d.Decimal != nil, c.Verdict() != Undecided && d.Residual != "":
		return nil, fmt.Errorf("it has a decimal or a residual, which the verdict %s does not take", d.Verdict)
	case d.uses()&^q.group.UpTo != 0, c.Verdict() != Equivalent && d.uses() != 0:
		return nil, fmt.Errorf("%w: it has a translation, a scale or a factor that its question or its verdict does not take", ErrNotProven)
	}
	return c, nil
}

func newDecoder(ctx context.Context, format int, limits limit.Set) *proof.Decoder {
	reader := strict.NewReader(ctx, limits)
	if format > 1 {
		reader.AllowConstants()
	}
	return proof.NewDecoder(reader, limits)
}

// question reads what is asked of the texts f and g. The records, which may be nil, are the proof's.
func (s setting) question(decoder *proof.Decoder, f, g string, records ...*proof.Record) (q question, err error) {
	switch {
	case s.Group != "O" && s.Group != "SO":
		return q, fmt.Errorf(`the group %.20q is not "O" or "SO"`, s.Group)
	case s.Variables == nil:
		return q, errors.New(`it has no "variables"`)
	}
	q.group.Proper, q.parameters, q.limits = s.Group == "SO", len(s.Parameters), decoder.Limits
	q.refusal = new(atomic.Pointer[error])
	if q.group.UpTo, err = proof.ParseFreedom(s.UpTo); err != nil {
		return q, err
	}
	texts := proof.Texts{F: f, G: g, Variables: s.Variables, Parameters: s.Parameters}
	q.f, q.g, err = decoder.ReadQuestion(texts, records...)
	return q, err
}
