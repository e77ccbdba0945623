package proof

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/frame"
	"github.com/orthocert/orthocert/internal/proof/relabel"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Frame proves inequivalence by axes that every R must respect up to order and sign (package
// frame). R is then V_f·P·V_gᵀ for a signed permutation P, and an exhaustive search shows
// that none matches the canonical forms within their tolerances.
type Frame struct {
	Member, Degree int // of the form that gives the axes
	Operator       frame.Operator
	Precision      int
}

// Kind is "frame".
func (Frame) Kind() string { return "frame" }

// Reason describes the search.
func (f Frame) Reason(*Pair) string {
	return fmt.Sprintf("The parts of degree %d fix the axes up to order and sign, and no order and signs match "+
		"the coefficients along them within their proven errors.", f.Degree)
}

// Axes returns the axes of the frame.
func (f Frame) Axes(ctx context.Context, p *Pair) (Axes, error) {
	s, sides := p.Dense(ctx)
	i := sides[0].Find(f.Member, f.Degree)
	if i < 0 || !f.Operator.Takes(f.Degree) {
		return Axes{}, errors.New("a frame needs a part of degree at least 3, and its linear operator one of degree 4")
	}
	return frame.Find(ctx, s, f.Operator, sides[0][i], sides[1][i])
}

// Arrays returns canonical forms as coloured terms.
func (c Canonical) Arrays(ctx context.Context, p *Pair) (arrays [2]*relabel.Array) {
	s, sides := p.Dense(ctx)
	for side, list := range canonical.Colours(ctx, c.Forms[:]...) {
		terms := make([]relabel.Term, len(list))
		for i, t := range list {
			form := sides[side][t.Part]
			monomial := sparse.NewMonomial(s.Powers(nil, form.Degree, t.Index))
			terms[i] = relabel.Term{Member: form.Member, Monomial: monomial, Colour: t.Colour, Negative: t.Negative}
		}
		arrays[side] = relabel.NewArray(s.N, terms)
	}
	return arrays
}

// Determinant returns that which P must have for V_f·P·V_gᵀ to be a rotation.
func (c Canonical) Determinant() int {
	if c.Mirrored {
		return -1
	}
	return 1
}

// exhaustively runs a search that may take as many operations as the work limit, and stops the task if it needs more.
func exhaustively(ctx context.Context, p *Pair, run func(*relabel.Search)) {
	search := &relabel.Search{Ctx: ctx, Budget: &effort.Budget{Total: float64(p.Limits.Work)}, Proper: p.Proper}
	run(search)
	task.Require(limit.Check("work", search.Budget.Spent, p.Limits.Work))
}

func (f Frame) check(ctx context.Context, p *Pair) error {
	rungs, err := p.rungs(f.Precision)
	if err != nil {
		return err
	}
	axes, err := f.Axes(ctx, p)
	if err != nil {
		return err
	}
	nothingMatches := func(ctx context.Context, prec int) bool {
		forms := axes.Canonical(ctx, p, prec)
		arrays := forms.Arrays(ctx, p)
		var found bool
		exhaustively(ctx, p, func(s *relabel.Search) { _, found = s.Find(arrays[0], arrays[1], forms.Determinant()) })
		return !found
	}
	if !p.climb(ctx, rungs, nothingMatches) {
		return errors.New("a signed permutation matches the forms in the frames")
	}
	return nil
}

func (f Frame) encode(*writer) Record {
	return Record{
		Kind:      f.Kind(),
		Member:    memberText(f.Member),
		Degree:    strconv.Itoa(f.Degree),
		Operator:  string(f.Operator),
		Precision: strconv.Itoa(f.Precision),
	}
}
