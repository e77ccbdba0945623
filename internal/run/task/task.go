// Package task runs long computations that a context can end.
//
// The kernels of this module have no failure of their own, so they return no
// errors. They call [Check] in their loops, which unwinds the stack to the
// nearest [Run] or [Try]. Every exported function that reaches a kernel goes
// through one of those two, so the unwinding never leaves the module.
package task

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
)

type stopped struct{ err error }

// Stop ends the enclosing Run or Try with err.
func Stop(err error) { panic(stopped{err}) }

// Check ends the enclosing Run or Try if ctx is done.
func Check(ctx context.Context) { Require(ctx.Err()) }

// Require ends the enclosing Run or Try with err, unless it is nil.
func Require(err error) {
	if err != nil {
		Stop(err)
	}
}

// A Fault is a panic that was caught: a defect of this module or of a library.
// It is an error, so that it cannot end the program from a goroutine on which
// the caller has no way to recover.
type Fault struct {
	Cause string
	Stack []byte
}

// Error gives the cause.
func (f *Fault) Error() string { return "internal error: " + f.Cause }

// Try calls f and returns the error that it stopped with, if any. A panic becomes a [Fault].
func Try(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stopped:
			err = r.err
		default:
			err = &Fault{fmt.Sprint(r), debug.Stack()}
		}
	}()
	f()
	return nil
}

// Guess calls f, on which no verdict rests, and reports whether it ended without
// a [Fault]. Cancellation and limits still unwind past it.
func Guess(f func()) bool {
	err := Try(f)
	if errors.As(err, new(*Fault)) {
		return false
	}
	Require(err)
	return true
}

// Run is Try, but returns as soon as ctx is done, even if f is inside one
// long operation of math/big. f then winds down in the background, so after
// an error the caller must not read what f writes.
func Run(ctx context.Context, f func()) error {
	if ctx == nil {
		return errors.New("the context is nil")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if ctx.Done() == nil {
		return Try(f)
	}
	result := make(chan error, 1)
	go func() { result <- Try(f) }()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Get is Run for a function with a result. With an error, the result is the zero value.
func Get[T any](ctx context.Context, f func() (T, error)) (T, error) {
	var result, zero T
	var failure error
	if err := Run(ctx, func() { result, failure = f() }); err != nil {
		return zero, err
	}
	if failure != nil {
		return zero, failure
	}
	return result, nil
}
