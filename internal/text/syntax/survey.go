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
	star      bool            // some product has a sign
	glued     bool            // a number, power or bracket touches the name after it
	apart     bool            // two names have only space between them
	spaced    bool            // a plus or minus has space on both sides
	short     bool            // it could be Singular's short form, in which x2 is x^2
	cyrillic  bool            // it has names in that alphabet, whose letters look Latin
	latin     bool            // it has names in that alphabet
	letters   map[string]int  // how often each word occurs whole, with its index
	notCalled map[string]bool // words that occur without a bracket after them
}

var (
	piecePattern = regexp.MustCompile(`\pL\d*`)
	smallIndex   = regexp.MustCompile(`\pL(0|1(\D|$))`)
)

func takeSurvey(ctx context.Context, s scanner) survey {
	v := survey{short: !s.latex, letters: map[string]int{}, notCalled: map[string]bool{}}
	var last token
	for count, t := 0, s.next(); last.kind != end || count == 0; count, last, t = count+1, t, s.next() {
		if count%4096 == 0 {
			task.Check(ctx)
		}
		if last.kind == name && last.index == "" && (t.kind != open || t.spaced) && !v.notCalled[last.text] {
			v.notCalled[last.text] = true
		}
		switch t.kind {
		case times:
			v.star, v.short = true, v.short && last.kind == shut // Singular prints (1.5e+00)*x2
		case caret, superscript:
			v.short = false
		case plus, minus:
			v.spaced = v.spaced || t.spaced && t.newlines == 0 && s.byteAt(t.to) == ' '
		case name:
			touches := last.kind == number || last.kind == superscript || last.kind == vulgar || last.kind == shut || last.kind == name
			v.glued = v.glued || touches && !t.spaced
			v.apart = v.apart || last.kind == name && t.spaced
			v.short = v.short && t.index == ""
			key := join(t.text, t.index)
			if v.letters[key]++; v.letters[key] == 1 {
				v.note(s, t)
			}
		}
	}
	return v
}

func (v *survey) note(s scanner, t token) {
	r, _ := utf8.DecodeRuneInString(t.text)
	v.cyrillic = v.cyrillic || strings.ContainsRune("аеорсухАВЕКМНОРСТХ", r)
	v.latin = v.latin || r < utf8.RuneSelf
	if smallIndex.MatchString(t.text) && !strings.HasPrefix(strings.TrimLeft(s.near(), " "), "=") {
		v.short = false // no exponent is printed as 0 or 1
	}
	if len(v.letters) > 1<<22 {
		s.fail(t.at, "the text has too many different names")
	}
}
