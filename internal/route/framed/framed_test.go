package framed

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	frames "github.com/orthocert/orthocert/internal/proof/frame"
	"github.com/orthocert/orthocert/internal/run/limit"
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

// In Σ xᵢ²xⱼ², the eigenvalues 2 and -2 of these graphs are one for the first operator.
func TestTheLinearOperatorDecidesQuarticsOfGraphs(t *testing.T) {
	s := sample.New(1)
	rook := sample.QuarticGraph(16, sample.Rook)
	for kind, g := range map[string]*poly.Poly{"matrix": s.Relabelled(rook), "frame": sample.QuarticGraph(16, sample.Shrikhande)} {
		solver := solve.By(t.Context(), solve.Pair(rook, g, proof.Group{}), Solve)
		frame, isFrame := solver.Proof().(proof.Frame)
		if solve.Kind(solver) != kind || isFrame && frame.Operator != frames.Linear {
			t.Errorf("%v; want a proof of kind %s", solver.Findings, kind)
		}
	}
}

// Each graph on five vertices has a frame, unless two vertices have the same neighbours.
func TestEveryGraphWithoutTwinsHasAFrame(t *testing.T) {
	const n = 5
	for edges := 1; edges < 1<<(n*(n-1)/2); edges += 7 {
		adjacent := func(i, j int) bool {
			high, low := max(i, j), min(i, j)
			return i != j && edges>>(high*(high-1)/2+low)&1 == 1
		}
		neighbourhoods := map[[n]bool]bool{}
		for i := range n {
			var neighbours [n]bool
			for j := range n {
				neighbours[j] = adjacent(i, j)
			}
			neighbourhoods[neighbours] = true
		}
		f := sample.QuarticGraph(n, adjacent)
		_, _, ok := Find(solve.New(t.Context(), solve.Pair(f, f, proof.Group{})))
		if hasTwins := len(neighbourhoods) < n; ok == hasTwins {
			t.Errorf("whether %v has a frame is %v", f, ok)
		}
	}
}

func TestAFrameNeedsNoEffort(t *testing.T) {
	s := solve.New(t.Context(), solve.Pair(sample.Graph(16, sample.Rook), sample.Graph(16, sample.Shrikhande), proof.Group{}))
	s.Budget.Total = 1
	if s.Run("frame", Solve); solve.Kind(s) != "frame" {
		t.Error(s.Findings)
	}
}

func TestALimitThatStopsAFrameIsNamed(t *testing.T) {
	p := solve.Pair(sample.QuarticGraph(16, sample.Rook), sample.QuarticGraph(16, sample.Shrikhande), proof.Group{})
	p.Limits.Work = 10_000
	solve.WantDoubt(t, solve.By(limit.ForSearch(t.Context(), p.Limits), p, Solve), "not tried for a frame", "(--limit work=N)")

	p = solve.Pair(sample.Graph(16, sample.Rook), sample.Graph(16, sample.Shrikhande), proof.Group{})
	p.Limits.Work = 100
	solve.WantDoubt(t, solve.By(t.Context(), p, Solve), "not all orders were tried", "work limit of 100 (--limit work=N)")
}
