package syntax

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/plural"
)

// This file reads a numbered root of a polynomial. Each system has its own marks for the
// variable and its own order of the roots, so the scanner takes the whole call as one token.

var numberedCall = regexp.MustCompile(`^(?:(root|Root|C?RootOf|ComplexRootOf|rootof|polrootsreal) ?([(\[])` +
	`|\\mathrm\{root\}_\{(\d+)\}\(|\\operatorname\{(CRootOf)\} *\{\\left\()`)

// numberedStarts are how such a call begins. Most names are told from them without the pattern.
var numberedStarts = []string{"root", "Root", "CRoot", "ComplexRoot", "polroots", `\mathrm{root`, `\operatorname{CRoot`}

var (
	subscriptAfter = regexp.MustCompile(`^\[ *(\d+) *\]`)
	slot           = regexp.MustCompile(`#1?|_Z\b`)
	pureFunction   = regexp.MustCompile(`&\s*$`)
	mapleIndex     = regexp.MustCompile(`^\s*index\s*=`)
)

// numberedRoot consumes such a call, and returns the name of its function and true if there is one.
// It leaves the arguments in t.
func (s *scanner) numberedRoot(t *token) (string, bool) {
	rest := s.rest()
	mayBeOne := func(start string) bool { return strings.HasPrefix(rest, start) }
	if !slices.ContainsFunc(numberedStarts, mayBeOne) {
		return "", false
	}
	m := numberedCall.FindStringSubmatch(s.near())
	if m == nil {
		return "", false
	}
	head, function, bracket, numberInLaTeX, functionInLaTeX := m[0], m[1], m[2], m[3], m[4]
	hasItsBracket := (bracket == "[") == (function == "Root") // only Mathematica calls with square ones
	if s.declared[function] || !hasItsBracket {
		return "", false
	}
	arguments, length := splitArguments(rest[len(head):])
	if arguments == nil {
		s.fail(s.pos, "this root has no closing bracket")
	}
	if isIndexedVariable := len(arguments) == 1 && integer.IsDigits(arguments[0]); isIndexedVariable {
		return "", false
	}
	s.pos += len(head) + length
	switch {
	case numberInLaTeX != "":
		arguments = append(arguments, numberInLaTeX)
	case functionInLaTeX != "":
		s.eat("}")
	case function == "polrootsreal":
		if index := s.match(subscriptAfter); index != nil {
			arguments = append(arguments, index[1])
		}
	}
	t.arguments, t.whole = &arguments, true
	return cmp.Or(function, functionInLaTeX, "root"), true
}

// splitArguments cuts the text after an opening bracket at its own commas, and returns the length
// up to and with the closing one. There are no arguments if it is not closed.
func splitArguments(text string) (arguments []string, length int) {
	start, depth := 0, 1
	for i := range len(text) {
		switch {
		case oneOf(text[i], "([{"):
			depth++
		case oneOf(text[i], ")]}"):
			depth--
		}
		if depth == 0 || depth == 1 && text[i] == ',' {
			arguments = append(arguments, strings.TrimSuffix(text[start:i], `\right`))
			start = i + 1
		}
		if depth == 0 {
			return arguments, i + 1
		}
	}
	return nil, 0
}

// numbered returns the value of such a token.
func (p *parser) numbered(t token) value {
	arguments := *t.arguments
	if t.text == "Root" && len(arguments) == 3 { // Mathematica's last one only chooses a method
		arguments = arguments[:2]
	}
	if len(arguments) != 2 {
		p.fail(t.at, t.text+" needs a polynomial and the number of one of its roots")
	}
	byMaple := mapleIndex.MatchString(arguments[1])
	k, err := strconv.Atoi(strings.TrimSpace(mapleIndex.ReplaceAllString(arguments[1], "")))
	if err != nil || k < 0 || !byMaple && strings.Contains(arguments[0], "_Z") {
		p.fail(t.at, "a root must be chosen by its number; in Maple's RootOf, write index = 1")
	}
	inside := p.embedded(slot.ReplaceAllString(pureFunction.ReplaceAllString(arguments[0], ""), " t"), nil, t.at)
	if len(inside.Used()) == 0 && t.text == "root" { // as in SymPy and Maple, root(8, 3) is 2
		return p.root(expr.Of(inside), big.NewInt(int64(k)), t.at)
	}
	roots, err := p.RealRoots(inside)
	if err != nil {
		p.failWith(t.at, err)
	}
	// All these systems put the real roots first, in increasing order, except that Maple
	// has only the positive ones there. All but this one count a multiple root again.
	var listed []root.Number
	for _, r := range roots {
		switch {
		case byMaple && r.Value.Sign() < 0:
		case t.text == "root":
			listed = append(listed, r.Value)
		default:
			listed = append(listed, slices.Repeat([]root.Number{r.Value}, r.Multiplicity)...)
		}
	}
	first := 1
	if bySymPy := strings.HasSuffix(strings.ToLower(t.text), "rootof") && !byMaple; bySymPy {
		first = 0
	}
	if k < first || k-first >= len(listed) {
		p.fail(t.at, fmt.Sprintf("this root is not real, or its place in that system's order is not certain: "+
			"the choice is among %s, counted from %d", plural.Count(len(listed), "root"), first))
	}
	return p.checked(t.at)(p.Number(listed[k-first]))
}
