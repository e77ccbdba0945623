package syntax

import "strings"

type kind uint8

const (
	end kind = iota
	number
	name
	plus
	minus
	times
	divide
	caret
	superscript // text is an exponent in ASCII
	vulgar      // text is a fraction in ASCII
	open        // text is the bracket
	shut
	comma
	equals // text is = or ==
	assign
	arrow
	terminator
	mathOpen
	frac
	over
	radical // text is the order
	literal // a quoted string
	lambda  // the head of a function handle or a lambda, with its parameters
)

// A token is a number, a name or a sign, with what stands before it. Layout often tells two readings apart.
type token struct {
	kind      kind
	text      string
	index     string    // of a name: its subscripts, joined by underscores, and then its primes
	power     string    // of a name: an exponent written before the subscript
	whole     bool      // of a name: the markup says it is one name
	arguments *[]string // of a name that is a whole numbered root
	at, to    int       // its offsets in the scanned text
	spaced    bool      // whether space comes before it
	newlines  int       // line ends before it
	broken    bool      // whether a LaTeX line break comes before it
	blank     bool      // whether white space comes before it, and not only markup
	wide      bool      // whether that is a tab, a column or more than factors have between them
	prompted  bool      // whether a prompt comes before it
	prose     bool      // of a name: the markup sets it as text
}

// key returns the variable that a name token spells.
func (t token) key() string { return join(t.text, t.index) }

func (t token) primed() bool { return strings.HasSuffix(t.index, "'") }

func (t token) isSign() bool { return t.kind == plus || t.kind == minus }

func (t token) isExponent() bool { return t.kind == caret || t.kind == superscript }

func (t token) isOperator() bool { return t.kind == times || t.kind == divide || t.isExponent() }

// stem returns a name without the digits that end it and without its subscripts: x for x12 and for x_12.
func (t token) stem() string { return stemOf(t.text) }

func stemOf(word string) string { return strings.TrimRight(word, "0123456789") }

// letterIndex returns the subscript of a name if it starts with a letter, as in Q_i, and else "".
func (t token) letterIndex() string {
	index := strings.TrimRight(t.index, "'")
	if index == "" || isDigit(index[0]) {
		return ""
	}
	return index
}

// endsOperand reports whether a term can end with t.
func (t token) endsOperand() bool {
	return t.kind == number || t.kind == name || t.kind == shut || t.kind == superscript || t.kind == vulgar
}
