package sparse

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CompareNames is the natural order: runs of digits compare as numbers.
func CompareNames(a, b string) int {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	split := func(s string) (word, number, rest string) {
		tail := strings.TrimLeftFunc(s, func(r rune) bool { return !isDigit(r) })
		rest = strings.TrimLeftFunc(tail, isDigit)
		return s[:len(s)-len(tail)], tail[:len(tail)-len(rest)], rest
	}
	for x, y := a, b; x != "" || y != ""; {
		v, m, restX := split(x)
		w, n, restY := split(y)
		m, n = strings.TrimLeft(m, "0"), strings.TrimLeft(n, "0")
		if c := cmp.Or(cmp.Compare(v, w), len(m)-len(n), cmp.Compare(m, n)); c != 0 {
			return c
		}
		x, y = restX, restY
	}
	return cmp.Compare(a, b)
}

// Union returns the variables for an operation on polynomials in a and in b:
// one of the lists if it contains the other, or else all names in natural order.
func Union(a, b []string) []string {
	if slices.Equal(a, b) {
		return a
	}
	all := slices.Concat(a, b)
	slices.SortFunc(all, CompareNames)
	switch all = slices.Compact(all); len(all) {
	case len(a):
		return a
	case len(b):
		return b
	}
	return all
}

// CheckName returns an error unless name is a letter followed by letters,
// ASCII digits and single inner underscores, and then by any primes.
func CheckName(name string) error {
	stem := strings.TrimRight(name, "'")
	if name == "" || NameAt(name) != name || strings.HasSuffix(stem, "_") || strings.Contains(name, "__") {
		return fmt.Errorf("%.40q is not a variable name: a name is a letter followed by letters, digits and underscores", name)
	}
	return nil
}

// NameAt returns the longest start of text that is made like a name.
func NameAt(text string) string {
	end := len(text)
	for i, r := range text {
		if !IsLetter(r) && (i == 0 || r != '_' && (r < '0' || r > '9')) {
			end = i
			break
		}
	}
	for end > 0 && end < len(text) && text[end] == '\'' {
		end++
	}
	return text[:end]
}

// IsLetter reports whether r may start a name. Raised letters, such as ⁿ, may not.
func IsLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
	}
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) && r != 'ª' && r != 'º'
}

// FreshName returns a name not in names: the next index if they are numbered.
func FreshName(names []string) string {
	stem := "h"
	if len(names) > 0 {
		last := names[len(names)-1]
		if s := strings.TrimRight(last, "0123456789"); s != last && !strings.HasSuffix(s, "_") {
			stem = s
		} else if !slices.Contains(names, stem) {
			return stem
		}
	}
	for i := len(names) + 1; ; i++ {
		if name := stem + strconv.Itoa(i); !slices.Contains(names, name) {
			return name
		}
	}
}
