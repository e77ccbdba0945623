package axial

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/recognize"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

// pairOf reads two texts in which A + iB stands for (x + iy)^k. They are in space if they have a z.
func pairOf(k int, f, g string, group proof.Group) *proof.Pair {
	re, im := sample.Harmonics(k)
	fill := strings.NewReplacer("A", re, "B", im).Replace
	names := []string{"x", "y", "z"}
	if !strings.Contains(f+g, "z") {
		names = names[:2]
	}
	a, b := solve.Aligned(fill(f), fill(g), names...)
	return proof.NewPair(a, b, 0, group, limit.Default())
}

func TestTheFieldIsTheLeastPossible(t *testing.T) {
	for _, c := range []struct {
		k      int
		f, g   string
		proper bool
		degree int // 0 if there is no map
	}{
		{k: 7, f: "5*A", g: "3*A + 4*B", degree: 7},
		{k: 3, f: "125*A", g: "-117*A + 44*B", degree: 1}, // (3 + 4i)³
		{k: 4, f: "25*A", g: "-7*A + 24*B", degree: 2},    // (2 + i)⁴
		{k: 4, f: "A", g: "-A", degree: 2},
		{k: 6, f: "A", g: "-A", degree: 1},
		{k: 5, f: "sqrt(3)*A + z", g: "A + sqrt(2)*B + z", degree: 20},
		{k: 5, f: "A + z", g: "A - z", proper: true, degree: 1},
		{k: 3, f: "A + z*B + z", g: "A - z*B + z", degree: 1},
		{k: 3, f: "A + z*B + z", g: "A - z*B + z", proper: true},
		{k: 3, f: "A + (x^2 + y^2)*B", g: "A + (x^2 + y^2)*A"},
		{k: 3, f: "A + z^2", g: "2*A + z^2"},
		{k: 3, f: "3*z^2 + x^2 + y^2 + z^3", g: "3*y^2 + x^2 + z^2 - y^3", degree: 1},
		{k: 3, f: "(x + y + z)^2", g: "3*z^2", degree: 2},
	} {
		s := solve.By(t.Context(), pairOf(c.k, c.f, c.g, proof.Group{Proper: c.proper}), Solve)
		degree := 0
		if found, ok := s.Proof().(proof.Matrix); ok {
			degree = found.R.Field.Degree()
		}
		if degree != c.degree {
			t.Errorf("%s against %s, for k = %d: the degree is %d; want %d. %v", c.f, c.g, c.k, degree, c.degree, s.Findings)
		}
	}
}

func TestTheLeastTurnIsPreferred(t *testing.T) {
	sine, cosine := math.Sincos(-math.Atan2(4, 3) / 5)
	s := solve.By(t.Context(), pairOf(5, "5*A", "3*A + 4*B", proof.Group{}), Solve)
	solve.WantR(t, s, []float64{cosine, -sine}, []float64{sine, cosine})
}

func TestTooLargeAFieldIsNoted(t *testing.T) {
	s := solve.New(t.Context(), pairOf(7, "5*A", "3*A + 4*B", proof.Group{}))
	s.MaxFieldDegree = 6
	s.Run("axial", Solve)
	if got := fmt.Sprint(s.Findings); s.Proof() != nil || !strings.Contains(got, "degree at least 7") {
		t.Errorf("the findings are %s", got)
	}
}

// Each family of point groups, turned, has generators that are symmetries and reach its order.
func TestGeneratorsReachTheOrder(t *testing.T) {
	for _, k := range []int{3, 4, 5, 6, 8} {
		for _, g := range sample.Axial(k) {
			f := sample.New(uint64(k)).Rotated(g.Poly())
			p := solve.Pair(f, f, proof.Group{})
			maps := cases.Must(Of(solve.New(t.Context(), p)))
			generators := cases.Must(maps.Generators())
			for _, generator := range generators {
				if err := proof.Verify(t.Context(), generator, p); err != nil {
					t.Errorf("%s: %v", g.Name, err)
				}
			}
			if got := len(proof.List(t.Context(), p.N(), generators).Words); got != g.Order || maps.Order() != g.Order {
				t.Errorf("%s has the order %d, and its generators reach %d", g.Name, maps.Order(), got)
			}
		}
	}
}

// The axis (1, 1, 1) has no rational length, and a turn about it by a third is rational all the same.
func TestAnAxisOfIrrationalLength(t *testing.T) {
	const f = "x*y*z + (x - y)*(y - z)*(z - x)*(x + y + z)"
	maps := cases.Must(Of(solve.New(t.Context(), pairOf(1, f, f, proof.Group{}))))
	generators := cases.Must(maps.Generators())
	if len(generators) != 1 || maps.Order() != 3 || !generators[0].(proof.Matrix).R.IsRational() {
		t.Errorf("the order is %d, with the generators %v", maps.Order(), generators)
	}
}

// A mirror of this D11 has the degree 11. The turn does not depend on the coefficients, and stays short.
func TestTheTurnIsShortWhateverTheCoefficients(t *testing.T) {
	const f = "123456789012345*A + 987654321098767*B"
	s := solve.New(t.Context(), pairOf(11, f, f, proof.Group{}))
	s.MaxFieldDegree = 10
	generators, err := cases.Must(Of(s)).Generators()
	if len(generators) != 1 || err != recognize.TooLarge(11) {
		t.Fatalf("there are %d generators, and the error is %v", len(generators), err)
	}
	if height := generators[0].(proof.Matrix).R.Height(); height > 16 {
		t.Errorf("the turn has numbers of %d bits", height)
	}
}

func TestShapesWithNoOneAxisAreLeftAlone(t *testing.T) {
	for _, f := range []string{"x*y*z", "x^2 + 2*y^2 + 3*z^2"} {
		if maps, err := Of(solve.New(t.Context(), pairOf(1, f, f, proof.Group{}))); maps != nil || err != nil {
			t.Errorf("%s has an axis, or the error %v", f, err)
		}
	}
}
