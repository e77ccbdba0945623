package small

import (
	"fmt"
	"strings"

	"github.com/orthocert/orthocert/internal/testkit/sample"
)

const maxDegree = 8

// A shape is a polynomial with a twin, which is its image under some rotation. As a rule the two are one.
type shape struct{ name, text, twin string }

func plain(name, text string) shape { return shape{name, text, text} }

// shape returns one from a random family.
func (m *maker) shape() shape {
	families := []func() shape{m.denseForm, m.dense, m.even, m.quadric, m.ofQuadric, m.product}
	if len(m.names) > 1 {
		families = append(families, m.axial, m.axial, m.axial, m.twisted, m.transposed, m.revolution, m.nearlySymmetric)
	}
	if len(m.names) > 2 {
		families = append(families, m.polyhedral, m.polyhedral, m.skewTetrahedral)
	}
	return families[m.IntN(len(families))]()
}

// withParameter returns a·s plus a polynomial that keeps its symmetry, or part of it.
func (m *maker) withParameter(s shape) shape {
	other := m.squaredRadius()
	if len(m.names) == 3 && m.oneIn(2) && s.twin == s.text { // the twin may have another z
		other = "z^2"
	}
	other = m.combination(other)
	join := func(text string) string { return "a*(" + text + ") + " + other }
	return shape{s.name, join(s.text), join(s.twin)}
}

func (m *maker) squaredRadius() string { return "(" + strings.Join(m.names, "^2 + ") + "^2)" }

func (m *maker) denseForm() shape {
	d := 3 + m.IntN(maxDegree-2)
	return plain(fmt.Sprint("dense form of degree ", d), m.combination(m.monomials(d)...))
}

func (m *maker) dense() shape {
	d := 3 + m.IntN(maxDegree-2)
	degrees := []int{0, 1, 2, 3, 4, 5, 6, 7, 8}[:d+1]
	return plain(fmt.Sprint("dense of degree ", d), m.combination(m.monomials(degrees...)...))
}

// even has only even powers of some variables, and so mirrors.
func (m *maker) even() shape {
	half := 2 + m.IntN(maxDegree/2-1)
	var squares []string
	for _, name := range m.names[:1+m.IntN(len(m.names))] {
		squares = append(squares, name, "("+name+"^2)")
	}
	text := strings.NewReplacer(squares...).Replace(m.combination(m.monomials(half, half-1)...))
	return plain(fmt.Sprint("even of degree ", 2*half), text)
}

func (m *maker) quadric() shape {
	degrees := []int{2, 0, 1}[:1+m.IntN(3)]
	return plain(fmt.Sprint("quadric of degrees ", degrees), m.combination(m.monomials(degrees...)...))
}

// ofQuadric is a polynomial in a quadratic form, whose mirrors are across its irrational axes.
func (m *maker) ofQuadric() shape {
	power := 2 + m.IntN(maxDegree/2-1)
	q := m.forPower(power).combination(m.monomials(2)...)
	text := fmt.Sprintf("%s^%d + %s", q, power, m.combination(m.squaredRadius()+"*"+q))
	return plain(fmt.Sprint("quadric to the power ", power), text)
}

// matrix returns random entries, by rows, of which a product of some has about the digits that were asked for.
func (m *maker) matrix(factors int) [][]string {
	short := m.forPower(factors)
	rows := make([][]string, len(m.names))
	for i := range rows {
		for range m.names {
			rows[i] = append(rows[i], short.number())
		}
	}
	return rows
}

// times returns a matrix, or its transpose, times a vector.
func times(matrix [][]string, isTransposed bool, vector []string) (image []string) {
	for i := range vector {
		terms := make([]string, len(vector))
		for j, x := range vector {
			entry := matrix[i][j]
			if isTransposed {
				entry = matrix[j][i]
			}
			terms[j] = entry + "*" + x
		}
		image = append(image, "("+strings.Join(terms, " + ")+")")
	}
	return image
}

// transposed is a power of |Mx|², and its twin that of |Mᵀx|². R is the polar factor of M, whose field is large.
func (m *maker) transposed() shape {
	power := 1 + m.IntN(2)
	matrix := m.matrix(2 * power)
	text := func(isTransposed bool) string {
		return fmt.Sprintf("(%s^2)^%d", strings.Join(times(matrix, isTransposed, m.names), "^2 + "), power)
	}
	return shape{fmt.Sprint("transposed, to the power ", power), text(false), text(true)}
}

// skewTetrahedral is det(x, Sx, S²x) for a symmetric S. That is a multiple of xyz along S's irrational axes.
func (m *maker) skewTetrahedral() shape {
	s := m.matrix(3)
	s[1][0], s[2][0], s[2][1] = s[0][1], s[0][2], s[1][2]
	x := m.names
	y := times(s, false, x)
	z := times(s, false, y)
	terms := make([]string, 3)
	for i := range terms {
		j, k := (i+1)%3, (i+2)%3
		terms[i] = fmt.Sprintf("%s*(%s*%s - %s*%s)", x[i], y[j], z[k], y[k], z[j])
	}
	return plain("Td with irrational axes", "("+strings.Join(terms, " + ")+")")
}

// product is of linear forms, which may repeat. Its Maxwell's axes are theirs.
func (m *maker) product() shape {
	d := 2 + m.IntN(maxDegree-1)
	short := m.forPower(d)
	factors := []string{short.combination(m.names...)}
	for len(factors) < d {
		next := factors[len(factors)-1]
		if !m.oneIn(3) {
			next = short.combination(m.names...)
		}
		factors = append(factors, next)
	}
	return plain(fmt.Sprintf("product of %d linear forms", d), strings.Join(factors, "*"))
}

// An axialFamily lists polynomials in A + iB = (x + iy)^k, whose combinations have a group with an axis of order k.
type axialFamily struct {
	name  string
	extra int // the degree, less k
	basis []string
}

var (
	ofThePlane = []axialFamily{
		{"C#", 2, []string{"A", "(x^2 + y^2)*B"}},
		{"D#", 0, []string{"A"}},
		{"D#", 0, []string{"A", "B"}},
		{"D#", 0, []string{"A", "B", "x^2 + y^2"}},
	}
	ofSpace = []axialFamily{
		{"C#", 1, []string{"A", "z*B", "z"}},
		{"C#v", 0, []string{"A", "z"}},
		{"C#v", 0, []string{"A", "B", "z^3"}},
		{"C#h", 2, []string{"A", "z^2*B"}},
		{"S(2·#)", 3, []string{"z*A", "z^3*B", "z^2"}},
		{"D#", 1, []string{"A", "z*B", "z^2"}},
		{"D#h", 0, []string{"A", "z^2"}},
		{"D#h", 0, []string{"A", "B", "z^4"}},
		{"D#d", 1, []string{"z*A", "z^2"}},
		{"D#d", 1, []string{"z*A", "z*B"}},
	}
)

func (m *maker) axial() shape {
	families := ofSpace
	if len(m.names) == 2 {
		families = ofThePlane
	}
	family := families[m.IntN(len(families))]
	k := 2 + m.IntN(maxDegree-family.extra-1)
	re, im := sample.Harmonics(k)
	fill := strings.NewReplacer("#", fmt.Sprint(k), "A", re, "B", im)
	return plain(fill.Replace(family.name), fill.Replace(m.combination(family.basis...)))
}

// twisted has a twin that is turned by a k-th of a rational angle, so that R has a degree of about k.
func (m *maker) twisted() shape {
	k := 2 + m.IntN(maxDegree-1)
	re, im := sample.Harmonics(k)
	text := m.combination("A", "B", m.squaredRadius())
	asItIs := strings.NewReplacer("A", re, "B", im)
	turned := strings.NewReplacer("A", "(3*"+re+" + 4*"+im+")/5", "B", "(3*"+im+" - 4*"+re+")/5")
	return shape{fmt.Sprint("twisted of order ", k), asItIs.Replace(text), turned.Replace(text)}
}

func (m *maker) revolution() shape {
	var basis []string
	for range 1 + m.IntN(4) {
		radial := 1 + m.IntN(maxDegree/2)
		term := fmt.Sprintf("(x^2 + y^2)^%d", radial)
		if len(m.names) == 3 {
			term += fmt.Sprintf("*z^%d", m.IntN(maxDegree-2*radial+1))
		}
		basis = append(basis, term)
	}
	return plain("revolution", m.combination(basis...))
}

func (m *maker) polyhedral() shape {
	const alternating = "(x^2 - y^2)*(y^2 - z^2)*(z^2 - x^2)"
	type family struct {
		name  string
		basis []string
	}
	families := []family{
		{"T", []string{"x*y*z", alternating}},
		{"Td", []string{"x*y*z", "x^4 + y^4 + z^4"}},
		{"Th", []string{alternating, "x^8 + y^8 + z^8"}},
		{"Oh", []string{"x^4 + y^4 + z^4", "x^2*y^2*z^2"}},
		{"Oh", []string{"x^8 + y^8 + z^8", m.squaredRadius()}},
	}
	for _, root := range m.roots {
		if root == 5 {
			sixAxes := strings.ReplaceAll("(T*x^2 - y^2)*(T*y^2 - z^2)*(T*z^2 - x^2)", "T", "(3 + sqrt(5))/2")
			families = []family{{"Ih", []string{sixAxes, m.squaredRadius() + "^2"}}}
		}
	}
	chosen := families[m.IntN(len(families))]
	return plain(chosen.name, m.combination(chosen.basis...))
}

// nearlySymmetric is a symmetric shape with a term that may be too small for float64 to see.
func (m *maker) nearlySymmetric() shape {
	families := []func() shape{m.axial, m.revolution}
	if len(m.names) == 3 {
		families = append(families, m.polyhedral)
	}
	s := families[m.IntN(len(families))]()
	return plain("nearly "+s.name, s.text+" + "+m.disturbance())
}
