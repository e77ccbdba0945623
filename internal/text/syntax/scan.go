package syntax

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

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
	latexMarkup = regexp.MustCompile(`\\[A-Za-z,;!*(\[]|\\\\\s*&` + // a command, or a new row
		`|[\^_]\{` + // a braced script
		`|^\s*\$[^.]|^\s*\$[^$]*\$([^.]|\.\D|\.?$)`) // a formula in dollars, but not Magma's $.1
	raisedCircle  = regexp.MustCompile(`^\^(\\circ\b|\{ *\\circ *\})`)
	wolframLetter = regexp.MustCompile(`\\\[[A-Z][A-Za-z]+\]`)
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

// lookahead is how many bytes a pattern may see. Matching on all the rest would make scanning quadratic.
const lookahead = 200

// near returns enough of the rest for a short pattern.
func (s *scanner) near() string { return s.text[s.pos:min(len(s.text), s.pos+lookahead)] }

// textFrom returns enough of the text from a token on for a short pattern.
func (s *scanner) textFrom(t token) string { return s.text[t.at:min(len(s.text), t.at+lookahead)] }

// eat consumes a prefix, and reports whether it is there.
func (s *scanner) eat(prefix string) bool {
	found := strings.HasPrefix(s.rest(), prefix)
	if found {
		s.pos += len(prefix)
	}
	return found
}

// match consumes a pattern and returns its groups, or nil if it is not there.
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
	{"|-->", arrow}, {"->", arrow}, {"=>", arrow}, {"↦", arrow},
	{"**", caret}, {".^", caret}, {".*", times}, {"./", divide}, {"//", divide},
	{":=", assign}, {"<- ", assign}, {"≔", assign}, {"==", equals}, {"=", equals},
	{",", comma}, {";", terminator}, {":", terminator}, {"$", terminator}, {".", terminator},
	{"/", divide}, {"*", times}, {"^", caret}, {"+", plus}, {"-", minus},
	{"(", open}, {"[", open}, {"{", open}, {")", shut}, {"]", shut}, {"}", shut},
}

// symbols holds the signs outside ASCII.
var symbols = map[rune]token{
	'（': {kind: open, text: "("}, '）': {kind: shut, text: ")"}, '＝': {kind: equals, text: "="},
	'√': {kind: radical, text: "2"}, '∛': {kind: radical, text: "3"}, '∜': {kind: radical, text: "4"},
}

func init() {
	for k, spellings := range map[kind]string{
		minus: "−–—‐‑‒﹣－˗", plus: "＋﹢", times: "×·⋅∙•∗✕⨯＊\u2062", divide: "÷⁄∕／", caret: "ˆ＾",
	} {
		for _, r := range spellings {
			symbols[r] = token{kind: k}
		}
	}
}

// next returns the next token.
func (s *scanner) next() (t token) {
	start := s.pos
	s.skip(&t)
	t.spaced = s.pos > start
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
	if oneOf(c, `rRCp\`) { // the first letters of its spellings
		if word, ok := s.numberedRoot(t); ok {
			return name, word
		}
	}
	switch {
	case s.degrees(c):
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
	if oneOf(c, "@ldf") && s.lambdaHead() { // likewise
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

// degrees consumes a degree sign that starts with the byte c, and reports whether there is one.
func (s *scanner) degrees(c byte) bool {
	switch c {
	case degreeSign[0]:
		return s.eat(degreeSign)
	case '^':
		return s.latex && s.match(raisedCircle) != nil
	case '\\':
		return s.eat(`\[Degree]`)
	}
	return false
}

// symbol scans a character outside ASCII that is no letter, or refuses the character.
func (s *scanner) symbol() (kind, string) {
	r, size := utf8.DecodeRuneInString(s.rest())
	if t, found := symbols[r]; found {
		isBetweenDigits := isDigit(s.byteAt(s.pos-1)) && isDigit(s.byteAt(s.pos+size))
		isBeforePowerOfTen := strings.HasPrefix(s.text[s.pos+size:], "10")
		if r == '·' && isBetweenDigits && !isBeforePowerOfTen {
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
	// The plain form of ½ is 1⁄2. That of ⅟ has no denominator.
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
		if i < 0 || len(text) > longestName {
			break
		}
		place := utf8.RuneCountInString(set[:i])
		text += string("0123456789-"[place])
		s.pos += size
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
	isUsualMark := oneOf(c, "eE") || c == '*' && after == '^' // the second is Mathematica's
	// Maxima's b, Fortran's d, Julia's f and PARI/GP's spaced E come only after a point.
	isRareMark := point && (oneOf(c, "bBdDf") || c == ' ' && after == 'E')
	if !isUsualMark && !isRareMark {
		return text
	}
	if m := s.match(exponentMark); m != nil {
		mark, exponent := m[1], strings.Replace(m[2], "−", "-", 1)
		return text + " " + mark[len(mark)-1:] + exponent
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
