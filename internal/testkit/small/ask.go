package small

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/poly"
)

// Ask reads the polynomials, answers the question, states a refutation, and saves the certificate.
// It then reads that back and verifies it. It returns the certificate, or an error if a step fails,
// or if the answer is less than the manual promises or against the way that the question was made.
func (q Question) Ask(ctx context.Context) (saved []byte, err error) {
	constants := poly.WithAlgebraic()
	if q.Approx {
		const bits = 53 + 64 // as the command takes
		constants = poly.WithRounding(bits)
	}
	f, err := q.read(q.F, constants)
	if err != nil {
		return nil, err
	}
	if q.G == "" {
		return q.symmetry(ctx, f)
	}
	g, err := q.read(q.G, constants)
	switch {
	case err != nil:
		return nil, err
	case q.Approx:
		return q.approx(ctx, f, g)
	}
	return q.exact(ctx, f, g)
}

func (q Question) options() []certify.Option {
	options := []certify.Option{
		certify.WithVariables(q.Variables...), certify.WithParameters(q.Parameters...), certify.UpTo(q.UpTo),
	}
	if q.Proper {
		options = append(options, certify.RotationsOnly())
	}
	if q.ByPCA {
		options = append(options, certify.WithMethod(certify.MethodPCA))
	}
	return options
}

func (q Question) symmetry(ctx context.Context, f *poly.Poly) ([]byte, error) {
	group, err := certify.Symmetry(ctx, f, q.options()...)
	if err != nil {
		return nil, err
	}
	if !group.Complete() {
		return nil, fmt.Errorf("the group is not complete: %v", group)
	}
	saved, errSave := json.Marshal(group)
	read, errRead := certify.ReadGroup(ctx, bytes.NewReader(saved))
	return saved, cmp.Or(errSave, errRead, read.Verify(ctx))
}

func (q Question) exact(ctx context.Context, f, g *poly.Poly) ([]byte, error) {
	c, err := certify.Exact(ctx, f, g, q.options()...)
	if err != nil {
		return nil, err
	}
	saved, errSave := json.Marshal(c)
	var errState error
	switch c.Verdict() {
	case certify.Undecided:
		if q.ByPCA { // which promises nothing if variances repeat
			return saved, errSave
		}
		return nil, errors.New(c.String())
	case certify.Inequivalent:
		if q.IsEquivalent {
			return nil, errors.New("an equivalent pair is refuted")
		}
		_, errState = c.Refutation(ctx)
	}
	read, errRead := certify.Read(ctx, bytes.NewReader(saved))
	return saved, cmp.Or(errSave, errState, errRead, read.Verify(ctx))
}

// approx has no certificate to verify.
func (q Question) approx(ctx context.Context, f, g *poly.Poly) ([]byte, error) {
	a, err := certify.Approx(ctx, f, g, q.options()...)
	if err != nil {
		return nil, err
	}
	if _, isRefuted := a.AtLeast(); isRefuted && q.IsEquivalent {
		return nil, errors.New("an equivalent pair is refuted")
	}
	return json.Marshal(a)
}
