package certify_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

// wantFormat fails the test unless a result is written in a format, and verifies once it is read back.
func wantFormat(t *testing.T, r savedResult, format int) {
	t.Helper()
	data := cases.Must(json.Marshal(r))
	if !bytes.HasPrefix(data, fmt.Appendf(nil, `{"format":%d,`, format)) {
		t.Errorf("this is not in format %d: %s", format, data)
	}
	if err := cmp.Or(json.Unmarshal(data, r), r.Verify(t.Context())); err != nil {
		t.Error(err)
	}
}

func TestOnlyAPolarProofOfSeveralMembersNeedsFormatThree(t *testing.T) {
	const turning = "x^2 + 2*x*y + 3*y^2 - (2 + sqrt(2))*z^2 - (2 - sqrt(2))*w^2" // its negative needs a larger field
	for _, c := range []struct {
		factor string
		degree int // of the largest field allowed
		format int
	}{{"a", 1, 2}, {"(a + 1)", 1, 3}, {"(a + 1)", 64, 2}} {
		f := cases.Must(poly.Parse(c.factor+"*("+turning+")", poly.WithAlgebraic()))
		options := []certify.Option{certify.WithParameters("a"), certify.WithMaxFieldDegree(c.degree)}
		wantFormat(t, cases.Must(certify.Exact(t.Context(), f, f.Neg(), options...)), c.format)
		options = append(options, certify.UpTo(certify.Factor))
		wantFormat(t, cases.Must(certify.Symmetry(t.Context(), f, options...)), c.format)
	}
}
