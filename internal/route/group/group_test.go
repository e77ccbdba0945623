package group

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestEachWayGivesItsBound(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + 2*y^2 + x*y":     "quadric 4",
		"x^4 + 2*y^4":           "blocks 4",
		"x*y*z":                 "axes 24",
		"a^3 + b^3 + c^3 + d^3": "frame 24",
		"(a^2 + b^2)^3 + (c^2 + d^2)^3 + (a^3 - 3*a*b^2)^2 + (c^3 - 3*c*d^2)^2": "none 288",
	} {
		f := sample.New(1).Rotated(cases.Must(poly.Parse(text)))
		found, facts, err := Find(solve.New(t.Context(), solve.Pair(f, f, proof.Group{})), nil)
		bound := proof.EncodeGroup(t.Context(), found, nil, "pi").Bound
		got := fmt.Sprint(cmp.Or(bound, &proof.Record{Kind: "none"}).Kind, " ", facts.Components)
		if err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
}
