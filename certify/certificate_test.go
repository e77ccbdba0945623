package certify_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestStringSaysThatVerifyFailed(t *testing.T) {
	forged := func(honest json.Marshaler, old, new string) *strings.Reader {
		return strings.NewReader(strings.Replace(string(cases.Must(honest.MarshalJSON())), old, new, 1))
	}
	pair := cases.Must(certify.Exact(t.Context(), read("x^3 + y"), read("y^3 + x")))
	c := cases.Must(certify.Read(t.Context(), forged(pair, `"f":"x^3`, `"f":"2*x^3`)))
	if !strings.HasPrefix(c.String(), "equivalent (not verified)") {
		t.Errorf("before the check it is %q", c)
	}
	err := c.Verify(t.Context())
	const want = `not proven: the certificate claims "equivalent", but its check failed: f(Rx) is not g(x)`
	if !errors.Is(err, certify.ErrNotProven) || c.String() != want {
		t.Errorf("after %v it is %q", err, c)
	}

	group := cases.Must(certify.Symmetry(t.Context(), read("x*y*z")))
	g := cases.Must(certify.ReadGroup(t.Context(), forged(group, `"Td"`, `"O"`)))
	if err := g.Verify(t.Context()); err == nil || !strings.HasPrefix(g.String(), `not proven: the certificate claims "O of order 24"`) {
		t.Errorf("after %v it is %q", err, g)
	}
}
