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

func takeSurvey(ctx context.Context, s scanner) survey {
	v := survey{
		short: !s.latex, letters: map[string]int{}, stems: map[string]int{},
		notCalled: map[string]bool{}, operand: map[string]bool{}, standalone: map[string]bool{},
	}
	// Uses are counted through one lookup a name, which matters in a text of megabytes.
	uses := map[string]*use{}
	var last, beforeLast token
	var lastUse *use
	depth := 0
	for count := 0; last.kind != end || count == 0; count++ {
		if count%4096 == 0 {
			task.Check(ctx)
		}
		t := s.next()
		if last.kind == name {
			lastUse.notCalled = lastUse.notCalled || t.kind != open || t.blank
			lastUse.operand = lastUse.operand || t.isOperator() || last.power != ""
		}
		if depth == 0 && t.kind != end && startsStatement(last, t) && len(v.statements) < maxStatements {
			v.statements = append(v.statements, t.at)
		}
		switch t.kind {
		case times:
			v.star, v.short = true, v.short && last.kind == shut // Singular prints (1.5e+00)*x2
		case caret, superscript:
			v.short, v.caret = false, v.caret || t.text == "^"
		case plus, minus:
			v.spaced = v.spaced || t.spaced && t.newlines == 0 && s.byteAt(t.to) == ' '
		case open:
			depth++
		case shut:
			depth--
		case number:
			v.bracketsNumbers = v.bracketsNumbers || last.kind == open && beforeLast.isSign() && count > 3 && s.byteAt(t.to) == ')'
			if v.points < 2 && strings.Contains(t.text, ".") && strings.TrimSpace(s.near()) != "" { // not a full stop
				v.points++
			}
		case name:
			touches := last.kind == number || last.kind == superscript || last.kind == vulgar || last.kind == shut || last.kind == name
			v.glued = v.glued || touches && !t.spaced
			v.apart = v.apart || last.kind == name && t.spaced
			v.short = v.short && t.index == ""
			key := t.key()
			letter, _ := utf8.DecodeRuneInString(s.text[t.at:])
			if lastUse = uses[key]; lastUse == nil {
				lastUse = &use{letter: letter}
				uses[key] = lastUse
				v.note(s, t, len(uses))
			}
			if letter != lastUse.letter && max(letter, lastUse.letter) >= utf8.RuneSelf && !t.whole {
				s.checkAlphabet(t, lastUse.letter, letter)
			}
			lastUse.count++
			lastUse.operand = lastUse.operand || last.kind == times || last.kind == divide
			lastUse.standalone = lastUse.standalone || last.kind != number || t.spaced
		}
		beforeLast, last = last, t
	}
	for key, u := range uses {
		v.letters[key], v.notCalled[key], v.operand[key], v.standalone[key] = u.count, u.notCalled, u.operand, u.standalone
	}
	return v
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
func startsStatement(last, t token) bool {
	if last.kind == terminator {
		return t.kind != terminator && (last.text == ";" || t.newlines > 0 && last.text != "" && last.text != ".")
	}
	complete := last.kind == number || last.kind == name || last.kind == shut || last.kind == superscript || last.kind == vulgar
	return complete && t.newlines > 0 && (t.kind == name || t.kind == number || t.kind == open || t.kind == lambda || t.prompted)
}

// note takes in the first occurrence of a word, which is the count-th.
func (v *survey) note(s scanner, t token, count int) {
	if stem := strings.TrimRight(t.text, "0123456789"); stem != t.key() {
		v.stems[stem]++
	}
	r, _ := utf8.DecodeRuneInString(t.text)
	v.cyrillic = v.cyrillic || strings.ContainsRune("аеорсухАВЕКМНОРСТХ", r)
	v.latin = v.latin || r < utf8.RuneSelf
	if smallIndex.MatchString(t.text) && !strings.HasPrefix(strings.TrimLeft(s.near(), " "), "=") {
		v.short = false // no exponent is printed as 0 or 1
	}
	if count > 1<<22 {
		s.fail(t.at, "the text has too many different names")
	}
}
