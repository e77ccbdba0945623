package cite

import (
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

var (
	squaredNorm = cases.Must(covariant.ParseRecipe([]string{"part 6", "contract #0 #0 6"}))
	// Along the axes of this recipe, a polynomial with the quadratic part 3x² + 2y² + z² is its own canonical form.
	quadraticPart = cases.Must(covariant.ParseRecipe([]string{"part 2"}))
)

func TestTheNumbersOfEachProof(t *testing.T) {
	const q2 = "3*x^2 + 2*y^2 + z^2 + "
	flip := func(prec int, obstacle canonical.Obstacle) proof.Proof {
		return proof.Signflip{Recipe: quadraticPart, Precision: prec, Obstacle: obstacle}
	}
	for _, c := range []struct {
		Question
		proof   proof.Proof
		phrases []string
	}{
		{question(q2+"x*y^2/3", q2+"x*y^2/2", "x y z", proof.Group{}), flip(64, canonical.Magnitudes),
			[]string{"coefficient of x*y^2 is in [0.333333, 0.333334] for f and in [0.499999, 0.500001] for g."}},
		{question(q2+"a*x*y^2/3", q2+"a*x*y^2*(1/3 + 1/10^10)", "x y z; a", proof.Group{}), flip(64, canonical.Magnitudes),
			[]string{"of x*y^2*a is in [0.333333333333, 0.333333333334] for f and in [0.333333333433, 0.333333333434]"}},
		{question(q2+"3*z^3/10^9", q2+"(3 + 1/10^60)*z^3/10^9", "x y z", proof.Group{}), flip(256, canonical.Magnitudes),
			[]string{"[2.99999e-09, 3.00001e-09]", "The first minus the second is in [-1.00001e-69, -9.9999e-70]."}},
		{question(q2+"x + y + x*y*z^2 + z^3", q2+"x + y - x*y*z^2 + z^3", "x y z", proof.Group{}), flip(64, canonical.Loop),
			[]string{"the coefficient of x is in", "That of y is in", "That of x*y*z^2 is in [0.99999, 1.00001] for f and in [-1.00001, -0.99999] for g.",
				"Negating an axis keeps their product"}},
		{question(q2+"x*y*z", q2+"-x*y*z", "x y z", proper), flip(64, canonical.Orientation),
			[]string{"the coefficient of x*y*z is in", "negates this coefficient", "opposite signs for f and g, whose axes have one orientation"}},
		{question(q2+"x*y*z", "2*x^2 + 3*y^2 + z^2 + x*y*z", "x y z", proper), flip(64, canonical.Orientation),
			[]string{"the same sign for f and g, whose axes have opposite orientations"}},

		// E[x⁴·x²] is 15, and E[x⁴·y²] is 3.
		{question("x^2", "2*y^2", "x y", proof.Group{}), proof.Variances{},
			[]string{"are about (15, 3) for f and (60, 12) for g.", "In place 1 the first minus the second is about -45."}},
		{question("x^2 + z^2/10^40", "x^2", "x y z", proof.Group{}), proof.Variances{Recipe: quadraticPart},
			[]string{"eigenvalues are about (2, 2e-40, 0) for f and (2, 0, 0) for g.", "In place 2"}},

		{question("(x - 1)^2 + 2*y^2", "x^2 + 3*y^2", "x y", free),
			proof.Reduced{Cases: []proof.Proof{proof.Variances{}, proof.Variances{Recipe: quadraticPart}}},
			[]string{"The centres are (1, 0) and the origin.", "are not as given", "is scaled to the norm of that of g", "For c > 0: f and g have different principal", "For c < 0: A symmetric", "and (-2, -6) for g"}},
		{question("x^3", "x", "x", proof.Group{}), proof.Degrees{Degree: 3}, []string{"f has terms of degree 3"}},
		{question("x^2", "2*x^2", "x", proof.Group{}), proof.Products{Prime: 1<<60 - 93, Weights: [][]int{{1}}},
			[]string{"different traces", "The prime is 1152921504606846883,"}},
		{question("x^3", "2*x^3", "x", proof.Group{}), proof.Gram{Prime: 1<<60 - 93}, []string{"The prime is 1152921504606846883."}},
		{question("x*y*z", "2*x*y*z", "x y z", proof.Group{}), proof.Maxwell{Precision: 64}, []string{"no one number"}},
	} {
		if err := proof.Verify(t.Context(), c.proof, c.pair()); err != nil {
			t.Fatalf("%s: %v", c.phrases[0], err)
		}
		c.Proof = c.proof
		wantPhrases(t, ProofText(t.Context(), c.Question), c.phrases...)
		withNoWork := State(t.Context(), c.Question, 1)
		wantPhrases(t, withNoWork.Text(numfield.Plain), append(c.phrases, "so here is what the proof holds")...)
	}
}
