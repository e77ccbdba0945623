package group

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/threefold"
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
		found, err := Find(solve.New(t.Context(), solve.Pair(f, f, proof.Group{})), nil)
		bound := proof.EncodeGroup(t.Context(), found.Proof, nil, "pi").Bound
		got := fmt.Sprint(cmp.Or(bound, &proof.Record{Kind: "none"}).Kind, " ", found.Facts.Components)
		if err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
}

// find returns the result for a text, turned or as it is, with other settings if change is not nil.
func find(t *testing.T, text string, isTurned bool, group proof.Group, change func(*route.Solver)) Result {
	t.Helper()
	f := cases.Must(poly.Parse(text, poly.WithAlgebraic()))
	if isTurned {
		f = sample.New(1).Rotated(f)
	}
	s := solve.New(t.Context(), solve.Pair(f, f, group))
	if change != nil {
		change(s)
	}
	return cases.Must(Find(s, threefold.Solve))
}

// summary gives the dimension, the components, and the greatest degree of a generator's field or "mirrors".
func summary(r Result) string {
	degree := 1
	for _, g := range r.Proof.Generators {
		entries, hasEntries := proof.Entries(g)
		if !hasEntries {
			return fmt.Sprint(r.Facts.Dimension, r.Facts.Components, r.Facts.Complete, " mirrors")
		}
		degree = max(degree, entries.Field.Degree())
	}
	return fmt.Sprint(r.Facts.Dimension, r.Facts.Components, r.Facts.Complete, degree)
}

// path returns a quadratic form in n variables whose eigenvalues are all conjugate.
func path(n int) string {
	text := "3*x1^2"
	for i := 1; i < n; i++ {
		text += fmt.Sprintf(" + 2*x%d*x%d", i, i+1)
	}
	return "(" + text + ")"
}

func TestMirrorsTakeTheLeastFieldThatTheyCan(t *testing.T) {
	proper := proof.Group{Proper: true}
	for _, c := range []struct {
		f     string
		group proof.Group
		want  string
	}{
		{path(3) + "^2", proof.Group{}, "0 8 true 3"},
		{path(5) + "^2", proper, "0 16 true 5"}, // minus one mirror
		{path(4) + "^2", proper, "0 8 true 6"},  // two mirrors, and not a field of degree 12
		{path(4) + "^2 + y^4", proper, "0 16 true 4"},
		{path(5) + " + y", proper, "0 16 true 5"},
		{path(8) + " + y", proper, "0 128 true mirrors"},
		{path(8) + " + (1 + sqrt(2))*y", proper, "0 128 true mirrors"}, // √2 does not lower the eigenvalues' degree
		{"(a*b + b^2)^2 + (c*d + 2*d^2)^2", proper, "0 8 true 4"},
		// Each of two conjugate eigenvalues has a plane.
		{"(a*b + b^2 + c*d + d^2)^2", proof.Group{}, "2 4 true 2"},
		{"(a*b + b^2 + c*d + d^2)^2", proper, "2 2 true 1"},
		{"(sqrt(2)*x*y + y^2 + sqrt(3)*y*z + 3*z^2)^2", proof.Group{}, "0 8 true 12"},
		// The first precision sees mirrors that the last term rules out.
		{path(3) + "^2 + x1^3/10^40", proof.Group{}, "0 1 true 1"},
	} {
		if got := summary(find(t, c.f, false, c.group, nil)); got != c.want {
			t.Errorf("%s, %+v: %s; want %s", c.f, c.group, got, c.want)
		}
	}
}

// det(x, Sx, S²x) is a multiple of xyz along the axes of a symmetric S. Here their field has degree 3.
func TestASolidWithIrrationalAxesHasItsWholeGroup(t *testing.T) {
	const rowsOfS, separator = "(%[1]s + 2*%[2]s)|(2*%[1]s + %[3]s)|(%[2]s + 5*%[3]s)", "|"
	y := strings.Split(fmt.Sprintf(rowsOfS, "x", "y", "z"), separator)
	z := strings.Split(fmt.Sprintf(rowsOfS, y[0], y[1], y[2]), separator)
	f := fmt.Sprintf("x*(%[2]s*%[6]s - %[3]s*%[5]s) + y*(%[3]s*%[4]s - %[1]s*%[6]s) + z*(%[1]s*%[5]s - %[2]s*%[4]s)",
		y[0], y[1], y[2], z[0], z[1], z[2])
	for group, order := range map[proof.Group]int64{{}: 24, {Proper: true}: 12} {
		found := find(t, f, true, group, nil)
		if !found.Facts.Complete || found.Facts.Components.Int64() != order || len(found.Proof.Generators) > 3 {
			t.Errorf("%+v: %s, with %d generators", group, summary(found), len(found.Proof.Generators))
		}
	}
}

func TestUnusedDirectionsAreSplitOff(t *testing.T) {
	for _, c := range []struct{ f, all, proper string }{
		{"a*b*c + 0*d", "0 48", "0 24"},
		{"a^3 + b^3 + c^3 + 0*d + 0*e", "1 12", "1 6"},
		{"a^3 - 3*a*b^2 + 0*c + 0*d + 0*e", "3 12", "3 6"},
		{"a^3 + b^3 + c^3 + d^3 + e^3 + 0*f + 0*g", "1 240", "1 120"},
		{"(a + b + c + d)*(a - b)*(c - d)", "0 48", "0 24"},        // the used directions need square roots
		{"(a + b)^3 - 3*(a + b)*(c + d + e)^2*2/3", "3 12", "3 6"}, // and so do the mirrors
		{"a*b*c + sqrt(2)*(a^4 + b^4 + c^4) + 0*d + 0*e", "1 48", "1 24"},
	} {
		for _, isTurned := range []bool{false, true} {
			for want, group := range map[string]proof.Group{c.all: {}, c.proper: {Proper: true}} {
				got := summary(find(t, c.f, isTurned, group, nil))
				if !strings.HasPrefix(got, want+" true") {
					t.Errorf("%s, %+v, turned %v: %s; want %s", c.f, group, isTurned, got, want)
				}
			}
		}
	}
}

func TestADoubtNamesWhatStoppedTheAnswer(t *testing.T) {
	const twisted = "3*(x^5 - 10*x^3*y^2 + 5*x*y^4) + 4*(5*x^4*y - 10*x^2*y^3 + y^5)"
	const fermat = "a^4 + b^4 + c^4 + d^4"
	smallField := func(s *route.Solver) { s.MaxFieldDegree = 2 }
	fewBits := func(s *route.Solver) { s.MaxPrecision = 64 }
	for _, c := range []struct {
		f      string
		group  proof.Group
		change func(*route.Solver)
		want   string
	}{
		{path(3) + "^2", proof.Group{}, smallField, "degree at least 3, and the limit is degree 2; a higher maximum field degree (--max-field-degree)"},
		{twisted, proof.Group{}, smallField, "(--max-field-degree)"},
		{path(4) + "^2", proof.Group{Proper: true}, fewBits, "at 64 bits; a higher maximum precision (--max-precision)"},
		{"x^4 + y^4 + z^4 + x^3*y/10^100", proof.Group{}, fewBits, "(--max-precision)"},
		{"x^4 - 6*x^2*y^2 + y^4", proof.Group{UpTo: proof.Factor}, func(s *route.Solver) { s.MaxFieldDegree = 1 }, "takes f to -f"},
		{"(a*d - b*c)^2", proof.Group{}, nil, "more effort (--effort)"},
		{fermat, proof.Group{}, nil, ""},
	} {
		r := find(t, c.f, false, c.group, c.change)
		if r.Facts.Complete != (c.want == "") || (r.Doubt == "") != (c.want == "") || !strings.Contains(r.Doubt, c.want) {
			t.Errorf("%s is %s, with the doubt %q; want %q", c.f, summary(r), r.Doubt, c.want)
		}
	}
}

// The centre of a generic polynomial has many times its digits, and each lower part gains those again.
func TestAShortTopPartSparesTheCovariance(t *testing.T) {
	f := sample.New(1).Dense(3, 6, 5, 4, 3, 2, 1).String() + " + sqrt(2)*123456789*x1^6"
	r := find(t, f, false, proof.Group{UpTo: proof.Translation}, nil)
	if bound, ok := r.Proof.Bound.(proof.Blocks); !ok || len(bound.Recipe) != 2 || summary(r) != "0 1 true 1" {
		t.Errorf("the group is %s, by the bound %v", summary(r), r.Proof.Bound)
	}
}
