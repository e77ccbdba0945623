package certify_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// A recipe that squares its result again and again has numbers too long to hold.
func TestCostlyRecipeIsRefused(t *testing.T) {
	recipe := []string{"part 2"}
	for i := range 200 {
		recipe = append(recipe, fmt.Sprintf("contract #%d #%d 1", i, i))
	}
	data := certificate("O", "x^2", "y^2", `"verdict": "inequivalent", "proof": {"kind": "variances", "recipe": `+string(cases.Must(json.Marshal(recipe)))+`}`)
	if err := verify(t.Context(), data); !errors.Is(err, poly.ErrLimit) || errors.Is(err, certify.ErrNotProven) {
		t.Errorf("the error is %v; want a limit", err)
	}
}

// Each of these is short, and would take minutes or gigabytes to check.
func TestOversizeCertificatesAreRefused(t *testing.T) {
	square := func(n int, entry string) string {
		row := "[" + strings.TrimSuffix(strings.Repeat(`"`+entry+`",`, n), ",") + "]"
		return "[" + strings.TrimSuffix(strings.Repeat(row+",", n), ",") + "]"
	}
	var fractions []string
	for i, p := range []int{3, 5, 7, 11, 13, 17, 19, 23} {
		fractions = append(fractions, fmt.Sprintf("x%d^2/%d^200000", i+1, p))
	}
	unlike := strings.Join(fractions, " + ")
	for name, c := range map[string]struct {
		n                    int
		f, g, verdict, proof string
	}{
		"entries":      {1, "x1", "x1", "equivalent", `"matrix", "minpoly": "t^1000-2", "interval": ["1", "2"], "entries": ` + square(5, "2^1000000*(t+1)^999")},
		"interval":     {1, "x1", "x1", "equivalent", `"matrix", "minpoly": "t^1000-2", "interval": ["1.` + strings.Repeat("0", 30000) + `1", "2"], "entries": [["1"]]`},
		"recipe":       {300, "2^1000000", "-2^1000000", "inequivalent", `"variances", "recipe": ["part 0", "radius", "contract #0 #1 0"]`},
		"charpoly":     {200, "x1/3^600000", "x2/3^600000", "inequivalent", `"variances"`},
		"denominators": {8, unlike, "-(" + unlike + ")", "inequivalent", `"variances"`},
		"polar":        {8, unlike, unlike, "equivalent", `"polar", "entries": ` + square(8, "1")},
	} {
		data := fmt.Appendf(nil, `{"format": 1, "group": "O", "variables": %s, "f": %q, "g": %q, "verdict": %q, "proof": {"kind": %s}}`,
			cases.Must(json.Marshal(sample.Names(c.n))), c.f, c.g, c.verdict, c.proof)
		if err := verify(t.Context(), data); !errors.Is(err, poly.ErrLimit) {
			t.Errorf("%s: the error is %v; want a limit", name, err)
		}
	}
}

// Nothing that a proof states, and no abbreviation in its question, buys more than the length of the certificate earns.
func TestWhatAProofStatesBuysNoBudget(t *testing.T) {
	t.Parallel()
	const (
		million   = `"precision": "1048576"`
		cubics    = `"variables": ["x", "y", "z"], "f": "x^3+2*y^3+3*z^3", "g": "x^3+2*y^3-3*z^3", `
		refuted   = `"verdict": "inequivalent", `
		openGroup = `"dimension": "0", "components": "1", "complete": false, `
	)
	var members []string
	for k := range 200 {
		members = append(members, fmt.Sprintf("a^%d*x^100", k))
	}
	for name, c := range map[string]struct{ text, limit string }{
		"axes":     {refuted + cubics + `"proof": {"kind": "axes", ` + million + `}`, "work"},
		"signflip": {refuted + cubics + `"proof": {"kind": "signflip", "obstacle": "signs", ` + million + `}`, "work"},
		"frame": {refuted + `"variables": ["x", "y", "z", "w"], "f": "x^4+y^4+z^4+w^4+x", "g": "x^4+y^4+z^4+w^4+y",
			"proof": {"kind": "frame", "degree": "4", ` + million + `}`, "work"},
		"group": {openGroup + `"variables": ["x", "y", "z"], "f": "x^3+y^3+z^3",
			"proof": {"kind": "group", "generators": [], "bound": {"kind": "axes", ` + million + `}}`, "work"},
		"Laplacians": {refuted + `"variables": ["x", "y", "z", "w", "v"], "f": "(x*y*z*w*v)^200", "g": "-(x*y*z*w*v)^200",
			"proof": {"kind": "gram", "prime": "1152921504606846883", "laplacians": "999999"}`, "work"},
		"root": {refuted + `"variables": ["x"], "f": "root(x^256-2*(10^30*x-1)^2,2)*x", "g": "x", "proof": {"kind": "variances"}`, "work"},
		"minpoly": {`"verdict": "equivalent", "variables": ["x", "y"], "f": "2^(1/64)*x^9", "g": "2^(1/64)*x^9",
			"proof": {"kind": "matrix", "minpoly": "t^960-t-1", "interval": ["1", "2"], "entries": [["1", "0"], ["0", "1"]]}`, "work"},
		"an ill-conditioned T": {`"verdict": "equivalent", "variables": ["x", "y", "z"], "f": "1", "g": "1",
			"decimal": [["0", "0", "0"], ["0", "0", "0"], ["0", "0", "0"]],
			"proof": {"kind": "polar", "entries": [["10^10000", "1", "0"], ["1", "1", "2"], ["3", "0", "1/10^10000"]]}`, "work"},
		"Laplacians of members": {refuted + `"variables": ["x", "y"], "parameters": ["a", "b", "c"],
			"f": "(a+b+c)^20*x^900", "g": "(a+b+c)^20*y^900", "proof": {"kind": "axes", "precision": "32"}`, "terms"},
		"translated members": {`"verdict": "equivalent", "up_to": ["translation"], "variables": ["x", "y", "z"], "parameters": ["a"],
			"f": "` + strings.Join(members, "+") + `", "g": "` + strings.Join(members, "-") + `", "proof": {"kind": "matrix",
			"entries": [["1", "0", "0"], ["0", "1", "0"], ["0", "0", "1"]], "translation": ["1", "1", "1"]}`, "terms"},
	} {
		err := verify(t.Context(), []byte(`{"format": 2, "group": "O", `+c.text+`}`))
		if !errors.Is(err, poly.ErrLimit) || !strings.Contains(err.Error(), "the "+c.limit+" limit") {
			t.Errorf("%s: the error is %v; want the %s limit", name, err, c.limit)
		}
	}
}

func TestCentringManyMembersIsRefused(t *testing.T) {
	f, g := parse("(a+b+c)^100*(x^50+x^49)"), parse("(a+b+c)^100*(y^50+y^49)")
	_, err := certify.Exact(t.Context(), f, g,
		certify.WithVariables("x", "y", "z"), certify.WithParameters("a", "b", "c"), certify.UpTo(certify.Translation))
	if err != nil && !errors.Is(err, poly.ErrLimit) {
		t.Errorf("the error is %v; want an answer or a limit", err)
	}
}
