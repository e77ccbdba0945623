package syntax

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

type kind uint8

const (
	end kind = iota
	number
	name
	plus
	minus
	times
	divide
	caret
	superscript // text is an exponent in ASCII
	vulgar      // text is a fraction in ASCII
	open        // text is the bracket
	shut
	comma
	equals // text is = or ==
	assign
	arrow
	terminator
	mathOpen
	frac
	over
	radical // text is the order
	literal // a quoted string
	lambda  // the head of a function handle or a lambda, with its parameters
)

type token struct {
	kind      kind
	text      string
	index     string    // of a name: its subscripts, joined by underscores, and then its primes
	power     string    // of a name: an exponent written before the subscript
	whole     bool      // of a name: the markup says it is one name
	arguments *[]string // of a name that is a whole numbered root
	at, to    int
	spaced    bool // whether space comes before it
	newlines  int  // line ends before it
	broken    bool // whether a LaTeX line break comes before it
	blank     bool // whether white space comes before it, and not only markup
	wide      bool // whether that is a tab, a column or more than factors have between them
	prompted  bool // whether a prompt comes before it
	prose     bool // of a name: the markup sets it as text
}

// key returns the variable that a name token spells.
func (t token) key() string { return join(t.text, t.index) }

func (t token) primed() bool { return strings.HasSuffix(t.index, "'") }

func (t token) isSign() bool { return t.kind == plus || t.kind == minus }

func (t token) isExponent() bool { return t.kind == caret || t.kind == superscript }

func (t token) isOperator() bool { return t.kind == times || t.kind == divide || t.isExponent() }

// stem returns a name without the digits that end it and without its subscripts: x for x12 and for x_12.
func (t token) stem() string { return stemOf(t.text) }

func stemOf(word string) string { return strings.TrimRight(word, "0123456789") }

// letterIndex returns the subscript of a name if it starts with a letter, as in Q_i, and else "".
func (t token) letterIndex() string {
	index := strings.TrimRight(t.index, "'")
	if index == "" || isDigit(index[0]) {
		return ""
	}
	return index
}

// A scanner is a position in a source. Copying it saves the position.
type scanner struct {
	*source
	latex    bool
	wolfram  bool // whether its backslashes are those of Mathematica's \[Alpha]
	magma    bool // whether $.1 is a variable
	sympy    bool // whether S(1) is a number
	declared map[string]bool
	pos      int
}

var (
	latexMarkup   = regexp.MustCompile(`\\[A-Za-z,;!*(\[]|\\\\\s*&|[\^_]\{|^\s*\$[^.]|^\s*\$[^$]*\$([^.]|\.\D|\.?$)`)
	raisedCircle  = regexp.MustCompile(`^\^(\\circ\b|\{ *\\circ *\})`)
	wolframLetter = regexp.MustCompile(`\\\[[A-Z][a-z]+\]`)
	colour        = regexp.MustCompile(`^\x1b\[[0-9;]*m`)
	resultType    = regexp.MustCompile(`^o\d+ : `)
)

func newScanner(s *source, declared map[string]bool) scanner {
	latex := strings.ContainsAny(s.text, "\\{$") && latexMarkup.MatchString(s.text)
	return scanner{
		source: s, declared: declared, latex: latex, magma: !latex,
		wolfram: latex && wolframLetter.MatchString(s.text), sympy: hasSympyNumbers(s.text, declared),
	}
}

func (s *scanner) rest() string { return s.text[s.pos:] }

// near returns enough of the rest for a short pattern.
func (s *scanner) near() string { return s.text[s.pos:min(len(s.text), s.pos+200)] }

// textFrom returns enough of the text from a token on for a short pattern.
func (s *scanner) textFrom(t token) string { return s.text[t.at:min(len(s.text), t.at+200)] }

func (s *scanner) byteAt(i int) byte {
	if i < 0 || i >= len(s.text) {
		return 0
	}
	return s.text[i]
}

func (s *scanner) eat(prefix string) bool {
	found := strings.HasPrefix(s.rest(), prefix)
	if found {
		s.pos += len(prefix)
	}
	return found
}

func (s *scanner) match(pattern *regexp.Regexp) []string {
	m := pattern.FindStringSubmatch(s.near())
	if m != nil {
		s.pos += len(m[0])
	}
	return m
}

func (s *scanner) digits() string {
	start := s.pos
	text, end := s.text, start // in registers: most of a large text is digits
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	s.pos = end
	return text[start:end]
}

func (s *scanner) line() string {
	line, _, _ := strings.Cut(s.rest(), "\n")
	return line
}

func (s *scanner) atLineStart() bool {
	i := s.pos - 1
	for s.byteAt(i) == ' ' || s.byteAt(i) == '\t' {
		i--
	}
	return i < 0 || s.text[i] == '\n'
}

type spelling struct {
	text string
	kind kind
}

// operators lists longer spellings before their prefixes.
var operators = []spelling{
	{"|-->", arrow}, {"->", arrow}, {"=>", arrow}, {"↦", arrow}, {"**", caret}, {".^", caret}, {".*", times}, {"./", divide}, {"//", divide},
	{":=", assign}, {"<- ", assign}, {"≔", assign}, {"==", equals}, {"=", equals}, {",", comma}, {";", terminator}, {":", terminator},
	{"$", terminator}, {".", terminator}, {"/", divide}, {"*", times}, {"^", caret}, {"+", plus}, {"-", minus},
	{"(", open}, {"[", open}, {"{", open}, {")", shut}, {"]", shut}, {"}", shut},
}

var symbols = map[rune]token{}

func init() {
	for k, list := range map[kind]string{minus: "−–—‐‑‒﹣－˗", plus: "＋﹢", times: "×·⋅∙•∗✕⨯＊\u2062", divide: "÷⁄∕／", caret: "ˆ＾", equals: "＝"} {
		for _, r := range list {
			symbols[r] = token{kind: k, text: "="}
		}
	}
	symbols['（'], symbols['）'] = token{kind: open, text: "("}, token{kind: shut, text: ")"}
	symbols['√'], symbols['∛'], symbols['∜'] = token{kind: radical, text: "2"}, token{kind: radical, text: "3"}, token{kind: radical, text: "4"}
}

// next returns the next token.
func (s *scanner) next() (t token) {
	s.skip(&t)
	t.at = s.pos
	t.kind, t.text = s.scan(&t)
	t.to = s.pos
	return t
}

func (s *scanner) scan(t *token) (kind, string) {
	if s.pos == len(s.text) {
		return end, ""
	}
	c, after := s.text[s.pos], s.byteAt(s.pos+1)
	if strings.IndexByte(`rRCp\`, c) >= 0 {
		if word, ok := s.numberedRoot(t); ok {
			return name, word
		}
	}
	switch {
	case c == degreeSign[0] && s.eat(degreeSign), c == '^' && s.latex && s.match(raisedCircle) != nil, c == '\\' && s.eat(`\[Degree]`):
		t.whole = true
		return name, degreeSign
	case isDigit(c) || c == '.' && isDigit(after):
		return number, s.number()
	case c == '+':
		s.pos++
		return plus, "+"
	case c == '*' && after != '*':
		s.pos++
		return times, "*"
	case c == '^':
		s.pos++
		return caret, "^"
	case c == '\\':
		return s.command(t)
	case c == '\'' || c == '"':
		if n := strings.IndexByte(s.line()[1:], c); n >= 0 {
			s.pos += n + 2
			return literal, s.text[t.at+1 : s.pos-1]
		}
	}
	if strings.IndexByte("@ldf", c) >= 0 && s.lambdaHead() {
		return lambda, ""
	}
	if word, ok := s.name(t); ok {
		return name, word
	}
	for _, op := range operators {
		if op.text[0] == c && s.eat(op.text) {
			return op.kind, op.text
		}
	}
	return s.symbol()
}

func (s *scanner) symbol() (kind, string) {
	r, size := utf8.DecodeRuneInString(s.rest())
	if t, found := symbols[r]; found {
		if r == '·' && isDigit(s.byteAt(s.pos-1)) && isDigit(s.byteAt(s.pos+size)) && !strings.HasPrefix(s.text[s.pos+size:], "10") {
			s.fail(s.pos, "a raised dot between digits could be a decimal point or a product; write . or *")
		}
		s.pos += size
		return t.kind, t.text
	}
	if text := s.script(superscripts); text != "" {
		if saved := s.pos; s.eat("⁄") || s.eat("/") {
			if below := s.script(subscripts); below != "" {
				return vulgar, text + "/" + below
			}
			s.pos = saved
		}
		return superscript, text
	}
	if text := compatible(r); strings.Index(text, "⁄") > 0 && !strings.HasSuffix(text, "⁄") {
		s.pos += size
		return vulgar, strings.Replace(text, "⁄", "/", 1)
	}
	s.fail(s.pos, s.whyNotRead(r))
	return end, ""
}

const superscripts, subscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "₀₁₂₃₄₅₆₇₈₉"

// script consumes raised or lowered digits and returns them in ASCII.
func (s *scanner) script(set string) (text string) {
	for s.byteAt(s.pos) >= utf8.RuneSelf {
		r, size := utf8.DecodeRuneInString(s.rest())
		i := strings.IndexRune(set, r)
		if i < 0 || len(text) > 100 {
			break
		}
		text, s.pos = text+string("0123456789-"[utf8.RuneCountInString(set[:i])]), s.pos+size
	}
	return text
}

var (
	precisionMark = regexp.MustCompile("^``?[0-9.]*")
	exponentMark  = regexp.MustCompile(`^(\*\^| E|[eEbBdDf])([-+−]?\d+)`)
)

// number returns a number's digits and point, then any exponent after a
// space and the letter that marked it.
func (s *scanner) number() string {
	start := s.pos
	s.digits()
	point := s.byteAt(s.pos) == '.' && s.byteAt(s.pos+1) != '.'
	if point {
		s.pos++
		s.digits()
	}
	text := s.text[start:s.pos]
	if s.byteAt(s.pos) == '`' {
		s.match(precisionMark)
	}
	c, after := s.byteAt(s.pos), s.byteAt(s.pos+1)
	if c|0x20 != 'e' && (c != '*' || after != '^') && !(point && (strings.IndexByte("bBdDf", c) >= 0 || c == ' ' && after == 'E')) {
		return text
	}
	if m := s.match(exponentMark); m != nil {
		return text + " " + m[1][len(m[1])-1:] + strings.Replace(m[2], "−", "-", 1)
	}
	return text
}

const parameterList = `\s*\pL[\pL\d_]*(?:\s*,\s*\pL[\pL\d_]*)*\s*`

var lambdaHead = regexp.MustCompile(`^(?:` +
	`@ *\(` + parameterList + `\)` + // MATLAB
	`|lambda ` + parameterList + `:|def +\w+\(` + parameterList + `\) *:` + // Python
	`|function *\(` + parameterList + `\)` + // R
	`)`)

// lambdaHead consumes what comes before the body of a function, and reports whether it did.
func (s *scanner) lambdaHead() bool {
	rest := s.rest()
	for _, start := range []string{"@", "lambda ", "def ", "function"} {
		if strings.HasPrefix(rest, start) {
			return !s.declared[strings.TrimSpace(start)] && s.match(lambdaHead) != nil
		}
	}
	return false
}
