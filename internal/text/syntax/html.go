package syntax

import (
	"html"
	"regexp"
	"strings"
)

var (
	tag = regexp.MustCompile(`^</?[A-Za-z][\w:-]*(?:\s[^<>]*)?/?>`)
	// markup matches a raised or lowered text, a tag that only sets a style, and an entity.
	markup = regexp.MustCompile(`(?i)<sup(?:\s[^<>]*)?>(.*?)</sup>(?:<sub>(.*?)</sub>)?|<sub(?:\s[^<>]*)?>(.*?)</sub>` +
		`|` + styleTags + `|&(?:[a-z][a-z\d]+|#\d+|#x[\da-f]+);`)
	styleTag     = regexp.MustCompile(`(?i)` + styleTags)
	htmlExponent = regexp.MustCompile(`^[-−]?\d+(/\d+)?$`)
	htmlIndex    = regexp.MustCompile(`^(\d+(, ?\d+)*|\pL[\pL\d]*)$`)
)

const styleTags = `</?(?:i|em|var|b|strong|span|p|div|code|nobr|small|font)(?:\s[^<>]*)?>`

// readHTML rewrites <sup>, <sub> and entities, drops tags of style, and reports whether it found any.
func (s *source) readHTML() bool {
	mayHaveEntity := strings.Contains(s.original, "&") && !strings.Contains(s.original, `\`) // in LaTeX, & aligns
	if !strings.Contains(s.original, "</") && !mayHaveEntity {
		return false
	}
	matches := markup.FindAllStringSubmatchIndex(s.original, -1)
	r, from := rewriter{source: s}, 0
	for _, m := range matches {
		r.keep(from, m[0])
		r.put(s.plainHTML(m), m[0])
		from = m[1]
	}
	if matches == nil {
		return false
	}
	r.keep(from, len(s.original))
	r.finish()
	return true
}

// plainHTML returns what one match of markup stands for.
func (s *source) plainHTML(m []int) string {
	const raised, loweredAfterRaised, lowered = 1, 2, 3 // the groups of the pattern
	has := func(i int) bool { return m[2*i] >= 0 }
	group := func(i int) string {
		return strings.TrimSpace(html.UnescapeString(styleTag.ReplaceAllString(s.original[m[2*i]:m[2*i+1]], "")))
	}
	whole, plain := s.original[m[0]:m[1]], ""
	for _, i := range []int{loweredAfterRaised, lowered} {
		if !has(i) {
			continue
		}
		index := group(i)
		switch {
		case !htmlIndex.MatchString(index):
			s.fail(m[0], "a subscript must be digits or a name")
		case isDigit(index[0]):
			plain = "_(" + index + ")"
		default:
			plain = "_" + index + "\u200b" // a zero-width space ends the name
		}
	}
	switch {
	case has(raised) && (group(raised) == "′" || group(raised) == "'"):
		return plain + "'"
	case has(raised) && !htmlExponent.MatchString(group(raised)):
		s.fail(m[0], "the raised text "+quote(group(raised))+" is no exponent; if it is a note, remove it")
	case has(raised):
		return plain + "^(" + group(raised) + ")"
	case whole[0] == '&':
		return html.UnescapeString(whole)
	case strings.EqualFold(whole, "</p>") || strings.EqualFold(whole, "</div>"):
		return "\n"
	}
	return plain
}
