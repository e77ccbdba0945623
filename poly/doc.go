// Package poly is polynomials in named variables with exact real coefficients.
//
// A [Poly] is immutable and safe to share between goroutines. It has an ordered
// list of variables, which may include some that do not occur. A nil or zero
// Poly is 0 in no variables. Arithmetic matches variables by name: the result
// has the list of one operand if that contains the other's, and otherwise all
// names in natural order, with x2 before x10.
//
// Coefficients are rational unless they come from [WithAlgebraic], [NewAlgebraic] or a
// method whose name ends in Algebraic. No accessor rounds an irrational one.
//
// [Parse] reads what people type and what computer algebra systems print, and
// refuses text that has two readings. Where its one reading loses part of the text,
// the result has [Poly.Warnings]. docs/input.md describes the syntax.
package poly

import (
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/text/syntax"
)

// Limits bounds the size of input. A zero field stands for its default.
//
//	Text       int    bytes in one text                          2^29
//	Nesting    int    depth of brackets                          2000
//	Number     int    bits in a numerator or denominator         2^20
//	Degree     int    total degree                               1000
//	Variables  int    number of variables                        1000
//	Terms      int    terms of an expansion; for certify, the    2,000,000
//	                  monomials of degree ≤ d in n variables
//	Work       int64  word operations to expand one text; one    4,000,000,000
//	                  step of a proof may take 250 times as many
//
// A certificate that is read has a smaller budget, which grows with its length and with the size
// of its question. Raising Work or Terms raises that budget in proportion.
type Limits = limit.Set

// A LimitError reports input that passes one of the [Limits]. Its field Limit
// names that one in lower case, and Need and Max give the sizes.
type LimitError = limit.Error

// A SyntaxError reports text that cannot be read. It has the Line and Column,
// counted from 1 in characters, the Reason, and an Excerpt of two lines that
// shows the place. It wraps a [LimitError] or [ErrIrrational] if one is the cause.
type SyntaxError = syntax.Error

var (
	// ErrLimit is matched by every [LimitError].
	ErrLimit = limit.Err
	// ErrIrrational marks a coefficient such as sqrt(3), read without [WithAlgebraic] or
	// [WithRounding], or asked for as a fraction.
	ErrIrrational = expr.ErrIrrational
)
