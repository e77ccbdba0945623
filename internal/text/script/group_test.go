package script

import (
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

func (p pair) groupScript(t *testing.T, system System) string {
	return cases.Must(Group(t.Context(), system, cases.Must(certify.Symmetry(t.Context(), read(p.f), p.options...))))
}

func TestScriptsOfGroupsRun(t *testing.T) {
	const (
		kept      = "f is kept by generator"
		inAlgebra = "f is kept by each member"
		cubic     = "x^3 - 3*x*y^2"
		quadric   = "x^2 + 2*x*y + 3*y^2 + 4*y*z - z^2 + x*z + z*w + 5*w*v"
	)
	groups := map[string]struct {
		pair
		changes []change
	}{
		"rational": {pair{f: "x*y*z"}, []change{adding("f", "x", kept), scaling("generator1", "2", "generator 1 is orthogonal")}},
		"proper":   {pair{"x^4 + y^4 + z^4", "", with(proper)}, []change{scaling("generator1", "-1", "generator 1 is a rotation")}},
		"a field":  {pair{f: cubic}, []change{adding("f", "x^2", kept)}},
		"two fields": {pair{f: "sqrt(2)*(" + cubic + ") + z^2"}, []change{
			adding("f", "x^2", kept),
			// The conjugate of f has the same symmetries, and is not f.
			{`(?m)^(field\d = .*, "?)([^,]*?)("?[\])];?)$`, "${1}-(${2})${3}", "the t of f"},
		}},
		"a centre": {pair{"(x - sqrt(2))^2*(y - 1) + a*(y - 1)^3", "", with(certify.UpTo(certify.Translation|certify.Factor), certify.WithParameters("a"))},
			[]change{scaling("centre", "2", kept)}},
		"continuous": {pair{f: "(x + sqrt(2)*y)^3 + x^2 + y^2 + z^2 + w^2"}, []change{
			{`(?s)(algebra = \[)(.*?\]\)),\s*(Mat|sp\.Matrix)`, "${1}${3}", "the Lie algebra has no further member"},
			{`(?s)(algebra = \[)(.*?\]\)),`, "${1}${2}, ${2},", "the members of the Lie algebra are independent"},
		}},
		"no generator": {pair{"x^2 + y^2", "", with(proper)}, []change{adding("f", "x^2", inAlgebra)}},
		// The scripts use these names too, within their functions.
		"names": {pair{"k*(x^2 + y^2) + p*u*z^2 + D*z", "", with(certify.WithParameters("k", "p", "u", "D"))}, nil},
		"mirrors with a parameter": {pair{"a*(" + quadric + ")", "", with(certify.WithParameters("a"))},
			[]change{adding("f", "x^2", "the parameters give f only a factor")}},
		"one variable": {pair{f: "x^3"}, nil},
		"mirrors":      {pair{quadric, "", with(proper)}, []change{adding("f", "x", "f has no linear part"), adding("f", "x^4", "the degree")}},
		"polar": {pair{"x^2 + 2*x*y + 3*y^2 - (2 + sqrt(2))*z^2 - (2 - sqrt(2))*w^2", "", with(smallFields, proper, certify.UpTo(certify.Factor))},
			[]change{adding("f", "1", kept)}},
		"polar pencil": {pair{"(a + 1)*(x^2 + 2*x*y + 3*y^2 - (2 + sqrt(2))*z^2 - (2 - sqrt(2))*w^2)", "",
			with(smallFields, certify.WithParameters("a"), certify.UpTo(certify.Factor))},
			[]change{adding("f", "a", kept)}},
		"polar with a linear part": {
			pair{"x^2 + 8*x*y + 3*y^2 - 6*z^2 - 2*z*w + 2*w^2 + u + v", "",
				with(smallFields, proper, certify.UpTo(certify.Factor))},
			[]change{adding("f", "1", kept)}},
		"unused directions": {pair{f: "(a + b)*(c + d + e)*u"}, []change{adding("f", "a", kept)}},
		"unused directions and a centre": {
			pair{"(a + b - 1)*(c + d + e)*(u - 2)", "", with(proper, certify.UpTo(certify.Translation))},
			[]change{scaling("centre", "2", kept)}},
	}
	inEachSystem(t, func(r runner) {
		for name, g := range groups {
			script := g.groupScript(r.T, r.system)
			if got := r.run(script); got != "true" {
				r.Errorf("%s: %s\n%s", name, got, script)
			}
			if strings.HasPrefix(name, "polar") && !strings.Contains(script, "polar factor of this matrix") {
				r.Errorf("no generator is a polar factor:\n%s", script)
			}
			r.refuses(name, script, g.changes...)
		}
	})
}

func TestAGroupsScriptSaysWhatItLeavesOut(t *testing.T) {
	sphere := func(n int) pair { return pair{f: strings.Join(sample.Names(n), "^2 + ") + "^2"} }
	for _, system := range []System{GP, SymPy} {
		for phrase, p := range map[string]pair{
			"It does not check that there is no other symmetry": sphere(2),
			"That they span all such is not checked":            sphere(mostForSpan + 1),
			"too long to list, and is not checked":              sphere(40),
		} {
			if script := p.groupScript(t, system); !strings.Contains(script, phrase) {
				t.Errorf("%q is not in:\n%.1000s", phrase, script)
			}
		}
	}
}

// path is a quadratic form whose Hessian has an irreducible characteristic polynomial of degree 8.
const path = "(3*x1^2 + 2*x1*x2 + 2*x2*x3 + 2*x3*x4 + 2*x4*x5 + 2*x5*x6 + 2*x6*x7 + 2*x7*x8)"

// negating returns the change that gives the first generator, of the kind mirrors, other eigenvectors.
func negating(axes, complaint string) change {
	return change{`(?m)^generator1 = \[.*\]`, "generator1 = [" + axes + "]", "generator 1 " + complaint}
}

func TestScriptsCheckMirrorsWithAWeight(t *testing.T) {
	const along = "negates only eigenvectors orthogonal to the linear part"
	centred := certify.UpTo(certify.Translation)
	// The Hessian of path has the eigenvalues 6.67, 3.66, 2.72, 1.37, -0.16, -1.65, -2.89 and -3.71.
	// The term c*y adds c², whose eigenvector is along b.
	groups := map[string]struct {
		pair
		changes []change
	}{
		"a paraboloid": {pair{path + " + y", "", with(proper)}, []change{
			negating("3, 4", along), negating("4, 5", along),
			negating("0", "is a rotation"), negating("0, 9", "is a rotation"),
			adding("f", "x1", "generator 1 "+along), adding("f", "y^3", "the degree"),
			// Now b is in a plane of eigenvectors, of which no first and second can be told.
			adding("f", "-"+path+" + x1^2/2", "the linear part is orthogonal to each eigenspace"),
		}},
		"reflections": {pair{f: path + "*3 + x1*x9 + x9*x10 + x10*x11 + x11*x12 + 10*y"}, []change{
			negating("0", along), negating("13", "is defined"),
		}},
		// The plane of z and w has the eigenvalue 2, and counts twice.
		"a repeated eigenvalue": {pair{path + " + z^2 + w^2 + y", "", with(proper)}, []change{negating("0, 6", along)}},
		// The eigenvalue 1 + 2^-40 of z is just above that of y.
		"close eigenvalues": {pair{path + " + (1 + 1/2^40)*z^2/2 + y", "", with(proper)},
			[]change{negating("0, 5", along)}},
		"a field": {pair{path + " + sqrt(2)*(x2^2 + y)", "", with(proper)}, []change{negating("0, 3", along)}},
		"a centre": {pair{path + " + x1 + y", "", with(proper, centred)}, []change{
			negating("0, 4", along), scaling("centre", "2", "generator 1 "+along),
		}},
		"a parameter": {pair{"a*(" + path + " + y)", "", with(proper, certify.WithParameters("a"))}, []change{
			negating("0, 4", along), adding("f", "x1^2", "the parameters give f only a factor"),
		}},
		// The weight 1 would give y the eigenvalue of z.
		"a higher weight": {pair{path + " + z^2/2 + y", "", with(proper)}, []change{negating("0, 3", along)}},
	}
	inEachSystem(t, func(r runner) {
		for name, g := range groups {
			script := g.groupScript(r.T, r.system)
			weight := "1"
			if name == "a higher weight" {
				weight = "2"
			}
			if !strings.Contains(script, "Generator 1 negates these eigenvectors of H + "+weight+"*v*v") {
				r.Errorf("%s has no mirrors of weight %s:\n%s", name, weight, script)
			}
			if got := r.run(script); got != "true" {
				r.Errorf("%s: %s\n%s", name, got, script)
			}
			r.refuses(name, script, g.changes...)
		}
	})
}
