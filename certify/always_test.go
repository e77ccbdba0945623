package certify_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

// In two and three variables no verdict depends on the effort.
func TestPointGroupsAreAlwaysDecided(t *testing.T) {
	noEffort := certify.WithEffort(1)
	for i, group := range pointGroups(6) {
		t.Run(group.Name, func(t *testing.T) {
			t.Parallel()
			s, f := sample.New(uint64(i)), group.Poly()
			mirrored := cases.Must(poly.Parse(strings.ReplaceAll(f.String(), "y", "(-y)"), poly.WithAlgebraic(), poly.WithVariables(f.Variables()...)))
			g := s.Rotated(mirrored)
			decided(t, certify.Equivalent, f, g, noEffort)
			decided(t, map[bool]certify.Verdict{true: certify.Inequivalent, false: certify.Equivalent}[group.Chiral], f, g, noEffort, certify.RotationsOnly())

			// These two directions are equally long, and no symmetry takes one to the other.
			faint := map[int][2]string{2: {"x + 8*y", "4*x + 7*y"}, 3: {"x + 4*y + 8*z", "4*x + 4*y + 7*z"}}[len(f.Variables())]
			broken := func(i int) *poly.Poly { return cases.Must(f.Add(read("(" + faint[i] + ")^3/10^100"))) }
			options := [][]certify.Option{{noEffort}, {noEffort, certify.RotationsOnly()}}[i%2]
			decided(t, certify.Equivalent, broken(0), s.Rotated(broken(0)), options...)
			decided(t, certify.Inequivalent, broken(1), s.Rotated(broken(0)), options...)
		})
	}
}

func TestSparsePairs(t *testing.T) {
	t.Parallel()
	s := sample.New(1)
	for _, f := range []*poly.Poly{s.Sparse(300), sample.Graph(300, func(i, j int) bool { return i-j == 1 || i-j == 299 }), read("x1^20*x2^10 + x3^29*x4 + x5*x6*x7*x8*x9*x10")} {
		if c := decided(t, certify.Equivalent, f, s.Relabelled(f)); c.FieldDegree() != 1 {
			t.Error(c.Reason())
		}
	}
	// These have the same norms and the same number of terms.
	f := s.Sparse(300)
	c := decided(t, certify.Inequivalent, cases.Must(f.Add(read("x1^5 + x2^5"))), s.Relabelled(cases.Must(f.Add(read("x1^5 + x3^5")))))
	if c.Kind() != "gram" {
		t.Error(c)
	}
	decided(t, certify.Equivalent, f, cases.Must(s.Relabelled(f).Scale(big.NewRat(-3, 7))), certify.UpTo(certify.Factor))
	// A true turn needs the dense routes.
	turned := cases.Must(f.Add(read("((3*x301 + 4*x302)/5)^4")))
	_, err := certify.Exact(t.Context(), cases.Must(f.Add(read("x301^4"))), turned)
	cases.Refused(t, err, "terms limit")
}

func TestQuadricsOfLowRank(t *testing.T) {
	t.Parallel()
	s, n := sample.New(1), 60
	linear := func() string { return "(" + s.Dense(n, 1).String() + ")" }
	sphere := strings.Join(sample.Names(n), "^2 + ") + "^2"
	for _, text := range []string{linear(), sphere + " + " + linear(), linear() + "^2", linear() + "*" + linear() + " + " + linear()} {
		f := read(text)
		g, _ := s.Turn(f, 1)
		c := decided(t, certify.Equivalent, f, g, certify.RotationsOnly())
		if findings := cases.Must(c.Explain(t.Context())).Findings; findings[len(findings)-1].Route != "low rank" {
			t.Errorf("the routes are %v", findings)
		}
	}
}

// With z = (x1 + i·x2, x3 + i·x4, x5 + i·x6), a circle of phases keeps f, so every determinant of gradients is zero.
func TestAMirrorImageWithAContinuousSymmetry(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	const f = "x1^3*x5 + 3*x1^2*x2*x6 - 3*x1*x2^2*x5 - x2^3*x6 + (x1^2 - x2^2)*(x3 - x4*x7) + 2*x1*x2*(x4 + x3*x7)" +
		" + x1^2 + x2^2 + 2*(x3^2 + x4^2) + 3*(x5^2 + x6^2) + x7"
	c := decided(t, certify.Inequivalent, read(f), read(strings.ReplaceAll(f, "x7", "(-x7)")), certify.RotationsOnly())
	rejected(t, c, `"SO"`, `"O"`, `"format":2(.*)"up_to":\[\],(.*)"parameters":\[\],`, `"format":1${1}${2}`)
}

// Its symmetries are four independent copies of the rotations of 3-space, which take seven pins.
func TestTheDeterminantOfOrderFour(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	var minor func(columns []int) string
	minor = func(columns []int) string {
		if len(columns) == 0 {
			return "1"
		}
		text := "0"
		for i, column := range columns {
			text += fmt.Sprintf(" + (-1)^%d*x%d*(%s)", i, 4*(4-len(columns))+column, minor(slices.Delete(slices.Clone(columns), i, i+1)))
		}
		return text
	}
	f := read(minor([]int{1, 2, 3, 4}))
	g, _ := sample.New(1).Turn(f, 1)
	decided(t, certify.Equivalent, f, g)
}
