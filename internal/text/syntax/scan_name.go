package syntax

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

func compatible(r rune) string { return norm.NFKC.String(string(r)) }

// letter consumes one letter and returns it in its plain form, so that a word
// processor's italic x is x.
func (s *scanner) letter() string {
	c := s.byteAt(s.pos)
	if c < utf8.RuneSelf {
		if isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'; !isLetter {
			return ""
		}
		s.pos++
		return s.text[s.pos-1 : s.pos]
	}
	r, size := utf8.DecodeRuneInString(s.rest())
	if !sparse.IsLetter(r) {
		return ""
	}
	s.pos += size
	s.checkNotGarbled(s.pos - size)
	if plain := compatible(r); sparse.CheckName(plain) == nil {
		return plain
	}
	return string(r)
}

// word consumes letters and digits. π ends a word, and is one itself.
func (s *scanner) word() string {
	start, plain := s.pos, true
	for {
		at := s.pos
		if at > start && s.digits() != "" {
			continue
		}
		letter := s.letter()
		if letter == "" || letter == "π" && at > start {
			s.pos = at
			break
		}
		plain = plain && letter == s.text[at:s.pos]
		if letter == "π" {
			break
		}
	}
	if plain {
		return s.text[start:s.pos]
	}
	return plainName(s.text[start:s.pos])
}

// plainName returns a name in plain letters, unless those would not make a name:
// the plain forms of some letters have marks or spaces in them.
func plainName(name string) string {
	if plain := norm.NFKC.String(name); sparse.CheckName(plain) == nil {
		return plain
	}
	return name
}

var (
	bracedName   = regexp.MustCompile(`^\{(\pL)\}_|^\{\\(?:it|rm|mit) +(\pL[\pL\d]*) *\}`)
	earlyPower   = regexp.MustCompile(`^\^(?:(\d)|\{(\d+)\})_`)
	numericIndex = regexp.MustCompile(`^(?:_?\( *([\d, ]+)\)|_?\[ *([\d, ]+)\]|\[\[(\d+)\]\]|_\{+ *([\d, ]+)\}+)`)
	integerList  = regexp.MustCompile(`^\d+( *, *\d+)* *$`)
	letterIndex  = regexp.MustCompile(`^_(?:\{ *(?:\\(?:text|mathrm|mathit)\{(\pL[\pL\d]*)\}` +
		`|(?:\\rm +)?(\pL[\pL\d]*)) *\}` +
		`|\\(?:text|mathrm|mathit)\{(\pL[\pL\d]*)\})`)
	subscriptOf = regexp.MustCompile(`^Subscript\[\s*(\pL[\pL\d]*)\s*,\s*([\pL\d]+(?:\s*,\s*[\pL\d]+)*)\s*\]`)
	symbolCall  = regexp.MustCompile(`^Symbol\(['"](\pL[\pL\d_]*)['"](?:, *\w+=True)*\)`)
	// Magma writes every product sign, so no letter follows its unnamed variable $.1.
	magmaVariable = regexp.MustCompile(`^\$\.[1-9]\d*\s*($|[-+*/^);,=])`)
	module        = regexp.MustCompile(`^(?:(?:math|Math|cmath|np|numpy|jnp|sp|sym|sympy|mp|mpmath|torch|tf` +
		`|Base|StrictMath)\.` +
		`|std::)\pL`)
	prime      = regexp.MustCompile(`^(?:['′’]|″|‴|\^\\prime|\^\{((?:\s*\\prime)+)\s*(\d*)\s*\})`)
	identifier = regexp.MustCompile(`^\pL[\pL\d_]*`)
	separators = regexp.MustCompile(`[\s,]+`)
)

// name consumes a name with its subscripts, and reports whether there is one.
func (s *scanner) name(t *token) (word string, ok bool) {
	switch c := s.text[s.pos]; {
	case c == '$':
		if !s.magma || !magmaVariable.MatchString(s.near()) {
			return "", false
		}
		s.pos += len("$.")
		t.index, t.whole = s.digits(), true
		return "x", true
	case c == '%':
		if m := s.match(percentName); m != nil {
			t.whole = true
			return m[0], true
		}
		return "", false
	case c == '{':
		m := s.match(bracedName)
		if m == nil {
			return "", false
		}
		t.whole, t.prose = true, strings.HasPrefix(m[0], `{\rm`)
		if m[1] != "" {
			s.pos-- // the underscore belongs to the subscript
		}
		s.subscripts(t)
		return m[1] + m[2], true
	case c == 'S':
		if m := s.match(subscriptOf); m != nil {
			t.whole, t.index = true, separators.ReplaceAllString(m[2], "_")
			return m[1], true
		}
		if m := s.match(symbolCall); m != nil {
			t.whole = true
			return Canonical(m[1]), true
		}
	}
	if word = s.word(); word == "" {
		return "", false
	}
	if oneOf(s.byteAt(s.pos), ".:") && !s.declared[word] && module.MatchString(s.textFrom(*t)) {
		return s.member(word), true
	}
	// A declared name is taken as it is spelled, even past what would end a word.
	if s.byteAt(s.pos) == '_' && len(s.declared) > 0 || word == "π" {
		if raw := identifier.FindString(s.text[t.at:min(len(s.text), s.pos+lookahead)]); s.declared[raw] {
			s.pos = t.at + len(raw)
			t.whole = true
			s.primes(t)
			return raw, true
		}
	}
	if !s.takesArguments(word, t) {
		s.subscripts(t)
	}
	isCapital := 'A' <= word[0] && word[0] <= 'Z'
	beforeDottedIndex := s.byteAt(s.pos) == '.' && isDigit(s.byteAt(s.pos+1))
	if isCapital && beforeDottedIndex && t.index == "" { // Magma's P.1
		s.pos++
		t.index, t.whole = s.digits(), true
	}
	return word, true
}

// member consumes the rest of a name such as np.sqrt, and returns that part.
func (s *scanner) member(prefix string) string {
	start := s.pos - len(prefix)
	s.pos += len(s.rest()) - len(strings.TrimLeft(s.rest(), ".:"))
	word := s.word()
	isFunction := functions[word] != nil || transcendental[word] || constantFunctionNamed(word) != nil
	if !isFunction && !piNames[word] || s.declared[word] {
		s.fail(start, quote(s.text[start:s.pos])+" is not part of a polynomial")
	}
	return word
}

// takesArguments reports whether a bracket after a word holds a function's
// arguments, and not an index. A declared name wins over any function.
func (s *scanner) takesArguments(word string, t *token) bool {
	c := s.byteAt(s.pos)
	if !oneOf(c, "([^") {
		return false
	}
	isFunction := alwaysFunction(word) || c == '(' && constantFunctionNamed(word) != nil
	if !isFunction || s.declared[word] {
		return false
	}
	ahead, indexed := *s, *t
	ahead.subscripts(&indexed)
	switch {
	case s.declared[join(word, indexed.index)]:
		return false
	case word == "S":
		return c == '(' && s.sympy
	}
	// Only Mathematica calls with square brackets, and it writes capitals.
	return c != '[' || unicode.IsUpper(rune(word[0]))
}

var (
	sympyS      = regexp.MustCompile(`\bS\( *-?\d+ *\)`)
	anotherName = regexp.MustCompile(`[^\PLS]`)
)

// hasSympyNumbers reports whether each S(1) of a text is SymPy's exact number. It is
// written only beside a division, in a text that has other variables.
func hasSympyNumbers(text string, declared map[string]bool) bool {
	if !strings.Contains(text, "S(") {
		return false
	}
	if declared != nil {
		return true // a declared S1 has been looked for already
	}
	for _, m := range sympyS.FindAllStringIndex(text, -1) {
		before, after := strings.TrimRight(text[:m[0]], " "), strings.TrimLeft(text[m[1]:], " ")
		if !strings.HasSuffix(before, "/") && !strings.HasPrefix(after, "/") {
			return false
		}
	}
	return anotherName.MatchString(text) && !strings.Contains(text, "^")
}

// primes consumes the primes of a name, and adds them to its index.
func (s *scanner) primes(t *token) {
	for {
		c := s.byteAt(s.pos)
		if mayBePrime := c == '\'' || c == "′"[0] || c == '^' && s.latex; !mayBePrime {
			return
		}
		m := s.match(prime)
		if m == nil {
			return
		}
		count := max(1, strings.Count(m[1], `\`), 2*strings.Count(m[0], "″"), 3*strings.Count(m[0], "‴"))
		t.index += strings.Repeat("'", count)
		if m[2] != "" { // as in x^{\prime 2}
			t.power = m[2]
			return
		}
	}
}

// subscripts consumes the indices and primes that follow a name, in either order.
func (s *scanner) subscripts(t *token) {
	var early token
	s.primes(&early)
	s.indices(t)
	t.index += early.index
	t.power = cmp.Or(t.power, early.power)
	s.primes(t)
}

// earlyPower consumes an exponent that comes before a subscript, as in x^2_1 and x²₁.
func (s *scanner) earlyPower(t *token) {
	switch c, start := s.byteAt(s.pos), s.pos; {
	case c == '^' && s.latex:
		if m := s.match(earlyPower); m != nil {
			t.power = m[1] + m[2]
			s.pos-- // the underscore belongs to the subscript
		}
	case c >= utf8.RuneSelf:
		t.power = s.script(superscripts)
		if next, _ := utf8.DecodeRuneInString(s.rest()); !strings.ContainsRune(subscripts, next) {
			t.power = ""
			s.pos = start
		}
	}
}

// longestName bounds a variable's name, in bytes. Splitting a word into names takes the square of its length.
const longestName = 100

// indices consumes all the subscripts of a name.
func (s *scanner) indices(t *token) {
	s.earlyPower(t)
	for index := s.subscript(); index != ""; index = s.subscript() {
		if t.index != "" {
			index = t.index + "_" + index
		}
		t.index = index
		if len(index) > 2*longestName { // the parser tests the whole name; this only ends the loop
			s.fail(t.at, "this name is too long")
		}
	}
}

// subscript consumes one subscript and returns it, or "" if there is none.
func (s *scanner) subscript() string {
	c, start := s.byteAt(s.pos), s.pos
	if c >= utf8.RuneSelf {
		return s.script(subscripts)
	}
	if !oneOf(c, "_([") {
		return ""
	}
	if after := s.byteAt(s.pos + 1); c == '_' && isDigit(after) {
		s.pos++
		digits := s.digits()
		if s.latex && len(digits) > 1 {
			s.fail(start, "in TeX only one digit follows _, so this could be x_{1}*2 or x_{12}; add braces")
		}
		return digits
	} else if c == '_' && (after == ',' || after == ']') { // Mathematica's f[x_, y_]
		s.pos++
		return ""
	}
	if m := s.match(numericIndex); m != nil {
		if list := m[1] + m[2] + m[3] + m[4]; integerList.MatchString(list) {
			for extra := strings.Count(m[0], "}") - strings.Count(m[0], "{"); extra > 0; extra-- {
				s.pos-- // those braces close a group around the name
			}
			return separators.ReplaceAllString(strings.TrimSpace(list), "_")
		}
		s.pos = start
	}
	if c != '_' {
		return ""
	}
	if m := s.match(letterIndex); m != nil {
		return m[1] + m[2] + m[3]
	}
	s.pos++
	index := s.word
	if s.latex {
		index = s.letter
	}
	if text := index(); text != "" {
		return text
	}
	s.fail(start, "a subscript must be digits or a name")
	return ""
}

// join returns the variable that a word with an index stands for.
func join(word, index string) string {
	if index == "" || index[0] == '\'' {
		return word + index
	}
	if isDigit(index[0]) && !indexed(word) { // x_1 is x1, but x1_2 must not become x12
		return word + index
	}
	return word + "_" + index
}

var underscoreIndex = regexp.MustCompile(`^([\pL\d]*\pL)(?:_(\d+(?:_\d+)*)|_?[\[({](\d+(?:, ?\d+)*)[\])}])$`)

// Canonical returns the name that the reader gives a variable: x1 for x_1 or x[1],
// and x1_2 for x[1,2].
func Canonical(name string) string {
	if stem := strings.TrimRight(name, "'′’"); stem != name {
		return Canonical(stem) + strings.Repeat("'", utf8.RuneCountInString(name[len(stem):]))
	}
	if m := underscoreIndex.FindStringSubmatch(name); m != nil {
		name = m[1] + m[2] + strings.NewReplacer(", ", "_", ",", "_").Replace(m[3])
	}
	if sparse.CheckName(name) == nil {
		return plainName(name)
	}
	return name
}

// Declare returns the canonical forms of names, which must be valid and distinct.
func Declare(names []string) ([]string, error) {
	out, seen := make([]string, len(names)), map[string]bool{}
	for i, name := range names {
		out[i] = Canonical(name)
		if err := sparse.CheckName(out[i]); err != nil {
			return nil, err
		}
		if len(out[i]) > longestName {
			return nil, fmt.Errorf("the variable %s has more than %d bytes", quote(name), longestName)
		}
		if seen[out[i]] {
			return nil, fmt.Errorf("the variable %s is declared twice", out[i])
		}
		seen[out[i]] = true
	}
	return out, nil
}
