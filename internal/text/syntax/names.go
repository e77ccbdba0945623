package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/orthocert/orthocert/internal/mpoly/expr"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

const settle = "write * between factors and ^ before exponents, or declare the variables"

// factors returns the product that a name token stands for.
func (p *parser) factors(t token) value {
	if len(p.defined) > 0 && !t.whole && p.glued {
		p.checkNoDefinedPiece(t)
	}
	powers := p.variables(t)
	if t.index != "" {
		p.noteIndex(t)
	}
	if t.primed() && p.declared == nil && p.tok.kind == times {
		p.checkNotTransposed(t)
	}
	return expr.Product(powers)
}

// checkNoDefinedPiece refuses a word such as kx, in a text that defines k and leaves out product signs.
func (p *parser) checkNoDefinedPiece(t token) {
	for _, piece := range piecePattern.FindAllString(t.key(), -1) {
		if p.defined[piece] != nil && !p.declared[t.key()] && !greek[t.key()] {
			p.fail(t.at, fmt.Sprintf("%s could be one variable or a product with %s; write * between factors", quote(t.key()), piece))
		}
	}
}

// checkNotTransposed refuses MATLAB's x'*x and x'*A*x.
func (p *parser) checkNotTransposed(t token) {
	ahead := p.scanner
	for next := ahead.next(); next.kind == name || next.kind == times; next = ahead.next() {
		if next.kind == name && next.key()+"'" == t.key() {
			p.fail(t.at, quote(t.key())+" could be a variable or a transposed vector; declare the variables")
		}
	}
}

// variables returns the product of variables that a name token stands for.
func (p *parser) variables(t token) []sparse.Power {
	key := t.key()
	if powers, known := p.resolved[key]; known && !t.whole {
		return powers
	}
	if len(key) > 100 {
		p.fail(t.at, "this name is too long")
	}
	var powers []sparse.Power
	if p.declared != nil {
		powers = p.splitDeclared(t, key)
	} else {
		for _, piece := range p.splitUndeclared(t, key) {
			if p.defined[piece] != nil {
				p.checkNoDefinedPiece(t)
			}
			if _, known := p.index[piece]; !known {
				if err := sparse.CheckName(piece); err != nil {
					p.fail(t.at, err.Error())
				}
				task.Require(limit.Check("variables", float64(len(p.Names)+1), p.Limits.Variables))
				p.index[piece], p.Names = len(p.Names), append(p.Names, piece)
			}
			powers = append(powers, sparse.Power{Var: p.index[piece], Exp: 1})
		}
	}
	if !t.whole {
		p.resolved[key] = powers
	}
	return powers
}

// splitDeclared writes a word as a product of declared variables, in the only way.
func (p *parser) splitDeclared(t token, word string) []sparse.Power {
	if i, known := p.index[word]; known {
		return []sparse.Power{{Var: i, Exp: 1}}
	}
	short := p.short && !slices.ContainsFunc(p.Names, func(name string) bool { return len(name) > 1 })
	readings := make([][][]sparse.Power, len(word)+1) // up to two for each suffix
	readings[len(word)] = [][]sparse.Power{nil}
	for i := len(word) - 1; i >= 0 && !t.whole; i-- {
		for j := i + 1; j <= len(word); j++ {
			v, known := p.index[word[i:j]]
			if !known {
				continue
			}
			exp, rest := 1, j
			if digits := word[j : len(word)-len(strings.TrimLeft(word[j:], "0123456789"))]; short && digits != "" {
				exp, _ = strconv.Atoi(digits)
				rest += len(digits)
			}
			for _, tail := range readings[rest] {
				if len(readings[i]) < 2 {
					readings[i] = append(readings[i], append([]sparse.Power{{Var: v, Exp: exp}}, tail...))
				}
			}
		}
	}
	show := func(powers []sparse.Power) string {
		var names []string
		for _, power := range powers {
			names = append(names, p.Names[power.Var])
		}
		return strings.Join(names, "*")
	}
	switch found := readings[0]; len(found) {
	case 0:
		p.fail(t.at, fmt.Sprintf("%s is not among the declared variables %s", quote(word), quote(strings.Join(p.Names, ", "))))
	case 2:
		p.fail(t.at, fmt.Sprintf("%s could be %s or %s; write * between factors", quote(word), show(found[0]), show(found[1])))
	}
	return readings[0][0]
}

// splitUndeclared decides from the style of the text whether a word is one
// variable or several, and refuses it if the style does not tell.
func (p *parser) splitUndeclared(t token, key string) []string {
	if p.cyrillic && p.latin {
		p.fail(t.at, "the text mixes Latin letters with Cyrillic ones that look the same; retype them, or declare the variables")
	}
	stem := strings.TrimRight(t.text, "0123456789")
	if t.whole || greek[stem] {
		return []string{key}
	}
	pieces := piecePattern.FindAllString(t.text, -1)
	if p.short && slices.ContainsFunc(pieces, indexed) && (len(pieces) > 1 || !p.spaced || p.hasOtherStem(stem)) {
		var powers []string
		for _, piece := range pieces {
			letter := strings.TrimRight(piece, "0123456789")
			powers = append(powers, strings.TrimSuffix(letter+"^"+piece[len(letter):], "^"))
		}
		p.fail(t.at, fmt.Sprintf("%s could be one variable or, as Singular prints it, %s; %s", quote(key), strings.Join(powers, "*"), settle))
	}
	if len(pieces) == 1 {
		return []string{key}
	}
	pieces[len(pieces)-1] = join(pieces[len(pieces)-1], t.index)
	alone := !slices.ContainsFunc(pieces, func(piece string) bool { return p.letters[piece] == 0 })
	likely, typed := p.likelyProduct(t.text, pieces), p.glued || p.latex
	switch {
	case likely && (typed || alone && !p.star):
		return pieces
	case !likely && (!typed && (p.star || p.apart || t.index != "") || !p.latex && isWordLike(stem)):
		return []string{key}
	}
	p.fail(t.at, fmt.Sprintf("%s could be one variable or the product %s; %s", quote(key), strings.Join(pieces, "*"), settle))
	return nil
}

func indexed(piece string) bool { return isDigit(piece[len(piece)-1]) }

// hasOtherStem reports whether the text has a word that is not stem and an index.
func (p *parser) hasOtherStem(stem string) bool {
	for word := range p.letters {
		if !indexed(word) || strings.TrimRight(word, "0123456789") != stem {
			return true
		}
	}
	return false
}

// likelyProduct reports whether the pieces of a word are all likely variables.
func (p *parser) likelyProduct(word string, pieces []string) bool {
	if len(slices.Compact(slices.Sorted(slices.Values(pieces)))) < len(pieces) {
		return false // a square would be written as a power
	}
	for _, run := range []string{"xyzw", "abcd", "uvw", "XYZW"} {
		if strings.Trim(word, run) == "" && (word[0] != 'w' || len(word) > 2) {
			return true
		}
	}
	if !slices.ContainsFunc(pieces, func(piece string) bool { return !indexed(piece) }) {
		return true
	}
	return !slices.ContainsFunc(pieces, func(piece string) bool {
		return p.letters[piece] == 0 && !strings.Contains("xyz", piece[:1]) && !unicode.Is(unicode.Greek, []rune(piece)[0])
	})
}

func isWordLike(stem string) bool {
	coordinates := strings.Count(stem, "x") + strings.Count(stem, "y") + strings.Count(stem, "z")
	return len(stem) >= 4 && coordinates < 2 && strings.ContainsAny(stem[1:], "aeiou") && !slices.IsSorted([]byte(stem))
}

// isVariable reports whether a word is surely used as a variable in this text.
func (p *parser) isVariable(word string) bool {
	if p.declared != nil {
		return p.declared[word]
	}
	return p.notCalled[word] || len(word) == 1 && strings.Contains("xyzw", word) ||
		indexed(word) && p.letters[word] > 1 || len(word) <= 4 && strings.Trim(word, "xyz") == ""
}
