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
	if !slices.ContainsFunc([]string{"root", "Root", "CRoot", "ComplexRoot", "polroots", `\mathrm{root`, `\operatorname{CRoot`}, mayBeOne) {
		return "", false
	}
	m := numberedCall.FindStringSubmatch(s.near())
	if m == nil || s.declared[m[1]] || (m[2] == "[") != (m[1] == "Root") {
		return "", false
	}
	var arguments []string
	start, end := len(m[0]), -1
	for i, depth := start, 1; end < 0 && i < len(rest); i++ {
		depth += strings.Count("([{", rest[i:i+1]) - strings.Count(")]}", rest[i:i+1])
		if depth == 0 || depth == 1 && rest[i] == ',' {
			arguments, start = append(arguments, strings.TrimSuffix(rest[start:i], `\right`)), i+1
		}
		if depth == 0 {
			end = i + 1
		}
	}
	if end < 0 {
		s.fail(s.pos, "this root has no closing bracket")
	}
	if isIndexedVariable := len(arguments) == 1 && integer.IsDigits(arguments[0]); isIndexedVariable {
		return "", false
	}
	s.pos += end
	switch {
	case m[3] != "":
		arguments = append(arguments, m[3])
	case m[4] != "":
		s.eat("}")
	case m[1] == "polrootsreal":
		if index := s.match(subscriptAfter); index != nil {
			arguments = append(arguments, index[1])
		}
	}
	t.arguments, t.whole = &arguments, true
	return cmp.Or(m[1], m[4], "root"), true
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
