package strict

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/plural"
)

// AllowConstants lets the reader take irrational constants. All that it reads from
// then on lies in one tower of fields.
func (r *Reader) AllowConstants() { r.evaluator.Algebraic = true }

// Field returns the top of that tower.
func (r *Reader) Field() *numfield.Field { return r.evaluator.Field }

// constant reads π or a call, and reports whether one comes next. name is the word that does.
func (r *Reader) constant(name string) (v expr.Value, found bool, err error) {
	rest := r.text[r.pos:]
	isPiThatIsNoName := name == "" && strings.HasPrefix(rest, r.pi) // as "%pi" is none
	if name == r.pi || isPiThatIsNoName {
		r.pos += len(r.pi)
		v, err = r.evaluator.Pi()
		return v, true, err
	}
	// No product is written without its sign, so a name before a parenthesis is no variable.
	if !strings.HasPrefix(rest[len(name):], "(") {
		return v, false, nil
	}
	var apply func(expr.Value) (expr.Value, error)
	switch name {
	case "sqrt":
		apply = func(v expr.Value) (expr.Value, error) { return r.evaluator.Root(v, big.NewInt(2)) }
	case "cos":
		apply = r.evaluator.Cos
	case "sin":
		apply = r.evaluator.Sin
	case "root":
		r.pos += len("root(")
		v, err = r.numberedRoot()
		return v, true, err
	default:
		return v, true, fmt.Errorf("%.40q is not sqrt, cos, sin or root", name)
	}
	r.pos += len(name)
	if v, err = r.bracket(); err == nil {
		v, err = apply(v)
	}
	return v, true, err
}

// numberedRoot reads what follows "root(".
func (r *Reader) numberedRoot() (expr.Value, error) {
	// The polynomial is rational and in x alone, whatever the variables around it are.
	names, index := r.evaluator.Names, r.index
	r.evaluator.Names, r.index = []string{"x"}, map[string]int{"x": 0}
	r.evaluator.Algebraic = false
	start := r.pos
	v, err := r.sum()
	text := r.text[start:r.pos]
	p := r.evaluator.Poly(v)
	r.evaluator.Names, r.index = names, index
	r.evaluator.Algebraic = true
	if err != nil {
		return v, err
	}
	if !r.accept(',') {
		return v, errors.New("expected a comma")
	}
	r.skipSpaces()
	position, err := strconv.Atoi(r.digits())
	if err != nil || !r.accept(')') {
		return v, errors.New("expected the number of a root and a closing parenthesis")
	}
	if r.roots[text] == nil {
		if r.roots[text], err = r.evaluator.RealRoots(p); err != nil {
			return v, err
		}
	}
	roots := r.roots[text]
	if position < 1 || position > len(roots) {
		return v, fmt.Errorf("the polynomial has %s, counted from 1", plural.Count(len(roots), "real root"))
	}
	return r.evaluator.Number(roots[position-1].Value)
}
