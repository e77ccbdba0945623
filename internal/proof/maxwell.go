package proof

import (
	"context"
	"errors"
	"strconv"

	"github.com/orthocert/orthocert/internal/proof/maxwell"
)

// Maxwell proves inequivalence in two or three variables. The axes of f and g leave finitely many
// matrices (package maxwell), and each fails by more than the derived tolerance.
type Maxwell struct{ Precision int }

// Kind is "axes".
func (Maxwell) Kind() string { return "axes" }

// Reason describes the candidates.
func (Maxwell) Reason(*Pair) string {
	return "R would have to take the axes of g's harmonics to those of f's, and each matrix that could do so " +
		"leaves a coefficient wrong by more than its proven error."
}

// Candidates returns those of a pair.
func Candidates(ctx context.Context, p *Pair) (*maxwell.Candidates, error) {
	if p.N() != 2 && p.N() != 3 {
		return nil, errors.New("a proof by axes is only for two or three variables")
	}
	s, sides := p.Dense(ctx)
	return maxwell.New(ctx, s, sides, p.Proper), nil
}

// candidates returns those of a pair, and the precisions at which to test them.
func (m Maxwell) candidates(ctx context.Context, p *Pair) (*maxwell.Candidates, []int, error) {
	rungs, err := p.rungs(m.Precision)
	if err != nil {
		return nil, nil, err
	}
	candidates, err := Candidates(ctx, p)
	// Which axes are taken first is no part of the claim, and may change the margin. So allow twice the bits.
	return candidates, append(rungs, 2*m.Precision), err
}

func (m Maxwell) check(ctx context.Context, p *Pair) error {
	candidates, rungs, err := m.candidates(ctx, p)
	if err != nil {
		return err
	}
	noneSurvives := func(ctx context.Context, prec int) bool { return len(candidates.Survivors(ctx, prec, 0)) == 0 }
	if !p.climb(ctx, rungs, noneSurvives) {
		return errors.New("a matrix that keeps the axes fits within the tolerance")
	}
	return nil
}

func (m Maxwell) encode(*writer) Record {
	return Record{Kind: m.Kind(), Precision: strconv.Itoa(m.Precision)}
}
