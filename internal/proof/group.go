package proof

import (
	"fmt"
	"slices"
)

// A Group says which maps may take f to g.
type Group struct {
	Proper bool    // whether R must be a rotation
	UpTo   Freedom // what may vary besides R
}

// A Freedom is a set of the numbers in f(s·R·x + b) = c·g(x) that may vary.
type Freedom uint

// The freedoms. Without them b is 0, s is 1 and c is 1.
const (
	Translation Freedom = 1 << iota // any b
	Scale                           // any s > 0
	Factor                          // any c ≠ 0
	AllFreedoms = Translation | Scale | Factor
)

// freedomNames has the name of each, by its bit.
var freedomNames = []string{"translation", "scale", "factor"}

// Has reports whether f holds any of the given freedoms.
func (f Freedom) Has(other Freedom) bool { return f&other != 0 }

// Names lists the freedoms in f.
func (f Freedom) Names() []string {
	names := []string{}
	for bit, name := range freedomNames {
		if f.Has(1 << bit) {
			names = append(names, name)
		}
	}
	return names
}

// ParseFreedom inverts [Freedom.Names].
func ParseFreedom(names []string) (f Freedom, err error) {
	for _, name := range names {
		bit := slices.Index(freedomNames, name)
		if bit < 0 {
			return 0, fmt.Errorf("the freedom %.30q is not translation, scale or factor", name)
		}
		f |= 1 << bit
	}
	return f, nil
}

// Claim writes the identity that the freedoms ask for.
func (f Freedom) Claim() string {
	left, right := f.sides()
	return left + " = " + right
}

// sides writes the two sides of that identity.
func (f Freedom) sides() (left, right string) {
	argument := "Rx"
	if f.Has(Scale) {
		argument = "sRx"
	}
	if f.Has(Translation) {
		argument += " + b"
	}
	right = "g(x)"
	if f.Has(Factor) {
		right = "c·g(x)"
	}
	return "f(" + argument + ")", right
}
