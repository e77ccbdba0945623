package poly

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// An Option changes how text is read.
type Option func(*options) error

type options struct{ syntax.Options }

// WithVariables declares the variables and their order. Any other name is then
// an error, and a word such as xy is split into declared names.
func WithVariables(names ...string) Option {
	declared, err := syntax.Declare(names)
	return func(o *options) error {
		o.Variables = declared
		return err
	}
}

// WithRounding reads roots of numbers and π, rounded to the given bits, where
// they would be errors. The result records a bound on what that changed: see [Poly.Rounding].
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
	o := options{syntax.Options{Limits: limit.Default()}}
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
// Errors about the text are [SyntaxError].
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
