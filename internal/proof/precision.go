package proof

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// The tolerances are derived for every precision, so what any one precision shows is proven. The
// precision that a proof states is therefore only the last to be tried. A user may have asked for
// far more than it needs.

const (
	// Each rung has rungRatio times the bits of the one below, so the lower ones add little to the work of the last.
	rungRatio  = 8
	lowestRung = 64
	// A difference between f and g is to be expected within this many bits, for each bit of their numbers and besides.
	explainedPerBit, explainedBits = 16, 512
)

// explainedPrecision returns the bits that the size of the pair may call for.
func (p *Pair) explainedPrecision() int {
	// A number of a field of degree D, with coordinates of h bits, can be as small as 2^(-D·h).
	ofNumbers := (explainedPerBit + p.Field.Degree()) * p.Height()
	// The weights of the monomials in a tolerance differ by up to n^(d/2). This allows four times those bits.
	ofDegree := 2 * p.Degree() * bits.Len(uint(p.N()))
	return explainedBits + ofNumbers + ofDegree
}

// rungs returns the precisions to try for a stated one, which is the last.
func (p *Pair) rungs(stated int) ([]int, error) {
	if stated < canonical.MinPrecision {
		return nil, fmt.Errorf("the precision is below %d bits", canonical.MinPrecision)
	}
	task.Require(limit.Check("number", float64(stated), p.Limits.Number))
	rungs := []int{stated}
	for lower := stated / rungRatio; lower >= lowestRung; lower /= rungRatio {
		rungs = append(rungs, lower)
	}
	if explained := p.explainedPrecision(); explained < stated {
		rungs = append(rungs, explained) // the last that the question pays for
	}
	slices.Sort(rungs)
	return slices.Compact(rungs), nil
}

// climb reports whether one of some rising precisions suffices, and stops at the first that does.
// Those that the size of the pair does not explain get none of the question's budget.
func (p *Pair) climb(ctx context.Context, rungs []int, suffices func(ctx context.Context, prec int) bool) bool {
	explained := p.explainedPrecision()
	beyond := limit.OnTextAlone(ctx)
	return slices.ContainsFunc(rungs, func(prec int) bool {
		if prec > explained {
			return suffices(beyond, prec)
		}
		return suffices(ctx, prec)
	})
}
