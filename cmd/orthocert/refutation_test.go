package main

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/text/script"
	"github.com/orthocert/orthocert/poly"
)

// late has not ended, but has no time left.
type late struct{ context.Context }

func (late) Deadline() (time.Time, bool) { return time.Now(), true }

func TestAVerdictIsNotLostToTheTimeOfItsStatement(t *testing.T) {
	f := cases.Must(poly.Parse("x^2"))
	c := cases.Must(certify.Exact(t.Context(), f, f.Neg()))
	s := &invocation{meter: newMeter(io.Discard, false)}
	defer s.meter.stop()
	r, err := s.refutation(late{t.Context()}, c, nil)
	text, errScript := s.refutationScript(t.Context(), script.GP, c, r)
	notes := strings.Join(s.notes, "\n")
	if r != nil || err != nil || text != "" || errScript != nil {
		t.Fatalf("got %v and %q, with the errors %v and %v", r, text, err, errScript)
	}
	if !strings.Contains(notes, "too little time") || !strings.Contains(notes, c.Reason()) {
		t.Errorf("the notes are %s", notes)
	}
}

func TestAVerdictIsNotLostToTheTimeOfItsScript(t *testing.T) {
	f := cases.Must(poly.Parse("sqrt(2)*x^2 + sqrt(3)", poly.WithAlgebraic())) // whose script needs a common field
	c := cases.Must(certify.Exact(t.Context(), f, f.Neg()))
	r := cases.Must(c.Refutation(t.Context()))
	s := new(invocation)
	if text, err := s.refutationScript(late{t.Context()}, script.GP, c, r); text != "" || err != nil {
		t.Fatalf("got %q, with the error %v", text, err)
	}
	notes := strings.Join(s.notes, "\n")
	if !strings.Contains(notes, "too little time to write") || !strings.Contains(notes, r.String()) {
		t.Errorf("the notes are %s", notes)
	}
}
