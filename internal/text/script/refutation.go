package script

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/cite"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof"
)

// A refutationScript computes an invariant of f and of g. It holds no value.
type refutationScript struct {
	question
	Identity string // in words
	Centres  bool   // whether f and g are first moved to theirs

	Steps                  []step
	Numerator, Denominator string
	Uses                   map[string]bool // the functions that the steps call

	// Exactly one of these says how the values refute the pair.
	Unequal, OneIsZero, OppositeSigns bool
	Scaling                           string // what a map would multiply the numerator by, or "" for 1
}

// A step is a call, which reads the same in both systems.
type step struct{ Name, Call string }

// A namer gives the name of the step that has a formula.
type namer func(*formula.Formula) string

// Refutation returns the script of an inequivalent pair, given its statement, which may be nil.
func Refutation(ctx context.Context, system System, c *certify.Certificate, r *certify.Refutation) (string, error) {
	invariant := (*cite.Statement)(r).Proposal()
	if invariant == nil {
		return "", fmt.Errorf("%w: no short invariant that differs was found", ErrNone)
	}
	free := proof.Freedom(c.UpTo())
	s := &refutationScript{
		Identity:      strings.NewReplacer("sRx", "s*R*X", "Rx", "R*X", "(x)", "(X)", "·", "*").Replace(free.Claim()),
		Centres:       free.Has(proof.Translation),
		Uses:          map[string]bool{},
		Unequal:       invariant.Test == formula.Unequal,
		OneIsZero:     invariant.Test == formula.OneIsZero,
		OppositeSigns: invariant.Test == formula.OppositeSigns,
	}
	f, g := c.Pair()
	var err error
	if s.question, _, err = newQuestion(ctx, c, f, g, field{}); err != nil {
		return "", err
	}
	s.NeedsSigns = s.OppositeSigns

	_, members := sparse.ByParameters(len(s.Parameters), (*sparse.Poly)(f), (*sparse.Poly)(g))
	steps := invariant.Steps()
	name := func(f *formula.Formula) string { return "step" + strconv.Itoa(1+slices.Index(steps, f)) }
	for _, f := range steps {
		s.Steps = append(s.Steps, step{name(f), s.call(f, name, members)})
	}
	numerator, denominator := invariant.Split()
	s.Numerator, s.Denominator = product(system, numerator, name), product(system, denominator, name)
	if scaling := numerator.Scaling(free); scaling != (formula.Scaling{}) {
		s.Scaling = scaling.Text("s", "c", func(k int) string { return "^" + strconv.Itoa(k) })
	}
	return write(system, "refutation", s)
}

// call writes the last operation of a formula. A polynomial is called p.
func (s *refutationScript) call(f *formula.Formula, name namer, members []sparse.Monomial) string {
	use := func(function string, arguments ...string) string {
		s.Uses[function] = true
		return function + "(" + strings.Join(arguments, ", ") + ")"
	}
	var of []string
	for _, operand := range f.Of {
		of = append(of, name(operand))
	}
	count := strconv.Itoa(f.Count)
	switch f.Op {
	case formula.OpPart:
		member := "p"
		if len(s.Parameters) > 0 {
			member = use("coefficient", "p", s.exponents(members[f.Count]))
		}
		return use("part", member, strconv.Itoa(f.Degree))
	case formula.OpRadius:
		return use("halfsquare")
	case formula.OpLaplacian:
		return use("laplacian", of[0], count)
	case formula.OpContract:
		return use("contract", of[0], of[1], count)
	case formula.OpInner:
		return use("bombieri", of[0], of[1], strconv.Itoa(f.Of[0].Degree))
	case formula.OpTrace:
		return use("powertrace", of[0], count)
	case formula.OpMoment:
		return use("moment", of[0], of[1], count)
	case formula.OpKrylov:
		return use("krylov", of...)
	case formula.OpPfaffian:
		return use("pfaffian", use("commutator", of...))
	}
	forms, further := f.Columns()
	columns := make([]string, len(forms))
	for i, p := range forms {
		if columns[i] = use("gradient", name(p)); further[i] != nil {
			columns[i] = use("timeshessian", name(further[i]), columns[i])
		}
	}
	return use("determinant", "["+strings.Join(columns, ", ")+"]")
}

// exponents lists that of each parameter in a monomial.
func (s *refutationScript) exponents(m sparse.Monomial) string {
	list := slices.Repeat([]string{"0"}, len(s.Parameters))
	for _, power := range m.Powers(nil) {
		list[power.Var-len(s.Variables)] = strconv.Itoa(power.Exp)
	}
	return "[" + strings.Join(list, ", ") + "]"
}

// UsesAny reports whether a step calls one of some functions.
func (s *refutationScript) UsesAny(functions ...string) bool {
	return slices.ContainsFunc(functions, func(function string) bool { return s.Uses[function] })
}

func product(system System, factors formula.Product, name namer) string {
	if len(factors) == 0 {
		return "1"
	}
	raised := "^"
	if system == SymPy {
		raised = "**"
	}
	texts := make([]string, len(factors))
	for i, factor := range factors {
		if texts[i] = name(factor.Formula); factor.Exponent > 1 {
			texts[i] += raised + strconv.Itoa(factor.Exponent)
		}
	}
	return strings.Join(texts, " * ")
}
