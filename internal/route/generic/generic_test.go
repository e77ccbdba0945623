package generic_test

import (
	"math/big"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/distinct"
	"github.com/orthocert/orthocert/internal/route/generic"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/rational"
)

// The shortcut must give the matrix that the paper's route gives.
func TestShortcutAgreesWithThePapersRoute(t *testing.T) {
	ctx := t.Context()
	s := sample.New(1)
	halfTurn := cases.Must(rational.MatrixFromInts([][]int{
		{1, 1, 0, 0}, {1, -1, 0, 0}, {0, 0, 1, 1}, {0, 0, -1, 1},
	}))
	for i := range 40 {
		n, d := 3+i%3, 3+i%4
		shapes := [][]int{{d}, {d, d - 2}, {d, d - 1}}
		f := s.Dense(n, shapes[i/12%3]...)
		g, _ := s.Turn(f, 1+i*i*i)
		if n == 4 && d%2 == 0 && f.IsHomogeneous() {
			g = cases.Must(cases.Must(g.Act(ctx, halfTurn)).Scale(big.NewRat(1, 1<<(d/2)))) // R is now M/√2
		}
		pair := proof.NewPair((*sparse.Poly)(f), (*sparse.Poly)(g), 0, proof.Group{}, limit.Default())
		fast, ok := generic.Guess(ctx, pair, 64).(proof.Matrix)
		axes := proof.NewAxes(ctx, cases.Must(proof.Matrices(ctx, pair, nil)), spectral.Fastest)
		forms := axes.Canonical(ctx, pair, 64).Compare(ctx, pair)
		plain := cases.Must(distinct.NewFamily(ctx, pair, axes, 64).Lift(ctx, forms, 1024))
		if !ok || proof.Verify(ctx, fast, pair) != nil || !fast.R.Fixed(ctx, 200).Equal(plain.Fixed(ctx, 200)) {
			t.Fatalf("n = %d, d = %d: the shortcut gives %v, and the paper's route %v", n, d, fast, plain)
		}
	}
}
