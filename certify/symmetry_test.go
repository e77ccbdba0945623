package certify_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func verifyGroup(t *testing.T, text string) error {
	saved := new(certify.Group)
	return cmp.Or(json.Unmarshal([]byte(text), saved), saved.Verify(t.Context()))
}

// groupOf returns a group, after checking that it survives being saved twice.
func groupOf(t *testing.T, f *poly.Poly, options ...certify.Option) *certify.Group {
	t.Helper()
	g := cases.Must(certify.Symmetry(t.Context(), f, options...))
	saved := cases.Must(certify.ReadGroup(t.Context(), bytes.NewReader(cases.Must(json.Marshal(g)))))
	if err := verifyGroup(t, string(cases.Must(json.Marshal(saved)))); err != nil || saved.Verified() {
		t.Fatalf("the group of %.200v: %v", f, err)
	}
	return g
}

// pointGroups returns those with axes up to an order, which is lower in a short run.
func pointGroups(order int) []sample.PointGroup {
	groups := sample.Polyhedral()
	if testing.Short() {
		groups, order = groups[:8], 3
	}
	for k := 2; k <= order; k++ {
		groups = append(groups, sample.Axial(k)...)
	}
	return groups
}

func TestEveryPointGroupIsNamed(t *testing.T) {
	t.Parallel()
	thirds := cases.Must(rational.ParseMatrix([][]string{{"2/3", "-1/3", "2/3"}, {"2/3", "2/3", "-1/3"}, {"-1/3", "2/3", "2/3"}}))
	for i, want := range pointGroups(12) {
		t.Run(want.Name, func(t *testing.T) {
			t.Parallel()
			f := want.Poly()
			if f.Degree() > 6 && len(f.Variables()) == 3 { // a rotation with short entries keeps these quick
				f = cases.Must(f.Act(t.Context(), thirds))
			} else {
				f = sample.New(uint64(i)).Rotated(f)
			}
			g := groupOf(t, f)
			if !g.Complete() || g.Name() != want.Name || g.Components().Int64() != int64(want.Order) {
				t.Errorf("%s has %v", want.Text, g)
			}
		})
	}
}

func TestOtherGroups(t *testing.T) {
	proper, factor := certify.RotationsOnly(), certify.UpTo(certify.Factor)
	for _, c := range []struct {
		text, want string
		options    []certify.Option
	}{
		{"x^2 + y^2", "O(2) of dimension 1, with 2 components", nil},
		{"(x^2 + y^2 + z^2)^2", "SO(3) of dimension 3, connected", []certify.Option{proper}},
		{"0*x*y*z", "O(3) of dimension 3, with 2 components", []certify.Option{factor}},
		{"x^2 + y^2 + z", "C∞v of dimension 1, with 2 components", nil},
		{"2*z^3 - 3*z*(x^2 + y^2)", "D∞h of dimension 1, with 4 components", []certify.Option{factor}},
		{"(x^2 + y^2)^2 + z^2", "D∞ of dimension 1, with 2 components", []certify.Option{proper}},
		{"(x - 1)*(y + 2)*z", "Td of order 24", []certify.Option{certify.UpTo(certify.Translation)}},
		{"x^2 - y^2", "D4 of order 8", []certify.Option{factor}},
		{"x^4 + y^4 + z^4 + x*y*z/10^100", "T of order 12", []certify.Option{proper}},
		{"x^3 + x", "a group of order 2", []certify.Option{factor}},
		{"a^2 + b^2 + c^2 + 2*d^2 + 2*e^2 + e + 3*f^2", "a group of dimension 3, with 8 components", nil},
		{"a*b + b*c + 2*c*d + d*e + e^2 + 3*a*c", "a group of order 16", []certify.Option{proper}},
		{"a*b + b*c + 2*c*d + d^2 + 3*a*c + a^4", "a group of order 2", nil},
		{"(a^2 + b^2)^2 + (c^2 + d^2)*e", "a group of dimension 2, with 4 components", nil},
		{"a^4 + b^4 + c^4 + d^4 + sqrt(2)*a*b*c*d", "a group of order 192", nil},
		{"(a*d - b*c)^2", "a group of dimension 2, with components that are not counted", nil},
	} {
		f := read(c.text)
		if len(f.Variables()) > 1 {
			f = sample.New(1).Rotated(f)
		}
		g := groupOf(t, f, c.options...)
		if g.String() != c.want || len(cases.Must(g.LieAlgebra(t.Context()))) != g.Dimension() {
			t.Errorf("%s has %v; want %s", c.text, g, c.want)
		}
	}
	cases.Refused(t, cases.Err(certify.Symmetry(t.Context(), read("x"), certify.UpTo(certify.Scale))), "not scale")
	cases.Refused(t, cases.Err(certify.Symmetry(t.Context(), read("1"))), "no variables")
}

// The orders are those that nauty's dreadnaut gives.
func TestGraphs(t *testing.T) {
	t.Parallel()
	petersen := func(i, j int) bool {
		return i/5 != j/5 && i%5 == j%5 || i/5 == j/5 && slices.Contains([]int{1 + i/5, 4 - i/5}, i-j)
	}
	paley := func(i, j int) bool { return slices.Contains([]int{1, 3, 4, 9, 10, 12}, i-j) }
	cube := func(i, j int) bool { return bits.OnesCount(uint(i^j)) == 1 }
	for want, f := range map[int64]*poly.Poly{
		120: sample.Graph(10, petersen), 78: sample.Graph(13, paley), 48: sample.Graph(8, cube),
		192: sample.Graph(16, sample.Shrikhande), 1152: sample.Graph(16, sample.Rook),
	} {
		if g := groupOf(t, sample.New(1).Rotated(f)); !g.Complete() || g.Components().Int64() != want {
			t.Errorf("%v; want the order %d", g, want)
		}
	}
}

func TestOnlyAGroupThatIsNotCompleteHasAReason(t *testing.T) {
	f := read("(3*x^2 + 2*x*y + 2*y*z)^2") // the field of its mirrors has degree 3
	if g := groupOf(t, f); !g.Complete() || g.Reason() != "" {
		t.Errorf("%v has the reason %q", g, g.Reason())
	}
	g := cases.Must(certify.Symmetry(t.Context(), f, certify.WithMaxFieldDegree(2)))
	if g.Complete() || !strings.Contains(g.Reason(), "--max-field-degree") {
		t.Errorf("%v has the reason %q", g, g.Reason())
	}
	if reason := new(certify.Group).Reason(); reason != "" {
		t.Errorf("the zero group has the reason %q", reason)
	}
}

func TestAFalseGroupFailsVerify(t *testing.T) {
	const lastGenerator = `("components":")\d+(.*?)("name":"\w+",)?"generators":\[\[.*?\]\]\],("proof":.*),\{"kind":"matrix"[^{}]*\}(\],"bound")`
	for _, c := range []struct{ text, half string }{{"x^4 + y^4 + z^4", "24"}, {"x^2 + 2*y^2 + 3*z^2", "4"}, {"a^3 + b^3 + c^3 + d^3", "6"}} {
		g := groupOf(t, read(c.text))
		rejected(t, g,
			lastGenerator, "${1}"+c.half+"${2}${4}${5}", // a proper subgroup as complete
			lastGenerator, "${1}"+g.Components().String()+"${2}${4}${5}",
			`"components":"`, `"components":"1`, `"components":"(\d+)","complete":true`, `"components":"${1}0","complete":false`,
			`"dimension":"0"`, `"dimension":"1"`, `"f":"(.)`, `"f":"$1/7 + $1`, `,"bound":\{.*?\}`, "", `"up_to":\[\]`, `"up_to":["factor"]`,
			`"generators":\[\[\["(-?)(\d)`, `"generators":[[["${1}1${2}`)
	}
	rejected(t, groupOf(t, read("x*y*z")), `"Td"`, `"O"`, `"group":"O"`, `"group":"SO"`)
	rejected(t, groupOf(t, read("x^2 + y^2 + (z - 1)^4"), certify.UpTo(certify.Translation)),
		`"centre":\["0`, `"centre":["1`, `("algebra".*"entries":\[\[)"0"`, `${1}"1"`, `"up_to":\["translation"\]`, `"up_to":[]`)
	const noSymmetry = `{"format":2,"f":"x^3 + 2*y","group":"O","variables":["x","y"],"dimension":"0","components":"2","complete":false,` +
		`"proof":{"kind":"group","generators":[{"kind":"matrix","entries":[["0","1"],["1","0"]]}]}}`
	cases.Refused(t, verifyGroup(t, noSymmetry), "generator 1")
	// The covariance of this cubic is a scalar, but its group is no sphere's.
	forged := `{"format":2,"f":"x*y*z","group":"O","variables":["x","y","z"],"dimension":"3","components":"2","complete":true,` +
		`"proof":{"kind":"group","generators":[{"kind":"matrix","entries":[["0","1","0"],["1","0","0"],["0","0","1"]]}],"bound":{"kind":"blocks","precision":"64"}}}`
	cases.Refused(t, verifyGroup(t, forged), "rotations of each eigenspace")
	paraboloid := strings.NewReplacer("x*y*z", "x^2 + y^2 + z^2 + z", `"blocks"`, `"quadric","weight":"0"`).Replace(forged)
	cases.Refused(t, verifyGroup(t, paraboloid), "rotations of each eigenspace")
	cases.Refused(t, verifyGroup(t, strings.Replace(paraboloid, `"matrix","entries":[["0","1","0"],["1","0","0"],["0","0","1"]]`, `"mirrors","values":["0"]`, 1)), "eigenspace")
}

func TestElementsAndEveryMatrixOfAPair(t *testing.T) {
	ctx := t.Context()
	for text, want := range map[string]int{"x^3 - 3*x*y^2 + z": 6, "a^3 + b^3 + c^3 + d^3": 24, "x^2 + 2*y^4": 4} {
		f := read(text)
		g := sample.New(1).Rotated(f)
		seen := map[string]bool{}
		for e, err := range decided(t, certify.Equivalent, f, g).All(ctx) {
			exact := cases.Must(e.Algebraic(ctx))
			if err != nil || !cases.Must(f.ActAlgebraic(ctx, exact)).Equal(g) || math.Abs(exact[0][1].Float64()-e.Float64()[1]) > 1e-13 {
				t.Errorf("%v does not take %s to g: %v", e, text, err)
			}
			seen[e.String()] = true
		}
		if len(seen) != want {
			t.Errorf("%s has %d matrices; want %d", text, len(seen), want)
		}
	}
	// 12! elements could not be stored.
	count := 0
	for range groupOf(t, sample.Graph(12, func(int, int) bool { return false })).Elements(ctx) {
		count++
		if count == 1000 {
			break
		}
	}
	for _, err := range groupOf(t, read("x^2 + y^2")).Elements(ctx) {
		cases.Refused(t, err, "continuous")
		count++
	}
	if count != 1001 {
		t.Errorf("%d were yielded", count)
	}
}
