package generic_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/rational"
)

// The shortcut must give the matrix that the paper's route gives.
func TestShortcutAgreesWithThePapersRoute(t *testing.T) {
	ctx, s := t.Context(), sample.New(1)
	halfTurn := cases.Must(rational.MatrixFromInts([][]int{{1, 1, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, 1}, {0, 0, -1, 1}}))
	for i := range 40 {
		n, d := 3+i%3, 3+i%4
		f := s.Dense(n, [][]int{{d}, {d, d - 2}, {d, d - 1}}[i/12%3]...)
		g, _ := s.Turn(f, 1+i*i*i)
		if n == 4 && d%2 == 0 && f.IsHomogeneous() {
			g = cases.Must(cases.Must(g.Act(ctx, halfTurn)).Scale(big.NewRat(1, 1<<(d/2)))) // R is now M/√2
		}
		pair := &proof.Pair{F: (*sparse.Poly)(f), G: (*sparse.Poly)(g), Limits: limit.Default()}
		fast, ok := generic.Guess(ctx, pair).(proof.Matrix)
		axes := proof.NewAxes(ctx, cases.Must(proof.Matrices(ctx, pair, nil)))
		plain := cases.Must(distinct.New(ctx, pair, axes, 64).Lift(ctx, axes.Compare(ctx, pair, 64), 1024))
		if !ok || fast.Check(ctx, pair) != nil || fmt.Sprint(fast.Entries()) != fmt.Sprint(proof.Matrix{R: plain}.Entries()) {
			t.Fatalf("n = %d, d = %d: the shortcut gives %v, and the paper's route %v", n, d, fast, proof.Matrix{R: plain}.Entries())
		}
	}
}
