package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
)

// skip passes space, comments and prompts, and notes them in t.
func (s *scanner) skip(t *token) {
	const widestGap = 2 // spaces between two factors
	spaces := 0
	for s.pos < len(s.text) {
		if (s.pos == 0 || s.text[s.pos-1] == '\n') && s.skipPrompt() {
			t.prompted = true
			continue
		}
		switch c := s.text[s.pos]; {
		case c == ' ':
			s.pos++
			spaces++
			t.blank = true
			t.wide = t.wide || spaces > widestGap && !s.latex
		case isDigit(c) || 'a' <= c && c <= 'z' || c == '*' || c == '+' || c == '^':
			return // the commonest starts of a token, which need none of the tests below
		case c == '\t' && !s.latex, c == '&' && s.latex:
			s.pos++
			t.blank, t.wide = true, true
		case c == '~' && s.latex:
			s.pos++
			t.blank = true
		case c == '\n':
			s.pos++
			t.newlines++
			t.blank = true
			if s.byteAt(s.pos) == 'o' && resultType.MatchString(s.near()) {
				s.pos += len(s.line())
			}
		case c == '\\' && s.skipMarkup(t), s.skipComment(), c == escape && s.match(colour) != nil:
			// Each of these has consumed what it found.
		default:
			r, size := utf8.DecodeRuneInString(s.rest())
			if !isInvisible(r) {
				return
			}
			s.pos += size
			t.blank = t.blank || unicode.IsSpace(r)
			t.wide = t.wide || r == emSpace
		}
	}
}

const (
	invisible = "\u200b\u200c\u200d\u2060\u2061\ufeff\u200e\x1a"
	emSpace   = '\u2003'
	escape    = 0x1b // starts a terminal's code for a colour
)

var prompt = regexp.MustCompile(`^[ \t]*(?:` +
	`\(%[io]\d+\)(?:/R/)?` + // Maxima
	`|%\d+ *=|\? |(?:\(\d\d:\d\d\) )?gp ?>` + // PARI/GP
	`|(In|Out) ?\[(\d+)\](?://\w+)? *(?::=|=|:)` + // Mathematica and IPython
	`|(?:==> *)?_\[\d+\]=|==>` + // Singular and its manual
	`|i\d+ : ` + // Macaulay2
	`|>>>|>>|>|--> |sage:|(?:julia|oscar|magma|maple|octave(?::\d+)?|gap)>` +
	`)`)

// skipPrompt passes the label that a system prints at the start of a line, and reports whether it did.
func (s *scanner) skipPrompt() bool {
	m := prompt.FindStringSubmatch(s.near())
	if m == nil {
		return false
	}
	if asVariable := m[1] + m[2]; s.declared[asVariable] { // In[1] is In1, if the user says so
		return false
	}
	// Further down, "> 0" continues an inequality, unless the text is a dialogue.
	if sign := strings.TrimSpace(m[0]); sign == ">" && !strings.HasPrefix(strings.TrimSpace(s.text), ">") {
		return false
	}
	s.pos += len(m[0])
	return true
}

// wordsAfter reports whether prose follows a mark of the given length. A declared
// name is no prose, and nor is the name of a Greek letter.
func (s *scanner) wordsAfter(mark int) bool {
	text := s.near()[mark:]
	first := sparse.NameAt(strings.TrimLeft(text, " "))
	return wordsFollow.MatchString(text) && !s.declared[first] && !greek[first]
}

// anyLetter also matches the stray letter of another encoding, which [Decode] has replaced.
const anyLetter = `[\pL\x{fffd}]`

var (
	wordsFollow = regexp.MustCompile(strings.ReplaceAll(
		`^ +(L+ +L{2,}|L{3,}( +(L|\d)|[,.:]? *(\n|$)))`, "L", anyLetter))
	percentName = regexp.MustCompile(`^%(\d|(pi|phi|e|i|gamma)\b)`)
)

// banner matches the rows of dashes and the comments with which a file for Macaulay2 may start.
var banner = regexp.MustCompile(`^(?:\s*--(?:-*| .*)\n)+`)

// atBanner reports whether the scanner is at a row of dashes among those. With no term before it, it is no sign.
func (s *scanner) atBanner() bool {
	const longestBanner = 4096
	return s.pos < longestBanner && hasOnly(s.line(), "-") &&
		s.pos < len(banner.FindString(s.text[:min(len(s.text), longestBanner)]))
}

// skipComment passes a comment, and reports whether there is one.
func (s *scanner) skipComment() bool {
	rest := s.rest()
	block := func(shut string) bool {
		opener := len(shut) // both marks are equally long
		n := strings.Index(rest[opener:], shut)
		if n < 0 {
			s.fail(s.pos, "this comment is not closed")
		}
		s.pos += opener + n + len(shut)
		return true
	}
	isComment := false
	switch rest[0] {
	case '#':
		isComment = true
		if isSlot := isDigit(s.byteAt(s.pos+1)) || s.byteAt(s.pos+1) == '^'; isSlot && !s.atLineStart() {
			s.warn(hiddenSlot, s.pos, "the rest of this line is skipped as a comment; "+
				"if # is Mathematica's argument, give it a name")
		}
	case '(':
		return s.byteAt(s.pos+1) == '*' && block("*)")
	case '/':
		if s.byteAt(s.pos+1) == '*' {
			return block("*/")
		}
		// Nemo writes 1//3. Singular's and Magma's comments start a line or follow a statement.
		if s.byteAt(s.pos+1) == '/' {
			opensLine := s.atLineStart() && !isDigit(s.byteAt(s.pos+2))
			followsStatement := strings.HasSuffix(strings.TrimRight(s.text[:s.pos], " \t"), ";")
			isComment = opensLine || followsStatement || s.wordsAfter(2)
		}
	case '%':
		// Not %pi, %1 or the remainder x % 2.
		isComment = !percentName.MatchString(s.near()) && (s.latex || s.atLineStart() || s.wordsAfter(1))
	case '-':
		dashes := len(s.near()) - len(strings.TrimLeft(s.near(), "-"))
		isComment = dashes > 1 && (s.wordsAfter(dashes) || s.atBanner())
	case '.':
		endsInDots := strings.HasPrefix(rest, "...") && strings.TrimSpace(s.line()) == "..."
		if endsInDots && len(s.line()) < len(strings.TrimSpace(rest)) {
			s.pos += len(s.line()) + 1 // MATLAB continues the line
			return true
		}
	}
	if isComment {
		s.pos += len(s.line())
	}
	return isComment
}
