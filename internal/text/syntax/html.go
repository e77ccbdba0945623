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
	if !strings.Contains(s.original, "</") && (!strings.Contains(s.original, "&") || strings.Contains(s.original, `\`)) {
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
	group := func(i int) string {
		return strings.TrimSpace(html.UnescapeString(styleTag.ReplaceAllString(s.original[m[2*i]:m[2*i+1]], "")))
	}
	whole, plain := s.original[m[0]:m[1]], ""
	for i := 2; i <= 3; i++ {
		if m[2*i] < 0 {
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
	case m[2] >= 0 && (group(1) == "′" || group(1) == "'"):
		return plain + "'"
	case m[2] >= 0 && !htmlExponent.MatchString(group(1)):
		s.fail(m[0], "the raised text "+quote(group(1))+" is no exponent; if it is a note, remove it")
	case m[2] >= 0:
		return plain + "^(" + group(1) + ")"
	case whole[0] == '&':
		return html.UnescapeString(whole)
	case strings.EqualFold(whole, "</p>") || strings.EqualFold(whole, "</div>"):
		return "\n"
	}
	return plain
}
