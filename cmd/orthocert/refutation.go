package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/text/script"
)

// refutation states why a pair is inequivalent. The verdict must not be lost to a timeout for the sake
// of that, so it gets half of the time that is left, and the result is nil if that is too little.
func (s *invocation) refutation(
	ctx context.Context, c *certify.Certificate, options []certify.Option,
) (*certify.Refutation, error) {
	s.meter.stage("looking for a short invariant")
	own := ctx
	if deadline, isTimed := ctx.Deadline(); isTimed {
		var cancel context.CancelFunc
		own, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	r, err := c.Refutation(own, options...)
	if errors.Is(err, context.DeadlineExceeded) {
		s.notes = append(s.notes, "The timeout left too little time to look for a short invariant.")
		return nil, nil
	}
	return r, err
}

// noteEffort says what to do about a refutation that has no invariant. It does nothing for nil.
func (s *invocation) noteEffort(r *certify.Refutation) {
	if _, _, hasInvariant := r.Values(); r != nil && !hasInvariant {
		s.notes = append(s.notes, "To search further for a short invariant, raise --effort.")
	}
}

// refutationScript returns the script of a refutation, or else "" with a note on why there is none.
func (s *invocation) refutationScript(
	ctx context.Context, system script.System, c *certify.Certificate, r *certify.Refutation,
) (string, error) {
	text, err := script.Refutation(ctx, system, c, r)
	if !errors.Is(err, script.ErrNone) {
		return text, err
	}
	s.notes = append(s.notes, "No script was written. The pair is inequivalent.", cmp.Or(r.String(), c.Reason()))
	s.noteEffort(r)
	return "", nil
}
