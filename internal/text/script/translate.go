package script

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A translator rewrites polynomials, as they are printed, so that both PARI/GP and SymPy read
// them. Only names of its own choosing, integers and operators reach a script.
type translator struct {
	names     map[string]string // in the script, by the user's
	renamed   []string
	constants []*constant // each after those within it
}

// A constant is an irrational number in f or g, with the facts by which a script knows it.
type constant struct {
	Name, Text, Value string

	// A radical is the positive number whose Order-th power is Power.
	Power, Order string

	// Any other is the real root at a Position, counted from 1, and is alone in the Interval. Its
	// polynomial is Polynomial or, for cos(p·π/q), Chebyshev's T_q minus Level = (-1)^p.
	Position              int64
	Interval              []string
	Polynomial, Chebyshev string
	Level                 int64
}

var (
	// Neither system reserves a name of this shape, and the scripts use none but those of ownNames.
	safeName = regexp.MustCompile(`^[a-zABDF-HJ-MPT-WYZ]([0-9][0-9_]*)?$`)
	ownNames = []string{"f", "g", "m", "t", "s", "b", "c"}

	token = regexp.MustCompile(`[-+*/^(),]|[^-+*/^(),\s]+`)
)

// declare returns the script's names for the user's. No system reserves a name that ends in "_".
func (t *translator) declare(names []string) (own []string) {
	if t.names == nil {
		t.names = map[string]string{}
	}
	for _, name := range names {
		chosen := name
		if !safeName.MatchString(name) || slices.Contains(ownNames, name) || strings.HasSuffix(name, "_") {
			chosen = ascii(name) + "_"
			for slices.Contains(slices.Collect(maps.Values(t.names)), chosen) {
				chosen += "_"
			}
			t.renamed = append(t.renamed, name+" is "+chosen)
		}
		t.names[name], own = chosen, append(own, chosen)
	}
	return own
}

// ascii spells a name in letters, digits and underscores, with a letter first.
func ascii(name string) string {
	var out strings.Builder
	for i, r := range name {
		switch {
		case r == '\'':
			out.WriteString("p")
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || i > 0 && (unicode.IsDigit(r) || r == '_')):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "u%04x", r)
		}
	}
	return out.String()
}

// lines translates a polynomial, and cuts it between terms. Both systems refuse one very long sum.
func (t *translator) lines(text string) []string {
	const width = 80
	lines, depth := []string{""}, 0
	for _, piece := range t.translate(token.FindAllString(text, -1)) {
		line := &lines[len(lines)-1]
		depth += strings.Count(piece, "(") - strings.Count(piece, ")")
		switch startsTerm := depth == 0 && *line != "" && (piece == "+" || piece == "-"); {
		case startsTerm && len(*line) > width:
			lines = append(lines, strings.TrimPrefix(piece, "+"))
		case startsTerm:
			*line += " " + piece + " "
		default:
			*line += piece
		}
	}
	return lines
}

// translate replaces names, and each irrational constant by a name.
func (t *translator) translate(tokens []string) (out []string) {
	for len(tokens) > 0 {
		end := atomEnd(tokens)
		atom, rest := tokens[:end], tokens[end:]
		isRadical := len(rest) > 1 && rest[0] == "^" && rest[1] == "(" // as in 2^(2/3)
		switch {
		case isRadical:
			exponent := rest[1 : 1+atomEnd(rest[1:])]
			end += 1 + len(exponent)
			power := strings.Join(t.translate(atom), "")
			if exponent[1] != "1" {
				power = "(" + power + ")^" + exponent[1]
			}
			out = append(out, t.define(tokens[:end], constant{Power: power, Order: exponent[len(exponent)-2]}))
		case end == 1:
			out = append(out, cmp.Or(t.names[atom[0]], atom[0]))
		case atom[0] == "(":
			out = append(append(append(out, "("), t.translate(atom[1:end-1])...), ")")
		default:
			out = append(out, t.define(atom, t.call(atom[0], atom[2:end-1])))
		}
		tokens = tokens[end:]
	}
	return out
}

// atomEnd counts the tokens of the call or the bracket that comes first, or else returns 1.
func atomEnd(tokens []string) int {
	isCall := len(tokens) > 1 && tokens[1] == "(" && slices.Contains([]string{"sqrt", "cos", "sin", "root"}, tokens[0])
	if !isCall && tokens[0] != "(" {
		return 1
	}
	depth := 0
	for i, piece := range tokens {
		if depth += strings.Count(piece, "(") - strings.Count(piece, ")"); depth == 0 && piece == ")" {
			return i + 1
		}
	}
	return len(tokens)
}

// call describes sqrt(a), root(a polynomial in x, k), cos(p*pi/q) or sin(p*pi/q).
func (t *translator) call(function string, argument []string) constant {
	integer := func(text string) int64 {
		k, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return 1 // the p that is not written
		}
		return k
	}
	last := len(argument) - 1
	switch function {
	case "sqrt":
		return constant{Power: strings.Join(t.translate(argument), ""), Order: "2"}
	case "root":
		return constant{Polynomial: strings.ReplaceAll(strings.Join(argument[:last-1], ""), "x", "t"), Position: integer(argument[last])}
	}
	p, q := integer(argument[0]), integer(argument[last])
	if function == "sin" {
		p, q = q-2*p, 2*q
	}
	// Bring the angle into [0, π]. The roots of T_q - (-1)^p are the cos(k·π/q) for k in
	// [0, q] of p's parity, and they fall as k rises.
	p = (p%(2*q) + 2*q) % (2 * q)
	p = min(p, 2*q-p)
	return constant{Chebyshev: strconv.FormatInt(q, 10), Level: 1 - 2*(p%2), Position: (q-p)/2 + 1}
}

// define returns the name of a constant. It has more than one letter and no final "_", so it is no variable's.
func (t *translator) define(tokens []string, k constant) string {
	k.Text = strings.Join(tokens, "")
	if i := slices.IndexFunc(t.constants, func(known *constant) bool { return known.Text == k.Text }); i >= 0 {
		return t.constants[i].Name
	}
	k.Name = fmt.Sprintf("const%d", len(t.constants)+1)
	t.constants = append(t.constants, &k)
	return k.Name
}
