package syntax

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/task"
)

// This file handles definitions that are given beside a text: tau = (1 + sqrt(5))/2, or r^2 = x^2 + y^2.

// A Definition says that Name^Power is the value of Text.
type Definition struct {
	Name  string
	Power int
	Text  string
}

var definedPower = regexp.MustCompile(`^(.*?)\s*(?:(?:\^|\*\*)\s*\{?(\d{1,3})\}?|(²))$`)

// Define reads definitions of the form NAME=TEXT or NAME^k=TEXT. Their texts are read with the polynomial.
func Define(texts []string) (definitions []Definition, err error) {
	for _, text := range texts {
		left, right, _ := strings.Cut(text, "=")
		hasOneSign := strings.Count(text, "=") == 1
		d := Definition{Name: strings.TrimSpace(strings.TrimSuffix(left, ":")), Power: 1, Text: right}
		if m := definedPower.FindStringSubmatch(d.Name); m != nil {
			d.Name = m[1]
			d.Power, _ = strconv.Atoi(cmp.Or(m[2], "2"))
		}
		d.Name = Canonical(strings.TrimPrefix(d.Name, `\`))
		switch {
		case !hasOneSign || d.Power < 1 || sparse.CheckName(d.Name) != nil:
			return nil, fmt.Errorf("the definition %s is not of the form NAME=TEXT or NAME^2=TEXT", quote(text))
		case slices.ContainsFunc(definitions, func(other Definition) bool { return other.Name == d.Name }):
			return nil, fmt.Errorf("%s is defined twice", d.Name)
		}
		definitions = append(definitions, d)
	}
	return definitions, nil
}

// A scope is what a text shares with the texts that are read on its behalf.
type scope struct {
	Options
	values  map[string]*sparse.Poly // of the definitions so far, each in its own variables
	pending []string                // the definitions that are being read, outermost first
}

// checkNames returns an error if a name has two roles.
func (o Options) checkNames() error {
	for _, name := range o.Parameters {
		if slices.Contains(o.Variables, name) {
			return fmt.Errorf("%s is both a variable and a parameter", name)
		}
	}
	for _, d := range o.Definitions {
		if slices.Contains(o.Variables, d.Name) || slices.Contains(o.Parameters, d.Name) {
			return fmt.Errorf("%s is defined, and is also a variable or a parameter", d.Name)
		}
	}
	return nil
}

// sureNames returns the names that are variables of the text whatever its style:
// the parameters, and for the time being each name of which only a power is defined.
func (s *scope) sureNames() []string {
	names := slices.Clone(s.Parameters)
	for _, d := range s.Definitions {
		if d.Power > 1 {
			names = append(names, d.Name)
		}
	}
	return names
}

// embedded reads another text, with this one's field and account. It has the given
// definitions in scope, or none. An error is reported at an offset of this text.
func (p *parser) embedded(text string, s *scope, at int) *sparse.Poly {
	p.enter()
	inner := newParser(cmp.Or(s, &scope{Options: Options{Limits: p.Limits}}))
	inner.Evaluator = p.Evaluator
	inner.depth = p.depth + embeddedNesting
	var result *sparse.Poly
	err := task.Try(func() { result = inner.read(text) })
	if mistake, ok := err.(*Error); ok && s == nil {
		task.Stop(p.errorAt(at, mistake.Unwrap(), mistake.Reason))
	}
	task.Require(err)
	if s != nil {
		for _, warning := range inner.warnings {
			p.warnings = append(p.warnings, "in the definition of "+s.pending[len(s.pending)-1]+": "+warning)
		}
	}
	// The field may have grown and the account has been charged, but the variables are still this text's.
	inner.Names = p.Names
	p.Evaluator = inner.Evaluator
	p.decimals = p.decimals || inner.decimals
	p.depth--
	return result
}

// embeddedNesting is how many levels of nesting an embedded text counts as, since each is scanned again.
const embeddedNesting = 20

// valueOf returns the value of a given definition, in this text's variables.
func (p *parser) valueOf(d Definition) value {
	s := p.scope
	if s.values[d.Name] == nil {
		s.values[d.Name] = p.whileDefining(d.Name, func() *sparse.Poly { return p.embedded(d.Text, s, 0) })
	}
	own := s.values[d.Name]
	for _, name := range own.Used() {
		if _, known := p.index[name]; known {
			continue
		}
		if p.declared != nil {
			task.Stop(fmt.Errorf("the definition of %s has the variable %s, which is not among the declared ones",
				d.Name, name))
		}
		p.addVariable(name)
	}
	own, _ = own.Over(p.Names)
	return expr.Of(own)
}

// whileDefining runs f, refuses a cycle, and says in which definition a mistake is.
func (p *parser) whileDefining(name string, f func() *sparse.Poly) (result *sparse.Poly) {
	s := p.scope
	if i := slices.Index(s.pending, name); i >= 0 {
		task.Stop(fmt.Errorf("the definitions form a cycle: %s uses %s", strings.Join(s.pending[i:], " uses "), name))
	}
	s.pending = append(s.pending, name)
	err := task.Try(func() { result = f() })
	if mistake, ok := err.(*Error); ok {
		err = fmt.Errorf("in the definition of %s: %w", name, mistake)
	}
	task.Require(err)
	s.pending = s.pending[:len(s.pending)-1]
	return result
}

// withoutPowers returns f with each defined power of a name replaced by its value.
func (p *parser) withoutPowers(f *sparse.Poly) *sparse.Poly {
	for _, d := range p.scope.Definitions {
		if d.Power == 1 || !slices.Contains(f.Used(), d.Name) {
			continue
		}
		// The value has had its own defined powers replaced.
		by := p.valueOf(d)
		defined := sparse.Power{Var: p.index[d.Name], Exp: d.Power}
		replaced, ok := p.Replace(f.Renamed(p.Names), defined, p.Poly(by))
		if !ok {
			which := "an odd power"
			if d.Power > 2 {
				which = fmt.Sprintf("a power that is no multiple of %d", d.Power)
			}
			task.Stop(fmt.Errorf("the text has %s of %s, and only %s^%d is defined, so it is not a polynomial",
				which, d.Name, d.Name, d.Power))
		}
		task.Require(p.Err())
		f = replaced
	}
	return f
}
