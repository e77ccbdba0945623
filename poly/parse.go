package poly

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// An Option changes how text is read.
type Option func(*options) error

type options struct {
	syntax.Options
	given []string // the texts of the definitions
}

// WithVariables declares the variables and their order. Any other name is then
// an error, and a word such as xy is split into declared names.
func WithVariables(names ...string) Option {
	declared, err := syntax.Declare(names)
	return func(o *options) error {
		o.Variables = declared
		return err
	}
}

// WithAlgebraic keeps real algebraic constants exact: roots, cosines and sines of
// rational multiples of π, and numbered roots of polynomials. A power of π may multiply
// the whole text. Together the constants may generate a field of degree 64.
//
// With [WithRounding] as well, a text is rounded only if it cannot be kept exact.
func WithAlgebraic() Option {
	return func(o *options) error {
		o.Algebraic = true
		return nil
	}
}

// WithParameters names further variables, which follow those of [WithVariables].
// It does not forbid other names, so it can be used alone.
//
// It only concerns reading. To certify they are variables like the others, which R moves, unless
// the same names are given to certify.WithParameters. If they are not, the result has a warning.
func WithParameters(names ...string) Option {
	declared, err := syntax.Declare(names)
	return func(o *options) error {
		o.Parameters = declared
		return err
	}
}

// WithDefinitions gives names a value, as in "tau=(1+sqrt(5))/2". They may use each other
// in any order, but not in a cycle. One such as "r^2=x^2+y^2" defines only the even
// powers of r. The option can be repeated.
func WithDefinitions(definitions ...string) Option {
	return func(o *options) (err error) {
		o.given = append(o.given, definitions...)
		o.Definitions, err = syntax.Define(o.given)
		return err
	}
}

// WithRounding reads roots of numbers, π, and functions such as cos and exp of
// constants, rounded to the given bits. The result records a bound on what that changed: see [Poly.Rounding].
func WithRounding(prec uint) Option {
	return func(o *options) error {
		if prec < 2 || prec > 1<<24 {
			return fmt.Errorf("the rounding must be from 2 to 2^24 bits, not %d", prec)
		}
		o.Rounding = int(prec)
		return nil
	}
}

// WithLimits replaces the default limits.
func WithLimits(limits Limits) Option {
	return func(o *options) (err error) {
		o.Limits, err = limits.Filled()
		return err
	}
}

func configure(list []Option) (syntax.Options, error) {
	o := options{Options: syntax.Options{Limits: limit.Default()}}
	for _, option := range list {
		if option == nil {
			return o.Options, errors.New("poly: an option is nil")
		}
		if err := option(&o); err != nil {
			return o.Options, fmt.Errorf("poly: %w", err)
		}
	}
	return o.Options, limit.Check("variables", float64(len(o.Variables)), o.Limits.Variables)
}

// Parse reads one polynomial, or an equation as its left side minus its right.
// Decimals are exact. Unless they are declared, the variables are the names in
// the text, in natural order. An expanded text takes time linear in its length.
// Errors about the text are [SyntaxError]. A text that is read may have [Poly.Warnings].
func Parse(text string, options ...Option) (*Poly, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	return try(context.Background(), func(ctx context.Context) (*sparse.Poly, error) { return syntax.Parse(ctx, text, o) })
}

// Read is [Parse] for a file in UTF-8, UTF-16 or Windows-1252.
func Read(ctx context.Context, r io.Reader, options ...Option) (*Poly, error) {
	o, err := configure(options)
	if err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("poly: the reader is nil")
	}
	return try(ctx, func(ctx context.Context) (*sparse.Poly, error) {
		data, err := o.Limits.ReadAll(r)
		if err != nil {
			return nil, err
		}
		text, err := syntax.Decode(data)
		if err != nil {
			return nil, err
		}
		return syntax.Parse(ctx, text, o)
	})
}

// Warnings returns the doubts about the text that p was read from, each with its line and column. There is one
// where the reading makes part of the text vanish or merge in a way that is rarely meant, as O_4^0 becomes 1.
// [Poly.In] keeps them, and the results of certify repeat them. Arithmetic does not.
func (p *Poly) Warnings() []string { return slices.Clone(p.exact().Origin().Warnings) }

// try runs f as a task within the default limits.
func try(ctx context.Context, f func(context.Context) (*sparse.Poly, error)) (*Poly, error) {
	ctx = limit.ForSearch(ctx, limit.Default())
	p, err := task.Get(ctx, func() (*sparse.Poly, error) { return f(ctx) })
	return (*Poly)(p), err
}

// run is try for an operation that only a limit or the context can end.
func run(ctx context.Context, f func(context.Context) *sparse.Poly) (*Poly, error) {
	return try(ctx, func(ctx context.Context) (*sparse.Poly, error) { return f(ctx), nil })
}
