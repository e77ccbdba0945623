package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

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
			p.fail(t.at, fmt.Sprintf("%s could be one variable or a product with %s; write * between factors",
				quote(t.key()), piece))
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
	if len(key) > longestName {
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
				p.addVariable(piece)
			}
			powers = append(powers, sparse.Power{Var: p.index[piece], Exp: 1})
		}
	}
	if !t.whole {
		p.resolved[key] = powers
	}
	return powers
}

// addVariable appends a valid name to the variables.
func (p *parser) addVariable(name string) {
	task.Require(limit.Check("variables", float64(len(p.Names)+1), p.Limits.Variables))
	p.index[name] = len(p.Names)
	p.Names = append(p.Names, name)
}

// splitDeclared writes a word as a product of declared variables, in the only way.
func (p *parser) splitDeclared(t token, word string) []sparse.Power {
	if i, known := p.index[word]; known {
		return []sparse.Power{{Var: i, Exp: 1}}
	}
	var found [][]sparse.Power
	if !t.whole {
		found = p.factorings(word)
	}
	show := func(powers []sparse.Power) string {
		var names []string
		for _, power := range powers {
			names = append(names, p.Names[power.Var])
		}
		return strings.Join(names, "*")
	}
	switch len(found) {
	case 0:
		p.fail(t.at, fmt.Sprintf("%s is not among the declared variables %s",
			quote(word), quote(strings.Join(p.Names, ", "))))
	case 2:
		p.fail(t.at, fmt.Sprintf("%s could be %s or %s; write * between factors",
			quote(word), show(found[0]), show(found[1])))
	}
	return found[0]
}

// factorings returns the ways to write a word as a product of declared variables, but no more than two.
func (p *parser) factorings(word string) [][]sparse.Power {
	const enough = 2
	// Digits are exponents only if no variable could have them in its name.
	isShortForm := p.short && all(p.Names, func(name string) bool { return len(name) == 1 })
	ofSuffix := make([][][]sparse.Power, len(word)+1) // the factorings of word[i:]
	ofSuffix[len(word)] = [][]sparse.Power{nil}
	for i := len(word) - 1; i >= 0; i-- {
		for j := i + 1; j <= len(word); j++ {
			v, known := p.index[word[i:j]]
			if !known {
				continue
			}
			first, rest := sparse.Power{Var: v, Exp: 1}, j
			for isShortForm && rest < len(word) && isDigit(word[rest]) {
				rest++
			}
			if rest > j {
				first.Exp, _ = strconv.Atoi(word[j:rest]) // one too large is the greatest int, which the limit refuses
			}
			for _, tail := range ofSuffix[rest] {
				if len(ofSuffix[i]) < enough {
					ofSuffix[i] = append(ofSuffix[i], append([]sparse.Power{first}, tail...))
				}
			}
		}
	}
	return ofSuffix[0]
}

// splitUndeclared decides from the style of the text whether a word is one
// variable or several, and refuses it if the style does not tell.
func (p *parser) splitUndeclared(t token, key string) []string {
	if p.cyrillic && p.latin {
		p.fail(t.at, "the text mixes Latin letters with Cyrillic ones that look the same; "+
			"retype them, or declare the variables")
	}
	stem := t.stem()
	if t.whole || greek[stem] {
		return []string{key}
	}
	pieces := piecePattern.FindAllString(t.text, -1)
	if p.couldBeShortForm(stem, pieces) {
		p.fail(t.at, fmt.Sprintf("%s could be one variable or, as Singular prints it, %s; %s",
			quote(key), asPowers(pieces), settle))
	}
	if len(pieces) == 1 {
		return []string{key}
	}
	pieces[len(pieces)-1] = join(pieces[len(pieces)-1], t.index)

	// The spelling of the word and the style of the text must agree.
	eachOccursAlone := all(pieces, func(piece string) bool { return p.letters[piece] > 0 })
	omitsSigns := p.glued || p.latex                                        // as in 3x + xy
	separatesFactors := !omitsSigns && (p.star || p.apart || t.index != "") // as in 3*px*py and 3 px py
	if p.likelyProduct(t.text, pieces) {
		if omitsSigns || eachOccursAlone && !p.star {
			return pieces
		}
	} else if separatesFactors || !p.latex && isWordLike(stem) {
		return []string{key}
	}
	p.fail(t.at, fmt.Sprintf("%s could be one variable or the product %s; %s",
		quote(key), strings.Join(pieces, "*"), settle))
	return nil
}

// couldBeShortForm reports whether the digits in a word could be exponents, as in Singular's x2y.
// Singular puts no spaces around a sign, so x2 + x3 is a sum of two variables.
func (p *parser) couldBeShortForm(stem string, pieces []string) bool {
	if !p.short || !slices.ContainsFunc(pieces, indexed) {
		return false
	}
	return len(pieces) > 1 || !p.spaced || p.hasOtherStem(stem)
}

// asPowers writes the pieces x2 and y as x^2*y.
func asPowers(pieces []string) string {
	powers := slices.Clone(pieces)
	for i, piece := range pieces {
		if letter := stemOf(piece); letter != piece {
			powers[i] = letter + "^" + piece[len(letter):]
		}
	}
	return strings.Join(powers, "*")
}

func all(pieces []string, holds func(string) bool) bool {
	return !slices.ContainsFunc(pieces, func(piece string) bool { return !holds(piece) })
}

// isLetterOf reports whether a word is one of some letters.
func isLetterOf(word, letters string) bool { return len(word) == 1 && oneOf(word[0], letters) }

// hasOnly reports whether a word is made of some letters alone.
func hasOnly(word, letters string) bool { return strings.Trim(word, letters) == "" }

// indexed reports whether a name ends in a digit.
func indexed(piece string) bool { return isDigit(piece[len(piece)-1]) }

// hasOtherStem reports whether the text has a word that is not stem and an index.
func (p *parser) hasOtherStem(stem string) bool {
	for word := range p.letters {
		if !indexed(word) || stemOf(word) != stem {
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
		isComponent := word[0] == 'w' && len(word) <= 2 // wx may be the x component of w
		if hasOnly(word, run) && !isComponent {
			return true
		}
	}
	isLikelyVariable := func(piece string) bool {
		letter, _ := utf8.DecodeRuneInString(piece)
		return p.letters[piece] > 0 || oneOf(piece[0], "xyz") || unicode.Is(unicode.Greek, letter)
	}
	return all(pieces, indexed) || all(pieces, isLikelyVariable)
}

// isWordLike reports whether letters read as a word, such as "mass", and not as a product, such as "abcd" or "axye".
func isWordLike(stem string) bool {
	coordinates := strings.Count(stem, "x") + strings.Count(stem, "y") + strings.Count(stem, "z")
	const shortestWord = 4
	if len(stem) < shortestWord || coordinates > 1 {
		return false
	}
	hasInnerVowel, isAlphabetical := strings.ContainsAny(stem[1:], "aeiou"), slices.IsSorted([]byte(stem))
	return hasInnerVowel && !isAlphabetical
}

// isVariable reports whether a word is surely used as a variable in this text.
func (p *parser) isVariable(word string) bool {
	if p.declared != nil {
		return p.declared[word]
	}
	isRepeatedWithIndex := indexed(word) && p.letters[word] > 1
	isMonomial := len(word) <= len("xxyz") && hasOnly(word, "xyz")
	return p.notCalled[word] || isLetterOf(word, "xyzw") || isRepeatedWithIndex || isMonomial
}
