package maxwell

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/poly"
)

func point(re, im float64, prec int) box {
	fixed := func(x float64) interval {
		value := integer.FromFloat(new(big.Int), x, prec)
		return interval{Lo: value, Hi: value, Prec: prec}
	}
	return box{fixed(re), fixed(im)}
}

// From 1.25, Newton's step on t² - 1 is shorter than the way to the root, so a disc needs the degree.
func TestBoxesHoldTheRoots(t *testing.T) {
	const prec = 60
	coefs := []box{point(-1, 0, prec), point(0, 0, prec), point(1, 0, prec)}
	boxes := encloseRoots(t.Context(), coefs, []box{point(1.25, 0, prec), point(-1, 0.125, prec)})
	if boxes == nil || !meet(boxes[0].re, whole(1)) || !meet(boxes[1].re, whole(-1)) || !meet(boxes[1].im, whole(0)) {
		t.Errorf("the boxes are %v", boxes)
	}
	if encloseRoots(t.Context(), coefs, []box{point(1.01, 0, prec), point(0.99, 0, prec)}) != nil {
		t.Error("two guesses of one root pass for both roots")
	}
}

func TestAWideFrameIsRefused(t *testing.T) {
	const prec = 40
	frame := [3]vector{coordinate(0, 1, 2*prec), coordinate(1, 1, 2*prec), coordinate(2, 1, 2*prec)}
	wide := frame
	wide[0][0] = wide[0][0].Add(interval{Lo: big.NewInt(-2), Hi: new(big.Int), Prec: prec})
	if _, isNarrow := between(wide, frame, false, 3, prec); isNarrow {
		t.Error("an entry that may be off by 2 units is taken")
	}
}

// The axes of a product of linear forms are their normals.
func TestAxesOfAProduct(t *testing.T) {
	ctx := t.Context()
	f := (*sparse.Poly)(cases.Must(poly.Parse("(2*x + y - 2*z)^3*(3*x + 4*y)*z")))
	s := dense.NewSpace(3, 5, limit.Default())
	set := axesOf(ctx, onConic(ctx, s, s.FromSparse(ctx, 0, f, nil)[0]), nil)
	var got []string
	for _, v := range (&ends{set: set}).enclose(ctx, 100) {
		got = append(got, fmt.Sprint(zmat.Column([]big.Int{*v[0].Lo, *v[1].Lo, *v[2].Lo}).Scale(big.NewInt(15)).Shift(-100).Floats(0)))
	}
	slices.Sort(got)
	if want := "[[-10 -5 10] [-9 -12 0] [0 0 -15] [0 0 15] [10 5 -10] [9 12 0]]"; fmt.Sprint(got) != want {
		t.Errorf("15 times the ends are %v", got)
	}
}

// The guesses are free to wander to each other's roots, and the indices of the ends must not follow them.
func TestEndsKeepTheirOrderWhenTheGuessesDoNot(t *testing.T) {
	ctx := t.Context()
	f := (*sparse.Poly)(cases.Must(poly.Parse("(2*x + y - 2*z)*(3*x + 4*y)*(x - z)")))
	s := dense.NewSpace(3, 3, limit.Default())
	e := &ends{set: axesOf(ctx, onConic(ctx, s, s.FromSparse(ctx, 0, f, nil)[0]), nil)}
	before := e.enclose(ctx, 100)
	slices.Reverse(e.guesses.points)
	after := e.enclose(ctx, 300)
	if len(before) != 6 || len(after) != 6 {
		t.Fatalf("there are %d ends, and then %d", len(before), len(after))
	}
	for i, v := range after {
		if !meet(v.dot(before[i]), whole(1)) {
			t.Errorf("end %d has become another", i)
		}
	}
}

func TestBoxesThatCouldBeEitherRootAreRefused(t *testing.T) {
	const prec = 10
	wide := box{interval{Lo: big.NewInt(-2), Hi: big.NewInt(2)}, whole(0)}
	if inOrderOf([]box{wide, point(5, 0, prec)}, []box{point(1, 0, prec), point(-1, 0, prec)}) != nil {
		t.Error("two boxes meet the first, and none the second")
	}
	reaching := box{interval{Lo: big.NewInt(2), Hi: big.NewInt(6)}, whole(0)}
	if inOrderOf([]box{wide, point(5, 0, prec)}, []box{reaching, point(-1, 0, prec)}) != nil {
		t.Error("a box that meets both is taken for the first")
	}
}

func TestWhatCouldBeZeroIsNoDivisor(t *testing.T) {
	const prec = 20
	around := interval{Lo: big.NewInt(-3), Hi: big.NewInt(5)}.At(prec)
	if _, ok := coordinate(0, 1, prec).over(around); ok {
		t.Error("a vector is divided by [-3, 5]")
	}
	coefs := []box{point(-1, 0, prec), point(0, 0, prec), point(1, 0, prec)}
	if encloseRoots(t.Context(), coefs[:2], []box{point(0, 0, prec)}) != nil {
		t.Error("a guess with no slope gets a box")
	}
	// The box holds t = 0, whose vector is z, and t = 1, whose vector is -x.
	if v := unitVector(box{around, around}); !meet(v[2], whole(1)) || !meet(v[2], whole(0)) || !meet(v[0], whole(-1)) {
		t.Errorf("a wide box gives %v", v)
	}
}

func TestCloseRootsNeedMoreBits(t *testing.T) {
	ctx := t.Context()
	f := (*sparse.Poly)(cases.Must(poly.Parse("(x + y)*(x + y + y/2^100)*z")))
	s := dense.NewSpace(3, 3, limit.Default())
	e := &ends{set: axesOf(ctx, onConic(ctx, s, s.FromSparse(ctx, 0, f, nil)[0]), nil)}
	if coarse, fine := e.enclose(ctx, 64), e.enclose(ctx, 1000); coarse != nil || len(fine) != 6 {
		t.Errorf("there are %d ends, and then %d", len(coarse), len(fine))
	}
}
