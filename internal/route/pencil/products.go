package pencil

import (
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
)

const (
	// The first attempt has one row of this length, and so sees the traces of all words of up to so many matrices.
	firstLength = 8
	// A polynomial of low degree that is not zero rarely vanishes at random weights with so many values.
	weightCount = 1 << 20
)

// refutation returns a proof by products that holds, or nil. Each attempt has more and longer rows than the last.
func refutation(s *route.Solver, place numfield.Place, attempt int) proof.Proof {
	s.Stage("products of the quadrics", 0)
	byTrace := proof.Products{Prime: place.P, Weights: drawWeights(attempt)}
	byPfaffian := byTrace
	byPfaffian.ByPfaffian = true
	for _, guess := range []proof.Products{byTrace, byPfaffian} {
		if proof.Verify(s.Ctx, guess, s.Pair) == nil {
			return guess
		}
	}
	return nil
}

func drawWeights(attempt int) [][]int {
	random := rand.New(rand.NewPCG(uint64(attempt), 1))
	rows := make([][]int, attempt+1)
	for i := range rows {
		rows[i] = make([]int, firstLength*(attempt+1))
		for j := range rows[i] {
			rows[i][j] = 1 + random.IntN(weightCount)
		}
	}
	return rows
}
