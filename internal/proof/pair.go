// Package proof holds the kinds of proof and their checks. Every verdict rests
// on a check in this package, and nothing here searches.
package proof

import (
	"context"

	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Pair is the question: is f(Rx) = g(x) for an orthogonal R, or for a rotation
// if Proper? F and G are exact and in the same variables. It is not safe to share.
type Pair struct {
	F, G   *sparse.Poly
	Proper bool
	Limits limit.Set

	space *dense.Space
	sides [2]dense.Poly
}

// N returns the number of variables.
func (p *Pair) N() int { return len(p.F.Names()) }

// Degree returns the greater degree, and at least 0.
func (p *Pair) Degree() int { return max(p.F.Degree(), p.G.Degree(), 0) }

// Dense returns f and g as dense arrays, or stops the task at a limit.
func (p *Pair) Dense(ctx context.Context) (*dense.Space, [2]dense.Poly) {
	if p.space == nil {
		s := dense.NewSpace(max(p.N(), 1), max(p.Degree(), 2), p.Limits)
		task.Each(ctx, 2, 100*float64(min(len(p.F.Terms()), len(p.G.Terms()))), func(i int) {
			p.sides[i] = s.FromSparse(ctx, []*sparse.Poly{p.F, p.G}[i])
		})
		p.space = s
	}
	return p.space, p.sides
}

// A Proof settles a pair.
type Proof interface {
	// Check returns nil if the proof holds for the pair, or else what is wrong.
	// It stops the task at a limit.
	Check(ctx context.Context, p *Pair) error
	// Reason says in a sentence what a check that holds has shown.
	Reason(p *Pair) string
	encode() record
}

// A Witness is a proof of equivalence. Any other proof is of inequivalence.
type Witness interface {
	Proof
	// Fixed returns 2^prec·R with each entry within 2 of the true one.
	Fixed(ctx context.Context, prec int, limits limit.Set) zmat.Matrix
}
