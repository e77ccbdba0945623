package main

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/text/script"
)

// withHalfTheTime returns a context for work that follows a verdict, which must not be lost to a timeout
// for the sake of that work.
func withHalfTheTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, isTimed := ctx.Deadline(); isTimed {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return context.WithCancel(ctx)
}

// refutation states why a pair is inequivalent. The result is nil if the timeout leaves too little time.
func (s *invocation) refutation(
	ctx context.Context, c *certify.Certificate, options []certify.Option,
) (*certify.Refutation, error) {
	s.meter.stage("looking for a short invariant")
	ctx, cancel := withHalfTheTime(ctx)
	defer cancel()
	r, err := c.Refutation(ctx, options...)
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
	ctx, cancel := withHalfTheTime(ctx)
	defer cancel()
	text, err := script.Refutation(ctx, system, c, r)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		s.notes = append(s.notes, "The timeout left too little time to write a script.")
	case !errors.Is(err, script.ErrNone):
		return text, err
	}
	s.notes = append(s.notes, "No script was written. The pair is inequivalent.", cmp.Or(r.String(), c.Reason()))
	s.noteEffort(r)
	return "", nil
}
