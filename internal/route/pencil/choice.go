package pencil

import (
	"context"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/numfield"
)

// A choice makes the random choices of one attempt at T.
type choice struct {
	random *rand.Rand
	reach  int64 // of a random coordinate
	// isBalanced gives up short numbers, so that both signs of det T are likely wherever both are possible.
	isBalanced bool
}

func newChoice(n, attempt int) choice {
	const (
		// det T has degree n, so with a reach of 4n at most one T in eight is singular by chance.
		reachPerVariable = 4
		// The reach grows with the attempts, so that success becomes certain, but stays within a word.
		maxDoublings = 20
		// If both signs were as likely, so many attempts would miss one of them once in eight times.
		shortAttempts = 3
	)
	return choice{
		random:     rand.New(rand.NewPCG(uint64(attempt), 2)),
		reach:      int64(reachPerVariable*(n+1)) << min(attempt, maxDoublings),
		isBalanced: attempt >= shortAttempts,
	}
}

// row returns random integers that are not zero, of at most a size.
func (c choice) row(count int, reach int64) numfield.Matrix {
	row := zmat.New(1, count)
	for i := range row.A {
		sign := 1 - 2*c.random.Int64N(2)
		row.A[i].SetInt64(sign * (1 + c.random.Int64N(reach)))
	}
	return numfield.Integral(row)
}

// weights returns those of a combination that stands for all others. They leave no trace in T, and so can be long.
func (c choice) weights(count int) numfield.Matrix { return c.row(count, weightCount) }

// point returns a random point of an affine space, which is given by one point and independent directions, as rows.
func (c choice) point(ctx context.Context, base, directions numfield.Matrix) numfield.Matrix {
	if !c.isBalanced || directions.Rows() == 0 {
		return base.Add(c.row(directions.Rows(), c.reach).Mul(ctx, directions))
	}
	// Directions that are nearly parallel can make one sign of det T very rare. The point nearest to a
	// random one does not depend on them, and a reflection that keeps the pencil takes it to another such point.
	offset := c.row(base.Cols(), c.reach).Sub(base)
	gram := directions.Mul(ctx, directions.T())
	shares, _ := gram.Solve(ctx, directions.Mul(ctx, offset.T())) // it is invertible
	return base.Add(shares.T().Mul(ctx, directions))
}
