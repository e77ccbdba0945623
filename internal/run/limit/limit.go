// Package limit holds the size limits on input and the error for passing one.
package limit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Err is matched by every [Error].
var Err = errors.New("size limit exceeded")

// An Error reports that an input is larger than a limit allows.
type Error struct {
	Limit string  // which limit: "text", "nesting", "number", "degree", "variables", "terms" or "work"
	Need  float64 // what the input needs, possibly an estimate or +Inf
	Max   float64 // what the limit allows
}

var units = map[string]string{
	"text": "bytes of text", "nesting": "levels of nesting", "number": "bits in the size of a number",
	"degree": "in degree", "variables": "variables", "terms": "terms", "work": "word operations",
}

// Error names the limit and says by how much it is passed.
func (e *Error) Error() string {
	need := fmt.Sprintf("%.0f", math.Ceil(e.Need))
	switch {
	case math.IsInf(e.Need, 0):
		need = "over 1e308"
	case e.Need >= 1e12:
		need = fmt.Sprintf("%.2g", e.Need)
	}
	return fmt.Sprintf("the %s limit is exceeded: this needs %s %s, and the limit is %.0f", e.Limit, need, units[e.Limit], e.Max)
}

// Is reports whether target is the sentinel for all limits.
func (e *Error) Is(target error) bool { return target == Err }

// A Set bounds the size of input. A zero field stands for its default.
type Set struct {
	Text      int   // bytes of text in one polynomial; default 2^29
	Nesting   int   // depth of brackets and powers; default 2000
	Number    int   // bits in a numerator or denominator; default 2^20
	Degree    int   // total degree; default 1000, at most 65535
	Variables int   // number of variables; default 1000, at most 65535
	Terms     int   // terms of an expansion, and monomials of degree at most d in n variables; default 2,000,000, at most 2^27
	Work      int64 // word operations to expand one text; default 4e9. One step of a proof may take 250 times as many
}

// Filled returns s with defaults for its zero fields, or an error if a field
// is out of range.
func (s Set) Filled() (Set, error) {
	if min(s.Text, s.Nesting, s.Number, s.Degree, s.Variables, s.Terms) < 0 || s.Work < 0 {
		return s, errors.New("a limit is negative")
	}
	if s.Degree > math.MaxUint16 || s.Variables > math.MaxUint16 || s.Terms > 1<<27 || s.Nesting > 100_000 {
		return s, errors.New("limits cannot be raised past degree 65535, 65535 variables, 2^27 terms and nesting 100000")
	}
	return Set{
		cmp.Or(s.Text, 1<<29), cmp.Or(s.Nesting, 2000), cmp.Or(s.Number, 1<<20), cmp.Or(s.Degree, 1000),
		cmp.Or(s.Variables, 1000), cmp.Or(s.Terms, 2_000_000), cmp.Or(s.Work, 4e9),
	}, nil
}

// Default returns the default limits.
func Default() Set {
	s, _ := Set{}.Filled()
	return s
}

// Check returns an [Error] if need is more than allowed.
func Check[T int | int64 | float64](name string, need float64, allowed T) error {
	if need <= float64(allowed) {
		return nil
	}
	return &Error{name, need, float64(allowed)}
}

// Dense checks that polynomials of degree d in n variables fit dense arrays.
func (s Set) Dense(n, d int) error {
	return cmp.Or(
		Check("variables", float64(n), s.Variables),
		Check("degree", float64(d), s.Degree),
		Check("terms", Binomial(n+d, d), s.Terms))
}

// Binomial returns n choose k, rounded, or +Inf.
func Binomial(n, k int) float64 {
	if k < 0 || k > n {
		return 0
	}
	k = min(k, n-k)
	c := 1.0
	for i := 1; i <= k && !math.IsInf(c, 0); i++ {
		c = c * float64(n-k+i) / float64(i)
	}
	return c
}

// Proof checks the cost of one step of a proof: its word operations and the words
// of memory that it holds at once.
func (s Set) Proof(operations, words float64) error {
	return (&account{limits: s, perStep: stepFactor, memory: wordsPerTerm}).allows(operations, words)
}
