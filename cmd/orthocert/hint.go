package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/poly"
)

// A hint is sought only for a pair within these sizes, and with this little work.
const (
	hintMonomials = 5000
	hintVariables = 20
	hintHeight    = 512
	hintEffort    = 2e7
	hintPrecision = 1024
	hintWork      = 4e5 // one step may take 250 times as much
)

// noteHint says which freedoms to try on a refuted pair.
func (s *invocation) noteHint(ctx context.Context, c *certify.Certificate) {
	if freedoms := helpfulFreedoms(ctx, c); freedoms != 0 {
		s.notes = append(s.notes, fmt.Sprintf("To allow %s, try --up-to %v.", proof.Freedom(freedoms).Claim(), freedoms))
	}
}

// helpfulFreedoms returns the fewest freedoms with which a quick try finds a map, or none.
func helpfulFreedoms(ctx context.Context, c *certify.Certificate) certify.Freedom {
	f, g := c.Pair()
	n, degree := len(c.Variables()), max(f.Degree(), g.Degree(), 0)
	height := max((*sparse.Poly)(f).Height(), (*sparse.Poly)(g).Height())
	if f.Degree() != g.Degree() || n > hintVariables || height > hintHeight || limit.Binomial(n+degree, n) > hintMonomials {
		return 0
	}
	options := []certify.Option{
		certify.WithVariables(c.Variables()...), certify.WithParameters(c.Parameters()...), certify.WithEffort(hintEffort),
		certify.WithMaxPrecision(hintPrecision), certify.WithLimits(poly.Limits{Work: hintWork}),
	}
	if c.RotationsOnly() {
		options = append(options, certify.RotationsOnly())
	}
	helps := func(freedoms certify.Freedom) bool {
		tried, err := certify.Exact(ctx, f, g, append(slices.Clip(options), certify.UpTo(freedoms))...)
		return err == nil && tried.Verdict() == certify.Equivalent
	}
	needed := certify.Translation | certify.Scale | certify.Factor
	if needed == c.UpTo() || !helps(needed) {
		return 0
	}
	for _, freedom := range []certify.Freedom{certify.Scale, certify.Factor, certify.Translation} {
		if without := needed &^ freedom; c.UpTo()&freedom == 0 && without != c.UpTo() && helps(without) {
			needed = without
		}
	}
	return needed
}
