package small

import (
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

// A maker writes random numbers and motions for one question, as text.
type maker struct {
	sample.Source
	names  []string
	roots  []int // whose square roots generate the field
	digits int   // of a number in a coefficient
}

func newMaker(seed uint64) *maker {
	m := &maker{Source: sample.New(seed)}
	m.names = []string{"x", "y", "z"}[:m.among(1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3)]
	radicands := []int{2, 3, 5, 7, 11, 15} // no two give the same field
	for _, i := range m.Perm(len(radicands))[:m.IntN(3)] {
		m.roots = append(m.roots, radicands[i])
	}
	m.digits = m.among(1, 2, 6, 15)
	return m
}

// forPower returns a maker of numbers such that a product of some has about m's digits.
func (m *maker) forPower(factors int) *maker {
	short := *m
	short.digits = max(1, m.digits/factors)
	return &short
}

func (m *maker) oneIn(count int) bool { return m.IntN(count) == 0 }

func (m *maker) among(choices ...int) int { return choices[m.IntN(len(choices))] }

// decimal returns a number with all the digits, which is not zero. The point is after the first or the last.
func (m *maker) decimal() string {
	digits := fmt.Sprint(1 + m.IntN(9))
	for len(digits) < m.digits {
		digits += fmt.Sprint(m.IntN(10))
	}
	if m.digits > 1 && m.oneIn(2) {
		digits = digits[:1] + "." + digits[1:]
	}
	if m.oneIn(2) {
		return "(-" + digits + ")"
	}
	return digits
}

// number returns a coefficient, which is not zero. Each root is in half of them.
func (m *maker) number() string {
	terms := []string{m.decimal()}
	for _, root := range m.roots {
		if m.oneIn(2) {
			terms = append(terms, fmt.Sprintf("%s*sqrt(%d)", m.decimal(), root))
		}
	}
	if len(terms) > 1 && m.oneIn(2) {
		terms = terms[1:]
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// short returns a small number that is positive. A third of them have a root, if the field has one.
func (m *maker) short() string {
	if len(m.roots) > 0 && m.oneIn(3) {
		return fmt.Sprintf("(%d + sqrt(%d))", m.IntN(2), m.among(m.roots...))
	}
	return fmt.Sprint(1 + m.IntN(4))
}

// combination returns a sum of some polynomials with random coefficients.
func (m *maker) combination(basis ...string) string {
	terms := make([]string, len(basis))
	for i, p := range basis {
		terms[i] = m.number() + "*(" + p + ")"
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// monomials returns all those of some degrees.
func (m *maker) monomials(degrees ...int) (all []string) {
	for _, d := range degrees {
		for _, exponents := range sample.Monomials(len(m.names), d) {
			factors := make([]string, len(exponents))
			for i, e := range exponents {
				factors[i] = fmt.Sprintf("%s^%d", m.names[i], e)
			}
			all = append(all, strings.Join(factors, "*"))
		}
	}
	return all
}

// disturbance returns one term, of the size of the others or of their last digit.
func (m *maker) disturbance() string {
	monomials := m.monomials(1 + m.IntN(maxDegree))
	return fmt.Sprintf("%s/10^%d", monomials[m.IntN(len(monomials))], m.among(0, m.digits))
}

// rotation returns the images of the variables under a random one over the field, from a quaternion.
func (m *maker) rotation() []string {
	var rows []string
	switch len(m.names) {
	case 1:
		return []string{"x"}
	case 2:
		rows = []string{"((A^2 - B^2)*x - 2*A*B*y)/(A^2 + B^2)", "(2*A*B*x + (A^2 - B^2)*y)/(A^2 + B^2)"}
	default:
		rows = []string{
			"((A^2 + B^2 - C^2 - D^2)*x + 2*(B*C - A*D)*y + 2*(B*D + A*C)*z)/(A^2 + B^2 + C^2 + D^2)",
			"(2*(B*C + A*D)*x + (A^2 - B^2 + C^2 - D^2)*y + 2*(C*D - A*B)*z)/(A^2 + B^2 + C^2 + D^2)",
			"(2*(B*D - A*C)*x + 2*(C*D + A*B)*y + (A^2 - B^2 - C^2 + D^2)*z)/(A^2 + B^2 + C^2 + D^2)",
		}
	}
	quaternion := strings.NewReplacer("A", m.short(), "B", m.short(), "C", m.short(), "D", m.short())
	for i, row := range rows {
		rows[i] = quaternion.Replace(row)
	}
	return rows
}

// moved returns c·f(s·R·x + b), with those of b, s and c that are free.
func (m *maker) moved(f string, free certify.Freedom, isMirrored bool) string {
	images := m.rotation()
	if isMirrored {
		images[0] = "-(" + images[0] + ")"
	}
	scale := "1"
	if free&certify.Scale != 0 {
		scale = m.short() + "/2"
	}
	var substitution []string
	for i, image := range images {
		shift := "0"
		if free&certify.Translation != 0 {
			shift = m.short() + "/3"
		}
		substitution = append(substitution, m.names[i], fmt.Sprintf("(%s*(%s) + %s)", scale, image, shift))
	}
	f = strings.NewReplacer(substitution...).Replace(f)
	if free&certify.Factor != 0 {
		return m.combination(f)
	}
	return f
}
