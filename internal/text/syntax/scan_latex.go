package syntax

import (
	"regexp"
	"strings"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var greek = wordSet(`alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi
	rho varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega`)

var (
	spacing = regexp.MustCompile(`^\\(?:[,;:! ]|(?:left|right)\.` +
		`|(?:left|right|[bB]igg?[lrm]?|q?quad|displaystyle|textstyle|nonumber|notag|cr|allowbreak|thinspace)\b` +
		`|(?:label|tag\*?|hspace\*?|phantom)\{[^{}]*\})`)
	sizing = regexp.MustCompile(`^\\(left|right|[bB]ig|!)`)
	// equationNumber matches a label that ends a formula, as in \qquad (2.1).
	equationNumber = regexp.MustCompile(`^(?:\\(?:q?quad|eqno|hfill)\s*)+\(\d+(?:\.\d+)*[a-z]?\)\s*(?:\$+|\\\])?\s*$`)
	newRow         = regexp.MustCompile(`^\\\\(?:\[[\d.]+(?:pt|mm|em|ex|cm)\])?`)
	begin          = regexp.MustCompile(`^\\(?:begin\{array\}\{[lcr]+\}` +
		`|begin\{(?:equation|align|aligned|gather|gathered|multline|split|eqnarray|displaymath|math|dmath)\*?\})`)
	finish = regexp.MustCompile(`^\\(?:end\{[a-z]+\*?\}|[\])])`)
	styled = regexp.MustCompile(`^\\(?:mathit|mathrm|mathbb|mathtt|text|textit|textrm|operatorname)` +
		`\{(\pL(?:[\pL\d]|\\_)*)\}`)
	wolfram = regexp.MustCompile(`^\\\[([A-Z][A-Za-z]+)\]`)
	control = regexp.MustCompile(`^\\([A-Za-z]+|.|$)`)
)

// skipMarkup passes a command that only affects the layout.
func (s *scanner) skipMarkup(t *token) bool {
	if !s.latex && s.atLineStart() && strings.HasPrefix(s.rest(), `\\ `) && s.wordsAfter(2) {
		s.pos += len(s.line()) // a comment of PARI/GP
		return true
	}
	if s.match(newRow) != nil {
		t.broken = true
		return true
	}
	if isNearEnd := len(s.rest()) <= lookahead; isNearEnd && s.match(equationNumber) != nil {
		// Whatever closes the formula was matched too, and is left for the parser.
		s.pos = strings.LastIndexByte(s.text, ')') + 1
		return true
	}
	m := s.match(spacing)
	if m != nil && !sizing.MatchString(m[0]) {
		t.blank = true
		t.wide = t.wide || strings.HasSuffix(m[0], "quad") || strings.HasPrefix(m[0], `\hspace`)
	}
	return m != nil
}

var relations = wordSet("le leq leqslant ge geq geqslant ne neq lt gt")

var commands = map[string]token{
	"cdot": {kind: times}, "times": {kind: times}, "ast": {kind: times}, "*": {kind: times}, "div": {kind: divide},
	"frac": {kind: frac}, "dfrac": {kind: frac}, "tfrac": {kind: frac}, "over": {kind: over},
	"sqrt": {kind: radical, text: "2"},
	"[":    {kind: mathOpen}, "(": {kind: mathOpen}, "{": {kind: open, text: "{"}, "}": {kind: shut, text: "}"},
	"coloneqq": {kind: assign}, "mapsto": {kind: arrow}, "pi": {kind: name, text: "π"},
}

// command scans what starts with a backslash.
func (s *scanner) command(t *token) (kind, string) {
	if s.match(begin) != nil {
		return mathOpen, ""
	}
	if s.match(finish) != nil {
		return terminator, ""
	}
	if m := s.match(styled); m != nil {
		t.prose = !strings.HasPrefix(m[0], `\mathit`)
		return s.wholeName(t, Canonical(strings.ReplaceAll(m[1], `\_`, "_")))
	}
	if m := wolfram.FindStringSubmatch(s.near()); m != nil {
		letter := greekOfWolfram(m[1])
		if !greek[letter] && letter != "pi" {
			s.fail(t.at, "Mathematica's "+quote(m[0])+" is not read; give the variable a plain name")
		}
		s.pos += len(m[0])
		return s.wholeName(t, letter)
	}
	m := s.match(control)
	if m == nil {
		s.fail(t.at, "unexpected backslash")
	}
	word := m[1]
	sign, isSign := commands[word]
	switch {
	case word == "pi" && s.declared["pi"], transcendental[word]:
		return name, word
	case isSign:
		return sign.kind, sign.text
	case strings.HasSuffix(word, "dots"):
		s.fail(t.at, anEllipsis)
	case relations[word]:
		s.fail(t.at, anInequality)
	case word == "pm", word == "mp":
		s.fail(t.at, aDoubleSign)
	case !greek[word]:
		s.fail(t.at, "the command "+quote(m[0])+" is not part of a polynomial")
	}
	return s.wholeName(t, word)
}

// greekOfWolfram turns Mathematica's name for a letter into TeX's: Phi, CapitalPhi and CurlyPhi are phi, Phi
// and varphi.
func greekOfWolfram(name string) string {
	if capital, isCapital := strings.CutPrefix(name, "Capital"); isCapital {
		return capital
	}
	return strings.Replace(strings.ToLower(name), "curly", "var", 1)
}

// wholeName finishes a name whose markup has been consumed, and which is therefore no product of letters.
func (s *scanner) wholeName(t *token, word string) (kind, string) {
	t.whole = true
	s.subscripts(t)
	return name, word
}

var numbered = regexp.MustCompile(`^(\pL+)(\d+(?:_\d+)*)$`)

// LaTeXName writes a valid variable name for math mode.
func LaTeXName(name string) string {
	if stem := strings.TrimRight(name, "'"); stem != name {
		return "{" + LaTeXName(stem) + name[len(stem):] + "}" // the braces let an exponent follow
	}
	index := ""
	if m := numbered.FindStringSubmatch(name); m != nil {
		name, index = m[1], "_{"+strings.ReplaceAll(m[2], "_", ",")+"}"
	}
	switch {
	case greek[name]:
		return `\` + name + index
	case len(name) == 1:
		return name + index
	}
	return `\mathit{` + strings.ReplaceAll(name, "_", `\_`) + "}" + index
}
