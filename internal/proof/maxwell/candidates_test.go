package maxwell

import (
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

func candidatesOf(t *testing.T, f, g string) *Candidates {
	limits := limit.Default()
	limits.Number = 2000 // so that enclosures which never get narrow fail at once, and not after a million bits
	ctx, s := t.Context(), dense.NewSpace(3, 4, limits)
	forms := func(text string) dense.List {
		return s.FromSparse(ctx, 0, (*sparse.Poly)(cases.Must(poly.Parse(text, poly.WithVariables("x", "y", "z")))), nil)
	}
	return New(ctx, s, s.Align(ctx, forms(f), forms(g)), false)
}

func TestHowManyCandidatesThereAre(t *testing.T) {
	const radial = "x^2 + y^2 + z^2"
	for _, c := range []struct {
		f, g        string
		axes, count int
	}{
		{radial, radial, 0, 1},
		{"x + 2*y + 2*z", "3*x", 1, 2},
		{"x + x^2", "y + y^2", 1, 2},
		{"x*y", "x*z", 2, 16},
		{"x + x*z", "x + x*z", 2, 8}, // the second form has the axis of the first, and z
		{radial, "x^2", 0, 0},
		{"x^2", "x*y", 0, 0},
	} {
		got := candidatesOf(t, c.f, c.g)
		if count := len(got.Matrices(t.Context(), 64)); got.Axes != c.axes || count != c.count {
			t.Errorf("%s against %s: %d axes and %d candidates", c.f, c.g, got.Axes, count)
		}
	}
}

func TestTheDirectionOfOneAxis(t *testing.T) {
	for f, want := range map[string][3]int64{"z": {0, 0, 1}, "y": {0, 1, 0}, "x": {1, 0, 0}, "x + 2*y": {1, 2, 0}, "x + 2*y + 3*z": {1, 2, 3}} {
		u := candidatesOf(t, f, f).Direction(t.Context(), 0)
		w := numfield.NewMatrix(1, 3, []numfield.Element{numfield.Int(want[0]), numfield.Int(want[1]), numfield.Int(want[2])})
		if !u.Equal(w) && !u.Equal(w.Neg()) {
			t.Errorf("the axis of %s is %v", f, u.Powers[0].A)
		}
	}
}

const (
	apart       = "x + 2*y + (x + y + z)^2"
	nearlyAlong = "x + 2*y + (x + 2*y + z/2^100)^2"
	closeRoots  = "(x + y)*(x + y + y/2^100)"
)

// The identity solves each of these, however many bits it takes to tell the axes apart.
func TestNearAxesLoseNoSolution(t *testing.T) {
	const prec = 64
	isIdentity := func(m zmat.Matrix) bool { return integer.MaxBits(m.Sub(zmat.Scalar(3, integer.Pow2(prec))).A) <= 1 }
	for _, f := range []string{nearlyAlong, closeRoots} {
		if !slices.ContainsFunc(candidatesOf(t, f, f).Survivors(t.Context(), prec, 0), isIdentity) {
			t.Errorf("the identity is not among the survivors for %s", f)
		}
	}
	c := candidatesOf(t, closeRoots, closeRoots)
	c.space.Limits.Number = 30
	cases.Refused(t, task.Run(t.Context(), func() { c.Matrices(t.Context(), prec) }), "number limit")
}

func TestADifferenceThatNoProbeSeesIsRefuted(t *testing.T) {
	const f = "x + y^2 + z^4"
	const cone = "101*(x + y + z)^2 - 400*(x*y + y*z + z*x)" // through the point of each probe
	c := candidatesOf(t, f, f+" + z^2*("+cone+")")
	if len(c.Matrices(t.Context(), 64)) == 0 {
		t.Fatal("the axes leave no candidate")
	}
	if left := c.Survivors(t.Context(), 64, 0); len(left) > 0 {
		t.Errorf("%d candidates survive", len(left))
	}
}

func TestTooFewBitsGiveNoMatrices(t *testing.T) {
	for name, c := range map[string]struct {
		f, g       string
		prec, fine int
	}{
		"no frame of f": {nearlyAlong, apart, 32, 150},
		"no frame of g": {apart, nearlyAlong, 32, 150},
		"wide entries":  {apart, apart, 64, 64},
	} {
		candidates := candidatesOf(t, c.f, c.g)
		candidates.listed, candidates.choices = true, []choice{{}}
		if _, ok := candidates.try(t.Context(), c.prec, c.fine); ok {
			t.Errorf("%s: there is a matrix", name)
		}
	}
}
