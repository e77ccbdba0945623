package syntax

import (
	"context"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/orthocert/orthocert/internal/run/task"
)

// A survey is what a whole text shows about how its writer spells things.
type survey struct {
	star            bool // some product has a sign
	caret           bool // some power is written with ^, which Python does not do
	glued           bool // a number, power or bracket touches the name after it
	apart           bool // two names have only space between them
	spaced          bool // a plus or minus has space on both sides
	short           bool // it could be Singular's short form, in which x2 is x^2
	cyrillic        bool // it has names in that alphabet, whose letters look Latin
	latin           bool // it has names in that alphabet
	bracketsNumbers bool // a later term starts with a number in brackets
	points          int  // how many numbers have a point

	letters    map[string]int  // how often each word occurs whole, with its index
	stems      map[string]int  // how many different indices each word has
	notCalled  map[string]bool // words that occur without a bracket after them
	operand    map[string]bool // words that occur beside *, / or ^
	standalone map[string]bool // words that occur without touching a number

	statements []int // the offsets at which a further statement could start
}

var (
	piecePattern = regexp.MustCompile(`\pL\d*`)
	smallIndex   = regexp.MustCompile(`\pL(0|1(\D|$))`)
)

// takeSurvey scans the whole text once.
func takeSurvey(ctx context.Context, s scanner) survey {
	v := &surveyor{scanner: s, uses: map[string]*use{}}
	v.survey = survey{
		short: !s.latex, letters: map[string]int{}, stems: map[string]int{},
		notCalled: map[string]bool{}, operand: map[string]bool{}, standalone: map[string]bool{},
	}
	const tokensBetweenChecks = 4096
	for {
		if v.count%tokensBetweenChecks == 0 {
			task.Check(ctx)
		}
		t := v.next()
		v.take(&t)
		if t.kind == end {
			break
		}
		v.beforeLast, v.last = v.last.kind, t
		v.count++
	}
	for key, u := range v.uses {
		v.letters[key] = u.count
		v.notCalled[key], v.operand[key], v.standalone[key] = u.notCalled, u.operand, u.standalone
	}
	return v.survey
}

// A surveyor is a survey in the making.
type surveyor struct {
	survey
	scanner

	// Uses are counted through one lookup a name, which matters in a text of megabytes.
	uses    map[string]*use
	lastUse *use

	last         token
	beforeLast   kind
	count, depth int // of the tokens so far, and of the brackets that are open
}

// take notes what a token shows.
func (v *surveyor) take(t *token) {
	last := &v.last
	if last.kind == name {
		v.lastUse.notCalled = v.lastUse.notCalled || t.kind != open || t.blank
		v.lastUse.operand = v.lastUse.operand || t.isOperator() || last.power != ""
	}
	if v.depth == 0 && t.kind != end && startsStatement(last, t) && len(v.statements) < maxStatements {
		v.statements = append(v.statements, t.at)
	}
	switch t.kind {
	case times:
		v.star = true
		v.short = v.short && last.kind == shut // Singular prints (1.5e+00)*x2
	case caret, superscript:
		v.short = false
		v.caret = v.caret || t.text == "^"
	case plus, minus:
		v.spaced = v.spaced || t.spaced && t.newlines == 0 && v.byteAt(t.to) == ' '
	case open:
		v.depth++
	case shut:
		v.depth--
	case number:
		v.takeNumber(t)
	case name:
		v.takeName(t)
	}
}

func (v *surveyor) takeNumber(t *token) {
	const tokensOfLabel = 3 // as in (1), after which a sign starts the first term and not a later one
	isAloneInBrackets := v.last.kind == open && v.byteAt(t.to) == ')'
	startsLaterTerm := (v.beforeLast == plus || v.beforeLast == minus) && v.count > tokensOfLabel
	v.bracketsNumbers = v.bracketsNumbers || isAloneInBrackets && startsLaterTerm

	// Only none, one and several are told apart. A point at the very end may be a full stop.
	if v.points < 2 && strings.Contains(t.text, ".") && strings.TrimSpace(v.near()) != "" {
		v.points++
	}
}

func (v *surveyor) takeName(t *token) {
	last := &v.last
	v.glued = v.glued || last.endsOperand() && !t.spaced
	v.apart = v.apart || last.kind == name && t.spaced
	v.short = v.short && t.index == ""

	key := t.key()
	letter, _ := utf8.DecodeRuneInString(v.text[t.at:])
	u := v.uses[key]
	if u == nil {
		u = &use{letter: letter}
		v.uses[key] = u
		v.takeNewName(t)
	}
	if letter != u.letter && max(letter, u.letter) >= utf8.RuneSelf && !t.whole {
		v.checkAlphabet(*t, u.letter, letter)
	}
	u.count++
	u.operand = u.operand || last.kind == times || last.kind == divide
	u.standalone = u.standalone || last.kind != number || t.spaced
	v.lastUse = u
}

// takeNewName notes the first occurrence of a word.
func (v *surveyor) takeNewName(t *token) {
	if stem := t.stem(); stem != t.key() {
		v.stems[stem]++
	}
	r, _ := utf8.DecodeRuneInString(t.text)
	v.cyrillic = v.cyrillic || strings.ContainsRune("аеорсухАВЕКМНОРСТХ", r)
	v.latin = v.latin || r < utf8.RuneSelf
	isLabel := strings.HasPrefix(strings.TrimLeft(v.near(), " "), "=")
	if smallIndex.MatchString(t.text) && !isLabel {
		v.short = false // no exponent is printed as 0 or 1
	}
	const mostNames = 1 << 22 // far past any limit on variables; it bounds the memory of the survey
	if len(v.uses) > mostNames {
		v.fail(t.at, "the text has too many different names")
	}
}

// A use is how one word occurs in a text.
type use struct {
	letter                         rune // with which its first occurrence is written
	count                          int
	notCalled, operand, standalone bool
}

// maxStatements bounds the definitions that may come before a polynomial.
const maxStatements = 10_000

// startsStatement reports whether t follows a semicolon, or starts a line after a
// line that needs no more.
func startsStatement(last, t *token) bool {
	if last.kind == terminator {
		// A full stop, and LaTeX's \end with its empty text, end only the whole text.
		endsLine := t.newlines > 0 && last.text != "" && last.text != "."
		return t.kind != terminator && (last.text == ";" || endsLine)
	}
	canStart := t.kind == name || t.kind == number || t.kind == open || t.kind == lambda || t.prompted
	return last.endsOperand() && t.newlines > 0 && canStart
}
