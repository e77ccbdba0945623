package framed

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestFramesDecideStronglyRegularGraphs(t *testing.T) {
	s := sample.New(1)
	rook := sample.Graph(16, sample.Rook)
	other := s.Rotated(sample.Graph(16, sample.Shrikhande))
	for kind, g := range map[string]*poly.Poly{"matrix": s.Rotated(rook), "frame": other} {
		if solver := solve.By(t.Context(), solve.Pair(rook, g, proof.Group{}), Solve); solve.Kind(solver) != kind {
			t.Errorf("%v; want a proof of kind %s", solver.Findings, kind)
		}
	}
}

func TestOrientationSignsAndFaintTerms(t *testing.T) {
	const fermat = "a^4 + b^4 + c^4 + d^4"
	solve.Cases(t, []solve.Case{
		{F: fermat + " + a + 2*b + 3*c + 4*d", G: fermat + " - a + 2*b + 3*c + 4*d", Kind: "matrix"},
		{F: fermat + " + a + 2*b + 3*c + 4*d", G: fermat + " - a + 2*b + 3*c + 4*d", Proper: true, Kind: "frame"},
		{F: fermat + " + a*b + b*c + c*d + d*a", G: fermat + " + a*b + b*c + c*d - d*a", Kind: "frame"},
		{F: fermat + " + 1e-60*(3*a + 4*b)", G: fermat + " + 5e-60*a", Kind: "frame"},
		{F: "(a*d - b*c)^2", G: "(a*d - b*c)^2", Kind: "undecided"},
	}, Solve)
}

// Each of these false proofs is for an equivalent pair.
func TestAFrameRefutesNoEquivalentPair(t *testing.T) {
	for _, text := range []string{
		"a^4 + b^4 + c^4 + d^4 + a*b/3 + c/7",
		"a^3 + b^3 + c^3 + d^3 + 1e-18*a",
		"(a*d - b*c)^2 + a^3",
	} {
		f := cases.Must(poly.Parse(text))
		p := solve.Pair(f, sample.New(1).Rotated(f), proof.Group{Proper: true})
		for prec := 32; prec < 72; prec++ {
			if proof.Verify(t.Context(), proof.Frame{Degree: f.Degree(), Precision: prec}, p) == nil {
				t.Errorf("%s is refuted at %d bits", text, prec)
			}
		}
	}
}

// The two frames may have the same orientation or not, as it falls out for each rotation.
func TestAFrameKeepsTrackOfOrientation(t *testing.T) {
	f := cases.Must(poly.Parse("a^4 + b^4 + c^4 + d^4 + a + 2*b + 3*c + 4*d"))
	for seed := range uint64(8) {
		p := solve.Pair(f, sample.New(seed).Rotated(f), proof.Group{Proper: true})
		if proof.Verify(t.Context(), proof.Frame{Degree: 4, Precision: 64}, p) == nil {
			t.Errorf("seed %d: a rotation is refuted", seed)
		}
	}
}
