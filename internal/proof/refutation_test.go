package proof

import (
	"errors"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// Modulo the first prime 2 has no square root, and modulo the second it has these.
const (
	firstPrime, splitPrime = "1152921504606846883", "1152921504606846719"
	oneRoot2, otherRoot2   = "492072350622477030", "660849153984369689"
)

func TestWhatEveryRefutationNeeds(t *testing.T) {
	byDegree := record("degree", "'degree': '1'")
	checkAll(t, []written{
		{"x", "x", "x", byDegree, "the same polynomial"},
		{"x translation", "x^2", "(x + 1)^2", byDegree, "the question allows more"},
		{"x scale", "x", "2*x", record("variances"), "the question allows more"},
	})
}

func TestDegrees(t *testing.T) {
	degree := func(member, k string) string { return record("degree", "'member': '"+member+"', 'degree': '"+k+"'") }
	checkAll(t, []written{
		{"x", "x^2 + x", "x^2", degree("0", "1"), "holds: f has terms of degree 1 and g has none"},
		{"x a", "x + a", "x + a*x", degree("1", "1"), "holds: g has terms of degree 1 at one monomial"},
		{"x", "x", "-x", degree("0", "1"), "both or neither"},
		{"x", "x", "-x", degree("0", "2"), "both or neither"},
		{"x", "x", "-x", degree("1", "1"), "both or neither"},
	})
}

func TestInvariants(t *testing.T) {
	invariant := func(recipe, prime, onF, onG string) string {
		steps := strings.Split(recipe, ", ")
		return record("invariant", list("recipe", steps...), "'prime': '"+prime+"'", list("values", onF, onG))
	}
	const norm, area = "part 1, contract #0 #0 1", "part 1, part 1 1, jacobian #0 #1"
	const minusOne = "1152921504606846882"
	checkAll(t, []written{
		{"x", "1", "2", invariant("part 0", firstPrime, "1", "2"), "holds: The constant terms"},
		{"x y", "x", "x + y", invariant(norm, firstPrime, "1", "2"), "holds: different Bombieri norms, which every orthogonal"},
		{"x", "x^2", "2*x^2", invariant("part 2, det #0 5", firstPrime, "3", "1"), "holds: The quadratic parts"},
		{"x", "x^2", "2*x^2", invariant("radius, part 2, det #1 5", firstPrime, "3", "1"), "holds: A symmetric matrix"},
		{"x", "x^2", "2*x^2", invariant("part 2, laplacian #0", firstPrime, "2", "4"), "holds: built in 2 steps"},
		{"x", "x", "2*x", invariant("radius, part 1, contract #1 #1 1", firstPrime, "1", "4"), "holds: built in 3 steps"},
		{"x", "x^2", "2*x^2", invariant("part 2, laplacian #0, contract #1 #1 0", firstPrime, "4", "16"), "holds: built in 3 steps"},
		{"SO x y a", "x + a*y", "y + a*x", invariant(area, firstPrime, "1", minusOne), "holds: every rotation"},
		// Each of the two places proves it.
		{"x", "sqrt(2)", "0", invariant("part 0", splitPrime, oneRoot2, "0"), "holds"},
		{"x", "sqrt(2)", "0", invariant("part 0", splitPrime, otherRoot2, "0"), "holds"},

		{"x y", "x", "y", invariant("laplacian #0", firstPrime, "1", "0"), "not a valid"},
		{"x y", "x", "y", invariant("part 1", firstPrime, "1", "0"), "does not end in a number"},
		{"x y a", "x + a*y", "y + a*x", invariant(area, firstPrime, "1", minusOne), "only under rotations"},
		{"x", "1", "2", invariant("part 0", "1152921504606846975", "1", "2"), "not a prime"},
		{"x y", "x", "y", invariant(norm, firstPrime, "1", "1"), "the same value"},
		{"x y", "x", "y", invariant(norm, firstPrime, "2", "1"), "invariant of f does not have"},
		{"x y", "x", "y", invariant(norm, firstPrime, "1", "2"), "invariant of g does not have"},
		{"x y", "sqrt(2)*x", "x + y", invariant(norm, firstPrime, "1", "2"), "no root modulo the prime"},
		{"x y", "x/" + firstPrime, "y/" + firstPrime, invariant(norm, firstPrime, "0", "1"), "divides a denominator"},
	})
}

func TestGram(t *testing.T) {
	gram := func(prime, laplacians string) string {
		return record("gram", "'prime': '"+prime+"', 'laplacians': '"+laplacians+"'")
	}
	const awkward = "1152921504606846869"
	_, image := turnWith(1152921504606846869)
	const quartic = "x^4 + 2*x^2*y*z + 3*x*y^2 + z^2 + x*y + z + 7"
	turned := strings.NewReplacer("x", "((2*x-y+2*z)/3)", "y", "((2*x+2*y-z)/3)", "z", "((2*y+2*z-x)/3)").Replace(quartic)
	const same = "the same value on f and g, or none"
	checkAll(t, []written{
		{"x y", "x^3", "x^3 + y^3", gram(firstPrime, "0"), "holds: different determinants"},
		{"x y", "x^2 + y^2", "x^2 - y^2", gram(firstPrime, "0"), "holds"}, // only the Hessian tells these apart
		{"x y", "x + 1", "x + 2", gram(firstPrime, "0"), "holds"},
		{"x y a", "x + a*x", "x + 2*a*x", gram(firstPrime, "0"), "holds"},
		{"x", "x^4", "-x^4", gram(firstPrime, "1"), "holds"},
		{"x", "sqrt(2)*x", "x", gram(splitPrime, "0"), "holds"},
		// These differ at one of the two places.
		{"x", "sqrt(2)", oneRoot2, gram(splitPrime, "0"), "holds"},
		{"x", "sqrt(2)", otherRoot2, gram(splitPrime, "0"), "holds"},

		{"x", "x^4", "-x^4", gram(firstPrime, "0"), same},
		{"x y z", quartic, turned, gram(firstPrime, "0"), same},
		{"x y z", quartic, turned, gram(firstPrime, "999999999"), same},
		{"x y", "x", image, gram(awkward, "0"), same},
		{"x y", image, "x", gram(awkward, "0"), same},
		{"x y", "x", "2*x", gram("1152921504606846975", "0"), "not a prime"},
	})
}

func TestVariances(t *testing.T) {
	by := func(steps ...string) string { return record("variances", list("recipe", steps...)) }
	hidden := primes(1).String() // the first place does not show a multiple of this
	checkAll(t, []written{
		{"x y", "x^4 + 2*y^4", "x^4 + 3*y^4", record("variances"), "holds: different principal variances"},
		{"x y", "x^2 + y^2", "x^2 - y^2", by("part 2"), "holds: A symmetric matrix"},
		{"x y", "x^2", "x^2 + " + hidden + "*y^2", by("part 2"), "holds"},
		{"x y a b", "x + a*x + b*x", "x + a*x + 2*b*x", record("variances"), "holds"},

		{"x y", "x^3", "y^3", record("variances"), "the same principal variances"},
		{"x y", "25*x^2/7", "(3*x + 4*y)^2/7", by("part 2"), "the same principal variances"},
		{"x y", "x^2", "(3*x + 4*y)^2/25", by("part 2"), "the same principal variances"},
		{"", "1", "2", record("variances"), "no variables"},
		{"x y", "x", "y", by("laplacian #0"), "not a valid"},
		{"x y", "x^3", "y^3", by("part 3"), "does not end in a quadratic form"},
		{"x y", "x^2", "y^2", by("part 2", "det #0 1", "contract #0 #1 0"), "uses det or jacobian"},
	})
}

func TestSignflips(t *testing.T) {
	signflip := func(obstacle string, keys ...string) string {
		return record("signflip", append(keys, "'obstacle': '"+obstacle+"'", list("recipe", "part 2"))...)
	}
	const axes, notShown = "x^2 + 2*y^2 + ", "do not show the stated obstacle"
	const turnedAxes = "(3*x + 4*y)^2/25 + 2*(3*y - 4*x)^2/25 + "
	checkAll(t, []written{
		{"x y", axes + "x^3", axes + "y^3", signflip("magnitudes", bits64), "holds: differs in size"},
		{"x y", axes + "x + x^3", axes + "x - x^3", signflip("signs", bits64), "holds: no choice of signs"},
		{"SO x y", axes + "x + y", axes + "x - y", signflip("orientation", bits64), "holds: gives a reflection"},
		{"SO x y", axes + "x + y", "y^2 + 2*x^2 + x + y", signflip("orientation", bits64), "holds"},
		{"SO x y", axes + "x + x^3 + y", axes + "x - x^3 + y", signflip("signs", bits64), "holds"},
		{"x y", turnedAxes + "x", axes + "x", signflip("magnitudes", bits64), "holds"},
		{"x y", axes + "x", axes + "x + x/2^100", signflip("magnitudes", "'precision': '128'"), "holds"},

		{"x y", axes + "x", axes + "x + x/2^100", signflip("magnitudes", bits64), notShown},
		{"x y", axes + "x", axes + "-x", signflip("", bits64), notShown},
		{"x y", axes + "x", axes + "y", signflip("signs", bits64), notShown},
		{"x y", axes + "x + y", axes + "x - y", signflip("orientation", bits64), notShown},
		{"SO x y", axes + "x + y", axes + "-x - y", signflip("orientation", bits64), notShown},
		{"SO x y", axes + "x + y", "y^2 + 2*x^2 - x + y", signflip("orientation", bits64), notShown},
		{"SO x y", axes + "5*x + 5*y", turnedAxes + "7*y - x", signflip("orientation", bits64), notShown},
		{"SO x y", turnedAxes + "7*y - x", axes + "5*x + 5*y", signflip("magnitudes", bits64), notShown},
		{"x y", axes + "x", "x^2 + 3*y^2", signflip("magnitudes", bits64), "not comparable"},
		{"x y", "x^2 + y^2 + x", "x^2 + y^2 + y", signflip("magnitudes", bits64), "not distinct"},
		{"x y", "x", "y", record("signflip", bits64, list("recipe", "part 1")), "does not end in a quadratic form"},
		{"x y", axes + "x", axes + "y", signflip("magnitudes", "'precision': '31'"), "below 32 bits"},
		{"x y", axes + "x", axes + "y", signflip("magnitudes", "'precision': '999999999'"), "number limit"},
	})
}

func TestAxes(t *testing.T) {
	axes := record("axes", bits64)
	const fits = "fits within the tolerance"
	const chiral = "x + (x + 2*y)^2 + (x + 2*y + 3*z)^3"
	mirrored := strings.ReplaceAll(chiral, "3*z", "-3*z")
	checkAll(t, []written{
		{"x y z", "x^4 + y^4 + z^4", "x^4 + y^4 - z^4", axes, "holds: axes of g's harmonics"},
		{"SO x y z", chiral, mirrored, axes, "holds"},
		{"SO x y", "x + (x + 2*y)^2", "x + (x - 2*y)^2", axes, "holds"},
		{"x y z", "z", "2*z", axes, "holds"},
		{"x y", "x^2 + y^2", "2*x^2 + 2*y^2", axes, "holds"},
		{"x y z", "x^2 + y^2 + z^2", "x*y", axes, "holds"},
		{"x y z", "x*y", "x^2 + y^2 + z^2", axes, "holds"},
		{"x y z", "z^2", "x*y", axes, "holds"},
		{"x y", "x", "y + y/2^100", axes, "holds"}, // which takes twice the stated bits

		{"x y z", chiral, mirrored, axes, fits},
		{"SO x y z", chiral, strings.NewReplacer("x", "y", "y", "z", "z", "x").Replace(chiral), axes, fits},
		{"x y", "x + (x + 2*y)^2", "x + (x - 2*y)^2", axes, fits},
		{"SO x y", "x + (x + 2*y)^2", "y + (y - 2*x)^2", axes, fits},
		{"x y z", "z", "-z", axes, fits},
		{"x y z", "27*z^3", "(x + 2*y + 2*z)^3", axes, fits},
		{"x y z", "(2*x + 3*y + 6*z)^3/343", "(x + 2*y + 2*z)^3/27", axes, fits},
		{"SO x y z", "5*x + 25*x^2", "3*y + 4*z + (3*y + 4*z)^2", axes, fits},
		{"x y z", "x^4 + y^4 + z^4 + x*y*z", "x^4 + y^4 + z^4 - x*y*z", axes, fits},
		{"x y z", "sqrt(2)*x*y", "sqrt(2)/2*(x^2 - z^2)", axes, fits},
		{"x y", "x", "y + y/2^200", axes, fits},
		{"x", "x", "-x", axes, "two or three variables"},
		{"x y z w", "x", "w", axes, "two or three variables"},
		{"x y", "x", "2*x", record("axes", "'precision': '31'"), "below 32 bits"},
	})
}

func TestFrames(t *testing.T) {
	frame := func(degree, precision string) string {
		return record("frame", "'degree': '"+degree+"', 'precision': '"+precision+"'")
	}
	const four, cube, matches = "x y z w", "x^4 + y^4 + z^4 + w^4 + ", "a signed permutation matches"
	const ring, graded = cube + "x*y + y*z + z*w ", cube + "x + 2*y + 3*z "
	turned := strings.NewReplacer("x", "((3*x+4*y)/5)", "y", "((3*y-4*x)/5)").Replace
	checkAll(t, []written{
		{four, ring + "+ w*x", ring + "- w*x", frame("4", "64"), "holds: parts of degree 4 fix the axes"},
		{four, turned(ring + "+ w*x"), ring + "- w*x", frame("4", "64"), "holds"},
		{"SO " + four, graded + "+ 4*w", graded + "- 4*w", frame("4", "64"), "holds"},
		{"SO " + four, graded + "+ 4*w", turned(graded + "- 4*w"), frame("4", "64"), "holds"},
		{four + " a", "a*(" + graded + ") + x", "a*(" + graded + ") + y", record("frame", "'member': '1', 'degree': '4'", bits64), "holds"},

		{four, graded + "+ 4*w", graded + "- 4*w", frame("4", "64"), matches},
		{"SO " + four, graded + "+ 4*w", turned(graded + "+ 4*w"), frame("4", "64"), matches},
		{"SO " + four, turned(graded + "+ 4*w"), cube + "y - 2*x + 3*z + 4*w", frame("4", "64"), matches},
		{four, ring, turned(ring), frame("2", "64"), "degree at least 3"},
		{four, ring, turned(ring), frame("3", "64"), "degree at least 3"},
		{four, "x^3", "y^3", frame("3", "64"), "has no frame"},
		{four, ring + "+ w*x", ring + "- w*x", frame("4", "31"), "below 32 bits"},
	})
}

func TestReductions(t *testing.T) {
	reduced := func(refutations ...string) string {
		return record("reduced", "'cases': ["+strings.Join(refutations, ", ")+"]")
	}
	hessians, axes := record("variances", list("recipe", "part 2")), record("axes", bits64)
	const oneCase, twoCases = "reduces to 1 case,", "reduces to 2 cases"
	checkAll(t, []written{
		{"x y scale", "x^2 + x", "x^2", reduced(), "holds: parts of f and g are not in the ratios"},
		{"x y scale", "x^2", "x^2 + x", reduced(), "holds"},
		{"x y scale", "x^2 + x", "x^2 + 2*x", reduced(), "holds"},
		{"x y scale", "x + 1", "x + 2", reduced(), "holds"},
		{"x y factor", "x^2 + x", "4*x^2 + 2*x", reduced(), "holds"},
		{"x y scale factor", "x^3 + x^2 + x", "x^3 + x^2 + 2*x", reduced(), "holds"},
		{"x y translation scale", "x^2 + x", "x^2", reduced(), "holds: moved to their centres, are not"},
		{"x y translation", "x^2 + x", "2*x^2", reduced(hessians), "holds: moved to their centres, which leaves only R to choose."},
		{"x y translation", "1", "2", reduced(record("gram", "'prime': '"+firstPrime+"', 'laplacians': '0'")), "holds"},
		{"x y translation", "x^2 + x", "x^2", reduced(record("degree", "'degree': '0'")), "holds: f and g were moved"},
		{"x y scale", "x^2 + y^2", "x^2 - y^2", reduced(hessians), "holds: were scaled to equal norms"},
		{"x y factor", "x^2 + y^2", "x*y", reduced(hessians, axes), "holds: and the sign of c"},
		{"x y", "x^2", "2*x^2", reduced(hessians), "holds: The question has no freedoms"},
		// These are taken term by term.
		{"x y scale terms=50", "x^90 + x", "x^90", reduced(), "holds"},
		{"x y scale terms=50", "x^90", "x^90 + x", reduced(), "holds"},
		{"x y a scale", "x^90 + a*x", "x^90 + 2*a*x", reduced(), "holds"},

		{"x y scale", "x^2 + x", "4*y^2 + 2*y", reduced(), oneCase},
		{"x y scale", "x^6 + x^4 + 1", "8*y^6 + 4*y^4 + 1", reduced(), oneCase},
		{"x y scale", "x^90 + x", "2^90*y^90 + 2*y", reduced(), oneCase},
		{"x translation scale", "x^300", "2^300*x^300", reduced(), oneCase},
		{"x y factor", "x^2 + x", "3*y^2 + 3*y", reduced(), twoCases},
		{"x y scale factor", "x^3 + x", "24*y^3 + 6*y", reduced(), twoCases},
		{"x y translation scale", "x^2", "(2*y + 1)^2", reduced(), oneCase},
		{"x y translation scale", "(2*y + 1)^2", "x^2", reduced(), oneCase},
		{"x y factor", "x^2", "-y^2", reduced(hessians), twoCases},
		{"x y factor", "x^2", "-y^2", reduced(hessians, hessians), "case 2: f and g have the same"},
		{"x y factor", "x^2", "3*y^2", reduced(hessians, hessians), "case 1: f and g have the same"},
		{"x y scale", "x^3 + x^2 + x", "8*y^3 + 4*y^2 + 2*y", reduced(axes), "case 1: a matrix that keeps"},
		{"x y scale factor", "x^3 + x", "24*y^3 + 6*y", reduced(axes, axes), "case 1: a matrix that keeps"},
		{"x y scale", "x^2", "2*x^2", reduced(hessians), "case 1: f and g are the same"},
		{"x y translation", "x^2", "(x + 1)^2", reduced(hessians), "case 1: f and g are the same"},
		{"x y translation", "x^2", "(y + 1)^2", reduced(record("degree", "'degree': '2'")), "both or neither"},
	})
}

// The frames of f and g come in either hand, and that must not decide.
func TestAFrameTellsARotationFromAReflection(t *testing.T) {
	ctx, source := t.Context(), sample.New(1)
	f := cases.Must(poly.Parse("x^4 + y^4 + z^4 + w^4 + x + 2*y + 3*z + 4*w"))
	for range 8 {
		g, r := source.Turn(f, 2)
		p := NewPair((*sparse.Poly)(f), (*sparse.Poly)(g), 0, Group{Proper: true}, limit.Default())
		isReflection := numfield.Rational((*zmat.Fraction)(r)).Orientation(ctx) < 0
		if err := Verify(ctx, Frame{Degree: 4, Precision: 64}, p); (err == nil) != isReflection {
			t.Errorf("for %v the error is %v", r, err)
		}
	}
}

// A search that was cut short has found no match, and has not shown that there is none.
func TestASearchPastItsLimitRefutesNothing(t *testing.T) {
	p := setting("x y z w work=100").pair(t, "x^4 + y^4 + z^4 + w^4 + x", "x^4 + y^4 + z^4 + w^4 + y")
	fault, err := task.Get(t.Context(), func() (error, error) { return Verify(t.Context(), Frame{Degree: 4, Precision: 64}, p), nil })
	if !errors.Is(err, limit.Err) {
		t.Errorf("the check ends with %v, and the task with %v", fault, err)
	}
}

func TestZeroReducesToItself(t *testing.T) {
	if r := Reduce(t.Context(), setting("x factor").pair(t, "0", "0"), 0); len(r.Cases) != 2 || !r.Cases[1].Same() {
		t.Errorf("there are %d cases", len(r.Cases))
	}
}
