package distinct_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

var (
	anyMap    = proof.Group{}
	rotations = proof.Group{Proper: true}
)

// The R of the paper's running example.
var runningR = [][]float64{
	{2. / 3, -1. / 3, 2. / 3},
	{2. / 3, 2. / 3, -1. / 3},
	{-1. / 3, 2. / 3, 2. / 3},
}

func TestTheRunningExampleStepByStep(t *testing.T) {
	// f = -27·x₁³ + 27·x₂²x₃ - 9·x₃
	f, g := sample.Running()
	s := solve.By(t.Context(), solve.Pair(f, g, anyMap), distinct.SolveAlone)
	steps := s.Steps

	// Step 1: the covariances are exact, and have the same three eigenvalues.
	solve.WantNear(t, steps.Matrices[0].Fixed(t.Context(), 0).Floats(0), 0,
		[]float64{78489, 0, -2916},
		[]float64{0, 20655, 0},
		[]float64{-2916, 0, 16767})
	var variances []float64
	for _, x := range steps.Axes[1].Fixed(t.Context(), 30) {
		variances = append(variances, integer.Float(x, -30))
	}
	root := math.Hypot(30861, 2916) // from the block of x₁ and x₃ above
	solve.WantNear(t, variances, 1e-6, []float64{47628 + root, 20655, 47628 - root})

	// Step 2: at the first precision the canonical forms agree in size, within their tolerance.
	if len(steps.Trials) != 1 {
		t.Fatalf("the trials are %v; want one", steps.Trials)
	}
	trial := steps.Trials[0]
	if trial.Precision != 64 || trial.Obstacle != "" || trial.Difference.Cmp(trial.Tolerance) > 0 {
		t.Errorf("the trial is %v", trial)
	}

	// Step 3: σ = (1, 1, -1). f is even in x₂, which is its second axis, so σ₂ is free.
	if got := fmt.Sprintf("%03b %03b", steps.Sigma, steps.Free); got != "100 [010]" {
		t.Errorf("σ and the free signs are %s, with σ₁ as the last bit", got)
	}

	// Step 4: of the two matrices, this is the rotation. It is rational, though the axes are not.
	solve.WantR(t, s, runningR...)
	if !solve.R(t, s).IsRational() {
		t.Error("R is not rational")
	}
}

func TestBothRoutesGiveTheSameMatrix(t *testing.T) {
	f, g := sample.Running()
	fast := solve.By(t.Context(), solve.Pair(f, g, anyMap), distinct.Solve)
	solve.WantR(t, fast, runningR...)
	alone := solve.By(t.Context(), solve.Pair(f, g, anyMap), distinct.SolveAlone)
	if alone.Steps.Axes[0].SturmLength() != 4 {
		t.Error("the route alone took no Sturm sequence of the cubic")
	}
}

func TestAPlantedMatrixIsFound(t *testing.T) {
	source := sample.New(1)
	for n := 2; n <= 5; n++ {
		// A dense polynomial with odd and even parts has no symmetry, so R is unique.
		f := source.Dense(n, 4, 3, 1)
		g, planted := source.Turn(f, 5)
		s := solve.By(t.Context(), solve.Pair(f, g, anyMap), distinct.Solve)
		if !solve.R(t, s).Equal(numfield.Rational((*zmat.Fraction)(planted))) {
			t.Errorf("in %d variables R is not the planted matrix", n)
		}
	}
}

func TestDifferentVariancesEndAtStepOne(t *testing.T) {
	s := solve.By(t.Context(), solve.Turned("x^4 + 2*y^4", "x^4 + 3*y^4", anyMap), distinct.Solve)
	if solve.Kind(s) != "variances" || s.Steps.Axes != nil || len(s.Steps.Trials) > 0 {
		t.Errorf("the pair is %s, after the steps %v", solve.Kind(s), s.Steps)
	}
}

// alongQuadraticPart is the route with the axes of the quadratic part in place of the principal ones.
func alongQuadraticPart(s *route.Solver) {
	recipe := covariant.Recipe{{Op: covariant.Part, With: []int{2}}}
	along := distinct.Along{
		Axes:         *s.Diagonalize(recipe, spectral.Fastest).Axes,
		Recipe:       recipe,
		MaxPrecision: s.MaxPrecision,
		MaxDegree:    s.MaxDegree(),
		Last:         true,
	}
	along.Run(s)
}

func TestEachObstacle(t *testing.T) {
	for _, c := range []struct {
		why, f, g string
		group     proof.Group
		route     route.Route
		want      canonical.Obstacle
	}{
		{"the cubic term is on the other axis",
			"x^2 + 2*y^2 + x^3", "x^2 + 2*y^2 + y^3", anyMap, alongQuadraticPart, canonical.Magnitudes},
		{"no sign of a variable changes that of an even power",
			"x^4 + 2*y^4", "-x^4 - 2*y^4", anyMap, distinct.Solve, canonical.Loop},
		{"x³ needs σ₁ = 1, and xy² needs σ₁ = -1",
			"x^2 + 2*y^2 + x^3 + x*y^2", "x^2 + 2*y^2 + x^3 - x*y^2", anyMap, alongQuadraticPart, canonical.Loop},
		{"only a mirror fits",
			"x^3 + 2*x^2*y + y", "x^3 - 2*x^2*y - y", rotations, distinct.Solve, canonical.Orientation},
	} {
		s := solve.By(t.Context(), solve.Turned(c.f, c.g, c.group), c.route)
		if found, _ := s.Proof().(proof.Signflip); found.Obstacle != c.want {
			t.Errorf("%s: the proof is %v; want the obstacle %q", c.why, s.Proof(), c.want)
		}
	}
}

func TestAMirrorIsTakenIfNoRotationFits(t *testing.T) {
	s := solve.By(t.Context(), solve.Read("x^3 + 2*x^2*y + y", "x^3 - 2*x^2*y - y", anyMap), distinct.Solve)
	solve.WantR(t, s, []float64{1, 0}, []float64{0, -1})
}

// trials returns the precision and the obstacle of each comparison.
func trials(s *route.Solver) string {
	var all []string
	for _, trial := range s.Steps.Trials {
		all = append(all, strings.TrimSpace(fmt.Sprint(trial.Precision, " ", trial.Obstacle)))
	}
	return strings.Join(all, ", ")
}

func TestThePrecisionDoublesUntilAFaintTermShows(t *testing.T) {
	// Only the term in y³, of about 2^-200, tells these from each other's mirror image.
	p := solve.Read("x^3 + 2*x*y^2 + 1e-60*y^3", "x^3 + 2*x*y^2 - 1e-60*y^3", rotations)
	s := solve.By(t.Context(), p, distinct.Solve)
	if got := trials(s); solve.Kind(s) != "signflip" || got != "64, 128, 256 orientation" {
		t.Errorf("the pair is %s, after the trials %s", solve.Kind(s), got)
	}
}

// longRotation returns a pair whose R turns by the angle with the cosine (m² - 1)/(m² + 1), for
// m = 10¹⁵. The denominator has 100 bits, and recognising a fraction takes twice its bits.
func longRotation() *proof.Pair {
	const f = "x^3 + 2*x^2*y + y"
	turn := strings.NewReplacer(
		"x", "(((1e30 - 1)*x - 2e15*y)/(1e30 + 1))",
		"y", "((2e15*x + (1e30 - 1)*y)/(1e30 + 1))")
	return solve.Read(f, turn.Replace(f), anyMap)
}

func TestThePrecisionDoublesUntilALongMatrixIsRecognised(t *testing.T) {
	s := solve.By(t.Context(), longRotation(), distinct.SolveAlone)
	sine, _ := solve.R(t, s).At(1, 0).Rat()
	if sine.String() != "2000000000000000/1000000000000000000000000000001" || trials(s) != "64, 128, 256" {
		t.Errorf("the sine is %v, after the trials %s", sine, trials(s))
	}
}

func TestItGivesUpAtThePrecisionLimit(t *testing.T) {
	s := solve.New(t.Context(), longRotation())
	s.MaxPrecision = 100
	s.Run("pca", distinct.Solve)
	solve.WantDoubt(t, s, "R was not recognised at 100 bits", "a higher maximum precision (--max-precision) may help")
	if s.IsOpen() || trials(s) != "64, 100" {
		t.Errorf("the doubt is not final, or the trials are %s", trials(s))
	}
	doubt := s.Doubt()
	solve.WantNear(t, doubt.Best.Floats(-doubt.Prec), 1e-17, []float64{1, -2e-15}, []float64{2e-15, 1})
}

func TestItGivesUpAtTheFieldLimit(t *testing.T) {
	s := solve.New(t.Context(), solve.Read("x^2 + 3*y^2", "2*x^2 + 2*y^2 - 2*x*y", anyMap))
	s.MaxFieldDegree = 1
	s.Run("pca", distinct.Solve)
	solve.WantDoubt(t, s, "R needs a number field of degree at least 2, and the limit is degree 1")
	// It does not go on to the maximum precision, which could not help.
	if s.IsOpen() || len(s.Steps.Trials) > 3 {
		t.Errorf("the doubt is not final, or the trials are %s", trials(s))
	}
	const h = math.Sqrt2 / 2
	doubt := s.Doubt()
	solve.WantNear(t, doubt.Best.Floats(-doubt.Prec), 1e-12, []float64{h, h}, []float64{-h, h})
}

func TestRepeatedVariancesAreLeftToOtherRoutes(t *testing.T) {
	s := solve.By(t.Context(), solve.Turned("x^4 + y^4", "x^4 + y^4", anyMap), distinct.Solve)
	if !s.IsOpen() || len(s.Findings) != 1 || !strings.Contains(s.Findings[0].Found, "some repeat") {
		t.Errorf("the findings are %v", s.Findings)
	}
}

func TestTheRouteAloneGivesUpOnRepeatedVariances(t *testing.T) {
	for f, reason := range map[string]string{
		"x^4 + y^4":         "The principal variances are all equal",
		"x^4 + y^4 + 2*z^4": "Only 2 of the 3 principal variances are distinct",
	} {
		s := solve.By(t.Context(), solve.Turned(f, f, anyMap), distinct.SolveAlone)
		solve.WantDoubt(t, s, reason)
		if s.IsOpen() {
			t.Errorf("%s: the doubt is not final", f)
		}
	}
}

func TestRepeatedAxesDoIfAnyIsometryOfTheirSpacesFits(t *testing.T) {
	for _, f := range []string{
		"x^2 + y^2 + 2*z^2 + z^3",                     // one plane, completed by reflections
		"x^2 + y^2 + 2*(z^2 + w^2) + (x^2 + y^2)^2*v", // two planes, one of them matched vector by vector
	} {
		s := solve.By(t.Context(), solve.Turned(f, f, rotations), alongQuadraticPart)
		if r := solve.R(t, s); !r.IsRational() {
			t.Errorf("%s: R has a field of degree %d", f, r.Field.Degree())
		}
	}
}

func TestRepeatedAxesRefuteNothing(t *testing.T) {
	// The pair is equivalent, but the axes in the plane of x and y are arbitrary, and the forms along them differ.
	const f = "x^2 + y^2 + 2*z^2 + x^3"
	s := solve.By(t.Context(), solve.Turned(f, f, anyMap), alongQuadraticPart)
	if !s.IsOpen() {
		t.Errorf("the pair is closed: %s", s.Reason())
	}
}
