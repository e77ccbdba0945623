package sample

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/poly"
)

// A PointGroup is a polynomial whose symmetry group is known.
type PointGroup struct {
	Name, Text string
	Order      int
	Chiral     bool
}

// Poly returns the polynomial, in x and y and, unless the group is of the plane, z.
func (g PointGroup) Poly() *poly.Poly {
	names := []string{"x", "y", "z"}
	if !strings.Contains(g.Text, "z") {
		names = names[:2]
	}
	return Must(poly.Parse(g.Text, poly.WithAlgebraic(), poly.WithVariables(names...)))
}

// Harmonics returns the real and the imaginary part of (x + iy)^k, in parentheses.
func Harmonics(k int) (re, im string) {
	parts := [2]string{"(0", "(0"}
	for j := range k + 1 {
		parts[j%2] += fmt.Sprintf(" %c %v*x^%d*y^%d", "++--"[j%4], new(big.Int).Binomial(int64(k), int64(j)), k-j, j)
	}
	return parts[0] + ")", parts[1] + ")"
}

// Axial returns the seven families of space, and the two of the plane, with an axis of order k ≥ 2.
func Axial(k int) []PointGroup {
	re, im := Harmonics(k)
	groups := []PointGroup{
		{"C#", "A + z*B + z", k, true}, {"C#v", "A + z", 2 * k, false}, {"C#h", "A + z^2*B", 2 * k, false},
		{"S" + strconv.Itoa(2*k), "z*A + z^3*B + z^2", 2 * k, false},
		{"D#", "A + z*B + 3*z^2", 2 * k, true}, {"D#h", "A + 3*z^2", 4 * k, false}, {"D#d", "z*A + z^2", 4 * k, false},
		{"C#", "A + (x^2 + y^2)*B", k, true}, {"D#", "A", 2 * k, false},
	}
	fill := strings.NewReplacer("#", strconv.Itoa(k), "A", re, "B", im)
	for i, g := range groups {
		groups[i].Name, groups[i].Text = fill.Replace(g.Name), fill.Replace(g.Text)
	}
	return groups
}

// Polyhedral returns the seven groups of the regular solids, and the three with no axis.
func Polyhedral() []PointGroup {
	const (
		alternating = "(x^2 - y^2)*(y^2 - z^2)*(z^2 - x^2)"
		sixAxes     = "(T^2*x^2 - y^2)*(T^2*y^2 - z^2)*(T^2*z^2 - x^2)"
	)
	mirrors := "x*y*z" // the fifteen of the icosahedron
	for _, v := range []string{"xyz", "yzx", "zxy"} {
		for _, signs := range []string{"++", "+-", "-+", "--"} {
			mirrors += fmt.Sprintf("*(%c %c T*%c %c T^2*%c)", v[0], signs[0], v[1], signs[1], v[2])
		}
	}
	golden := strings.NewReplacer("T", "((1 + sqrt(5))/2)").Replace
	return []PointGroup{
		{"C1", "x + y^2 + y^3 + z^3", 1, true}, {"Cs", "x + y^3 + z^2", 2, false}, {"Ci", "x^2 + 2*y^2 + 3*z^2 + x^3*y + y^3*z", 2, false},
		{"T", "x*y*z + " + alternating, 12, true}, {"Td", "x*y*z", 24, false}, {"Th", alternating, 24, false},
		{"O", "x*y*z*" + alternating, 24, true}, {"Oh", "x^4 + y^4 + z^4", 48, false},
		{"I", golden(sixAxes + " + " + mirrors), 60, true}, {"Ih", golden(sixAxes), 120, false},
	}
}

// Rotated returns f after a random rational rotation.
func (s Source) Rotated(f *poly.Poly) *poly.Poly {
	r := s.Orthogonal(len(f.Variables()), 1)
	for r.Trace().IsInt() { // such a one may be a mere relabelling, or square to the identity
		r = s.Orthogonal(len(f.Variables()), 2)
	}
	return Must(f.Act(context.Background(), Must(r.Mul(r))))
}

// Graph returns Σ xᵢ³ + Σ xᵢxⱼ over the edges, whose symmetries are the graph's automorphisms.
func Graph(n int, adjacent func(i, j int) bool) *poly.Poly {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, " + x%d^3", i+1)
		for j := range i {
			if adjacent(i, j) {
				fmt.Fprintf(&text, " + x%d*x%d", i+1, j+1)
			}
		}
	}
	return Must(poly.Parse(text.String()))
}

// QuarticGraph returns Σ xᵢ²xⱼ² over the edges, whose symmetries also include every change of signs.
func QuarticGraph(n int, adjacent func(i, j int) bool) *poly.Poly {
	text := "0"
	for i := range n {
		for j := range i {
			if adjacent(i, j) {
				text += fmt.Sprintf(" + x%d^2*x%d^2", i+1, j+1)
			}
		}
	}
	return Must(poly.Parse(text, poly.WithVariables(Names(n)...)))
}

// Rook and Shrikhande are the two strongly regular graphs with 16 vertices of degree 6.
func Rook(i, j int) bool { return i/4 == j/4 || i%4 == j%4 }

// Shrikhande is the other one: see [Rook].
func Shrikhande(i, j int) bool {
	a, b := (i/4-j/4)&3, (i-j)&3
	return a%2 == 1 && (b == 0 || b == a) || a == 0 && b%2 == 1
}

// Relabelled returns f with its variables permuted and negated at random.
func (s Source) Relabelled(f *poly.Poly) *poly.Poly {
	names := f.Variables()
	to, text := s.Perm(len(names)), f.String()
	images := map[string]string{}
	for i, name := range names {
		images[name] = "(" + []string{"", "-"}[s.IntN(2)] + names[to[i]] + ")"
	}
	text = regexp.MustCompile(`x\d+`).ReplaceAllStringFunc(text, func(name string) string { return images[name] })
	return Must(poly.Parse(text, poly.WithVariables(names...)))
}

// Sparse returns a polynomial in x1, ..., xn with 3n terms of degree 4, whose coefficients are 1 or -1.
func (s Source) Sparse(n int) *poly.Poly {
	var text strings.Builder
	for i := range 3 * n {
		fmt.Fprintf(&text, " %c x%d*x%d*x%d^2", "+-"[s.IntN(2)], i%n+1, s.IntN(n)+1, s.IntN(n)+1)
	}
	return Must(poly.Parse(text.String()))
}
