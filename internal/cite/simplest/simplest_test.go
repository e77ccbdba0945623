package simplest

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/cite/exact"
	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

var opNames = []string{"f", "radius", "laplacian", "contract", "inner", "trace", "moment", "krylov", "pfaffian", "det"}

func describe(f *formula.Formula) string {
	if f.Op == formula.OpPart {
		return fmt.Sprint("f", f.Degree)
	}
	var operands []string
	for _, operand := range f.Of {
		operands = append(operands, describe(operand))
	}
	return strings.TrimSuffix(fmt.Sprint(opNames[f.Op], f.Count), "0") + "(" + strings.Join(operands, ",") + ")"
}

func found(ctx context.Context, p *proof.Pair, work float64) (text string, spent float64) {
	budget := &effort.Budget{Total: work}
	v := Find(ctx, Question{p, p.Group, exact.NewPair(ctx, p)}, budget)
	if v == nil {
		return "", budget.Spent
	}
	for _, factor := range v.Product {
		text += strings.TrimSuffix(fmt.Sprint(describe(factor.Formula), "^", factor.Exponent), "^1") + " "
	}
	return text + []string{"unequal", "zero", "signs"}[v.Test], budget.Spent
}

func pairOf(f, g string, group proof.Group, n int) *proof.Pair {
	a, b := solve.Aligned(f, g, []string{"x", "y", "z", "w", "v"}[:n]...)
	return proof.NewPair(a, b, 0, group, limit.Default())
}

var (
	proper  = proof.Group{Proper: true}
	factor  = proof.Group{UpTo: proof.Factor}
	similar = proof.Group{UpTo: proof.Scale | proof.Factor}
)

func TestTheSimplestInvariantIsFound(t *testing.T) {
	const harmonic = "(x^4 + y^4 + z^4 - 3*x^2*y^2 - 3*y^2*z^2 - 3*z^2*x^2)"
	for _, c := range []struct {
		f, g  string
		n     int
		group proof.Group
		want  string
	}{
		{"x^2 + 1", "2*x^2 + 2", 1, proof.Group{}, "f0 unequal"},
		{"x^3 + x^2", "2*x^2", 1, proof.Group{}, "inner(f3,f3) unequal"},
		{"x^4 + y^4 + z^4", "-x^4 - y^4 - z^4", 3, proof.Group{}, "laplacian2(f4) unequal"},
		{harmonic, "x^4", 3, proof.Group{}, "laplacian2(f4) unequal"}, // though Δf is 0
		{"x^3", "x^3 + y^3", 2, proof.Group{}, "inner(f3,f3) unequal"},
		{"x^3 + x*y^2", "x^3 - x*y^2", 2, proof.Group{}, "inner(laplacian1(f3),laplacian1(f3)) unequal"},
		{"x^2 + 2*y^2 - 3*z^2", "3*x^2 - y^2 - 2*z^2", 3, proof.Group{}, "trace3(f2) unequal"},
		{"x^2 + 2*y^2 + x", "x^2 + 2*y^2 + y", 2, proof.Group{}, "moment1(f2,f1) unequal"},
		{harmonic, "-" + harmonic, 3, proof.Group{}, "inner(contract2(f4,f4),f4) unequal"},
		{"sqrt(2)*x^2 + y^2", "-sqrt(2)*x^2 + y^2", 2, proof.Group{}, "laplacian1(f2) unequal"},
		{"x^100 + y^100 + x*z^99", "x^100 + y^100 + 2*x*z^99", 3, proof.Group{}, "inner(f100,f100) unequal"},

		{"x", "-x", 1, proper, "det(f1) unequal"},
		{"x^2 + 2*y^2 + x + y", "x^2 + 2*y^2 + x - y", 2, proper, "krylov2(f2,f1) unequal"},
		{"x^4 + x^3*y + x^2", "x^4 - x^3*y + x^2", 2, proper, "pfaffian(f2,laplacian1(f4)) unequal"},

		{"x^2 + y^2", "x^2 - y^2", 2, factor, "laplacian1(f2) zero"},
		{"x^3 + x", "x^3", 1, similar, "inner(f1,f1) zero"},
		{"x^2 + 1", "x^2 + 2", 1, factor, "laplacian1(f2) f0^-1 unequal"},
		{"x^2 + 1", "x^2 - 2", 1, similar, "laplacian1(f2) f0 signs"},
		{"x^2", "-x^2", 1, proof.Group{UpTo: proof.Scale}, "laplacian1(f2) signs"},
		{"x^2 + 2*y^2", "x^2 + 3*y^2", 2, similar, "inner(f2,f2) laplacian1(f2)^-2 unequal"},
		{"x^4 + x^2 + 1", "x^4 + x^2 + 2", 1, similar, "laplacian2(f4) laplacian1(f2)^-2 f0 unequal"},
		{"x^20 + y^19 + x^3", "x^20 + y^19 + 2*x^3", 2, similar, "inner(f20,f20)^16 inner(f19,f19)^-17 inner(f3,f3) unequal"},
		// No ratio differs here: the two differ by an imaginary s.
		{"x^3 + x", "x^3 - x", 1, similar, "inner(laplacian1(f3),f1) signs"},
	} {
		if got, _ := found(t.Context(), pairOf(c.f, c.g, c.group, c.n), 6e8); got != c.want {
			t.Errorf("%s against %s: %s; want %s", c.f, c.g, got, c.want)
		}
	}
}

// Gradients are normal to the circle that keeps this cubic, so no four are independent.
func TestAContinuousSymmetryTakesAHessian(t *testing.T) {
	got, _ := found(t.Context(), pairOf("z*(x^2 - y^2) + 2*w*x*y", "z*(x^2 - y^2) - 2*w*x*y", proper, 4), 6e8)
	if !strings.Contains(got, "det1(") {
		t.Errorf("the invariant is %q", got)
	}
}

func TestEquivalentPairsGiveNothingAndKeepToTheBudget(t *testing.T) {
	const work = 2e7
	for _, p := range []*proof.Pair{
		solve.Turned("x^4 + y^4 + z^4 + x*y", "x^4 + y^4 + z^4 + x*y", proof.Group{}),
		pairOf("x^3 + x*y + 2*x + 1", "-3*(8*y^3 + 4*x*y + 4*y + 1)", similar, 2),
		pairOf("x^3 + x*y^2 + y", "y^3 + y*x^2 - x", proper, 2),
		pairOf("x^60 + y^59 + z", "y^60 + z^59 + x", proper, 3),
		pairOf("1", "1", proper, 1),
	} {
		if got, spent := found(t.Context(), p, work); got != "" || spent > 1.5*work {
			t.Errorf("found %q, for the work %g", got, spent)
		}
	}
}

func TestTheRooksGraphDiffersFromShrikhandes(t *testing.T) {
	p := solve.Pair(sample.Graph(16, sample.Rook), sample.Graph(16, sample.Shrikhande), proof.Group{})
	if got, _ := found(t.Context(), p, 1e7); got != "" {
		t.Errorf("little work finds %s", got)
	}
	if got, _ := found(t.Context(), p, 6e8); !strings.HasPrefix(got, "inner(contract1(") {
		t.Errorf("the invariant is %q", got)
	}
}

// Dense forms modulo the prime are the fast twin of exact terms.
func TestBothCalculiGiveTheSameResidues(t *testing.T) {
	ctx := t.Context()
	p := pairOf("(x + sqrt(2)*y - z/3)^3 + x*y*w + w^3 + x^2 + 3*y*z - 2*w^2 + x*w + x + 2*y + 3*z + 5*w", "x", proper, 4)
	q := Question{p, proper, exact.NewPair(ctx, p)}
	fast, _ := denseSides(ctx, ctx, p)
	slow, field := termSides(ctx, q)
	var evaluate func(f *formula.Formula) residues
	evaluate = func(f *formula.Formula) residues {
		var of []residues
		for _, operand := range f.Of {
			of = append(of, evaluate(operand))
		}
		return formula.Apply(ctx, fast[0], p.N(), f, of)
	}
	f1, f2, f3 := formula.Part(0, 1), formula.Part(0, 2), formula.Part(0, 3)
	gram := formula.Contract(f3, f3, 2)
	jacobian := formula.Jacobian([]*formula.Formula{f1, formula.Radius(), f2, f1}, []*formula.Formula{f3})
	for _, number := range []*formula.Formula{
		formula.Laplacian(gram), formula.Trace(gram, 4), formula.Moment(f2, f1, 2), formula.Krylov(gram, f1, 4),
		formula.Pfaffian(f2, gram, 4), formula.Inner(jacobian, f3),
	} {
		got, want := fast[0].residue(ctx, evaluate(number)), slow[0].residue(ctx, q.Exact[0].Evaluate(ctx, number))
		if got != want || got == 0 {
			t.Errorf("%s is %d and %d", describe(number), got, want)
		}
	}
	a, b := evaluate(jacobian), q.Exact[0].Evaluate(ctx, jacobian)
	point := []uint64{field.One, 5, 6, 7}
	if fmt.Sprint(fast[0].product(ctx, a, a), fast[0].gradientAt(ctx, a, point)) !=
		fmt.Sprint(slow[0].product(ctx, b, b), slow[0].gradientAt(ctx, b, point)) {
		t.Error("a product or a gradient differs")
	}
}
