package cite

import (
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

const usualWork = 1e9

// question reads a pair. Its names are as in "x y" or, with parameters, "x y; a".
func question(f, g, names string, group proof.Group) Question {
	_, parameters, _ := strings.Cut(names, ";")
	q := Question{Group: group, Limits: limit.Default(), Parameters: len(strings.Fields(parameters))}
	q.F, q.G = solve.Aligned(f, g, strings.Fields(strings.Replace(names, ";", " ", 1))...)
	return q
}

var (
	proper = proof.Group{Proper: true}
	moved  = proof.Group{UpTo: proof.Translation}
	free   = proof.Group{UpTo: proof.AllFreedoms}
)

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func TestStatements(t *testing.T) {
	const harmonic = "(x^4 + y^4 + z^4 - 3*x^2*y^2 - 3*y^2*z^2 - 3*z^2*x^2)"
	for _, c := range []struct {
		Question
		plain, latex []string
	}{
		{question("x^4 + y^4 + z^4", "-x^4 - y^4 - z^4", "x y z", proof.Group{}),
			[]string{"Δ²f = 72 but Δ²g = -72, and the Laplacian Δ commutes with orthogonal maps."},
			[]string{`$\Delta^{2} f = 72$ but $\Delta^{2} g = -72$, and`}},
		{question("x^3 + x", "x", "x", proof.Group{}),
			[]string{"f has terms of degree 3 and g has none, so ‖f₃‖² = 1 but ‖g₃‖² = 0", "fₖ is the part of degree k", "Bombieri's norm"},
			[]string{`$\|f_{3}\|^{2} = 1$`}},
		{question(harmonic, "-"+harmonic, "x y z", proof.Group{}),
			[]string{"⟨D²f·D²f, f⟩ = 540 but ⟨D²g·D²g, g⟩ = -540", "Dᵏp·Dᵏq is the sum", "Bombieri's product"},
			[]string{`\langle D^{2} f \cdot D^{2} f, f \rangle = 540`}},
		{question("A^2 + 2*y^2 - 3*z^2", "3*A^2 - y^2 - 2*z^2", "A y z", proof.Group{}),
			[]string{"Let M be the symmetric matrix with xᵀMx = f; likewise for g.\nThen tr M³ is -18 for f but 18 for g"},
			[]string{`\mathrm{tr}\, M^{3}`}},
		{question("x^2 + 2*y^2 + x + y", "x^2 + 2*y^2 + x - y", "x y", proper),
			[]string{"det(∇f₁, A∇f₁) is 1 for f but -1 for g, and rotations keep", "x has the variables in the order x, y"},
			[]string{`\det(\nabla f_{1}, A\nabla f_{1})`}},
		{question("x^4 + x^3*y + x^2", "x^4 - x^3*y + x^2", "x y", proper),
			[]string{"xᵀA₂x = Δf₄", "Pf(A₁A₂ - A₂A₁) is 3 for f but -3 for g", "Pf is the Pfaffian"}, nil},
		{question("z*(x^2 - y^2) + 2*w*x*y", "z*(x^2 - y^2) - 2*w*x*y", "x y z w", proper),
			[]string{"det(x, ", "Hess("}, []string{`\mathrm{Hess}(`}},
		{question("a*b^2*x^2 + x", "2*a*b^2*x^2 + x", "x; a b", proof.Group{}),
			[]string{"Δ[a*b^2]f₂ = 2 but Δ[a*b^2]g₂ = 4", "[m]f is the coefficient"}, []string{`[a b^{2}]f_{2}`}},
		{question("sqrt(2/pi)*x^2", "sqrt(3/pi)*x^2", "x", proof.Group{}),
			[]string{"Divide f and g by π^(-1/2).\nThen Δf = 2*sqrt(2) ≈ 2.82843 but Δg = 2*sqrt(3) ≈ 3.4641,"},
			[]string{`$\pi^{-1/2}$`, `2 \sqrt{2} \approx 2.82843`}},
		{question("0", "pi", "x", proof.Group{}), []string{"Divide f and g by π.", "f(0) = 0 but g(0) = 1"}, nil},

		{question("x^2 + y^2", "(x - 1)^2 + (y + 1/2)^2 + 3", "x y", moved),
			[]string{"about a centre of each: the origin and (1, -1/2).", "Bombieri's norm", "has the least ‖Fₖ‖²",
				"F(0) = 0 but G(0) = 3.\nIf f(Rx + b) = g(x) for an orthogonal R and a vector b, the values would be equal."},
			[]string{`$f(R\mathbf{x} + b) = g(\mathbf{x})$`}},
		{question("x^2 + 2*y^2 - 1", "x^2 + 3*y^2 - 1", "x y", free),
			[]string{"the origin for both", "‖F₂‖²/(ΔF₂)² = 5/36 but ‖G₂‖²/(ΔG₂)² = 5/32", "both gain the factor s⁴/c²"},
			[]string{`\frac{\|F_{2}\|^{2}}{(\Delta F_{2})^{2}} = \frac{5}{36}`}},
		{question("x^4 + x^2 + 1", "x^4 + x^2 + 2", "x", proof.Group{UpTo: proof.Scale | proof.Factor}),
			[]string{"(Δ²f₄)·f(0)/(Δf₂)² = 6 but (Δ²g₄)·g(0)/(Δg₂)² = 12"}, nil},
		{question("x^2 + y^2 - z^2 - 1", "x^2 + y^2 - z^2 + 1", "x y z", free),
			[]string{"(ΔF₂)·F(0) = -2 but (ΔG₂)·G(0) = 2", "times s²/c², which is positive"}, nil},
		{question("x^2 + y^2", "x^2 - y^2", "x y", proof.Group{UpTo: proof.Factor}),
			[]string{"Δf = 4 but Δg = 0", "times 1/c, which is not 0"}, nil},
		{question("c*x^2 + 1 + b", "c*x^2 + 2 + b", "x; b c", free),
			[]string{"([b]F(0))/([1]F(0)) = 1 but", "f(sRx + b') = c'·g(x)", "a number c' ≠ 0", "the factor 1/c'.", "Σₘ ‖[m]Fₖ‖²"},
			[]string{`c'\,g(`}},

		{question("sqrt(2)", "1.41421356237", "x", proof.Group{}), []string{"sqrt(2) ≈ 1.41421356237309505"}, nil},
		{question("1", "1 + 1/10^70", "x", proof.Group{}),
			[]string{"but\n  g(0) = 1" + strings.Repeat("0", 69) + "1/1", "The first minus the second is about -1e-70."},
			[]string{`\allowbreak`, `-1 \cdot 10^{-70}`}},
		{question("7^3000", "1", "x", proof.Group{}),
			[]string{"f(0) ≈ 1.96843e+2535 but g(0) = 1,", "computed exactly, and take up to about 2536 digits"}, nil},
		{question("-3/10^30000", "1/7^3000", "x", proof.Group{}),
			[]string{"f(0) ≈ -3e-30000 but g(0) ≈ 5.08019e-2536,"}, []string{`-3 \cdot 10^{-30000}`}},
	} {
		s := State(t.Context(), c.Question, usualWork)
		wantPhrases(t, s.Text(numfield.Plain), c.plain...)
		wantPhrases(t, s.Text(numfield.LaTeX), c.latex...)
		typeset := s.Text(numfield.LaTeX)
		isBeyondASCII := func(r rune) bool { return r > '~' }
		if strings.ContainsFunc(typeset, isBeyondASCII) || strings.Count(typeset, "$")%2 == 1 || strings.Contains(typeset, "\n\n") {
			t.Errorf("this is not one paragraph of LaTeX:\n%s", typeset)
		}
	}
}

// The search's prime divides this constant, so the search takes it for 0.
func TestAValueThatThePrimeDividesIsNotCalledZero(t *testing.T) {
	const prime = int64(1143740344249516141)
	q := question(fmt.Sprint("x^2 + ", prime), "x^2 + 1", "x", proof.Group{UpTo: proof.Factor})
	q.Proof = proof.Reduced{}
	s := State(t.Context(), q, usualWork)
	if s.Finding() != nil || s.Proposal() != nil {
		t.Errorf("the statement is %s", s.Text(numfield.Plain))
	}
	wantPhrases(t, s.Text(numfield.Plain), "No short invariant", "are not in the ratios")
}

func TestAProposalOutlivesValuesThatAreTooDear(t *testing.T) {
	const power = "(3^9000*x + 5^6000*y + 7^5000*z)^6"
	q := question(power+" + x*y*z^4", power+" - x*y*z^4", "x y z", proof.Group{})
	q.Proof = proof.Invariant{Recipe: squaredNorm, Prime: 7, Values: [2]uint64{1, 2}}
	s := State(t.Context(), q, 1e6)
	if s.Finding() != nil || s.Proposal() == nil {
		t.Fatalf("the statement is %.300s", s.Text(numfield.Plain))
	}
	wantPhrases(t, s.Text(numfield.Plain), "would take more than the effort", "Modulo the prime 7, the recipe in the certificate gives 1 for f and 2 for g.")
}

// Here the ratio has the 197th power of a long norm, and reducing such fractions is quadratic in their length.
func TestHighPowersAreChargedFor(t *testing.T) {
	q := question("x^200 + 3^900*y^199 + x^3", "x^200 + 3^900*y^199 + 2*x^3", "x y", proof.Group{UpTo: proof.Scale | proof.Factor})
	q.Proof = proof.Reduced{}
	if s := State(t.Context(), q, usualWork/10); s.Finding() != nil || s.Proposal() == nil {
		t.Errorf("the statement is %.300s", s.Text(numfield.Plain))
	}
}
