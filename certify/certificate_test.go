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
	if !errors.Is(err, certify.ErrNotProven) || c.String() != want || c.Reason() != want {
		t.Errorf("after %v it is %q", err, c)
	}

	group := cases.Must(certify.Symmetry(t.Context(), read("x*y*z")))
	g := cases.Must(certify.ReadGroup(t.Context(), forged(group, `"Td"`, `"O"`)))
	if err := g.Verify(t.Context()); err == nil || !strings.HasPrefix(g.String(), `not proven: the certificate claims "O of order 24"`) {
		t.Errorf("after %v it is %q", err, g)
	}
}

func TestVerdictInJSON(t *testing.T) {
	type row struct {
		Verdict certify.Verdict
		Quoted  certify.Verdict `json:",string"`
		Counts  map[certify.Verdict]int
	}
	const saved = `{"Verdict":2,"Quoted":"1","Counts":{"1":5}}`
	var r row
	if err := json.Unmarshal([]byte(saved), &r); err != nil || string(cases.Must(json.Marshal(r))) != saved {
		t.Errorf("numbers are read as %v, %v", r, err)
	}
	certificate := cases.Must(json.Marshal(cases.Must(certify.Exact(t.Context(), read("x"), read("-x")))))
	if err := json.Unmarshal(certificate, &r); err != nil || r.Verdict != certify.Equivalent {
		t.Errorf("a certificate's verdict is read as %v, %v", r.Verdict, err)
	}
	cases.Refused(t, json.Unmarshal([]byte(`{"verdict":"approximate"}`), &r), "is not equivalent, inequivalent or undecided")
	if err := json.Unmarshal([]byte(`{"verdict":null}`), &r); err != nil || r.Verdict != certify.Equivalent {
		t.Errorf("an error and null leave %v, %v", r.Verdict, err)
	}
}
