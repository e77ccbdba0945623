// Running works the paper's running example exactly, and prints each step.
package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func main() { study.Main(running) }

func running(s *study.Study) error {
	if err := s.Parse(); err != nil {
		return err
	}
	f, g := sample.Running()
	fmt.Fprintf(s.Out, "f = %v\ng = %v\n", f, g)
	var axes [2][][]algnum.Number
	var forms [2]*poly.Poly
	var variances [][]string
	var flips [2][]int
	for i, p := range []*poly.Poly{f, g} {
		name := "fg"[i : i+1]
		fmt.Fprintf(s.Out, "\nStep 1: PW-PCA of %s\n", name)
		if err := showCovariance(s, p); err != nil {
			return err
		}
		c, err := certify.PCA(s.Ctx, p)
		if err != nil {
			return err
		}
		variances = nil
		for _, value := range c.Axes().Values() {
			scaled := new(big.Float).Mul(value.Float(64), c.Covariance().Factor.Float(64))
			variances = append(variances, []string{value.String(), value.Decimal(3), scaled.Text('f', 3)})
		}
		fmt.Fprintln(s.Out, "Principal variances, from its top left 3×3 block:")
		if err := s.Table("variances-"+name, []string{"exact", "decimal", "with the factor"}, variances); err != nil {
			return err
		}
		if axes[i], err = c.Axes().ExactVectors(s.Ctx); err != nil {
			return err
		}
		flips[i] = takePapersSigns(axes[i], papersSigns[i])
		showAxes(s, name, axes[i])
		form, _, err := c.Canonical(s.Ctx, 64)
		if err != nil {
			return err
		}
		if forms[i], err = form.Act(s.Ctx, diagonalMatrix(flips[i])); err != nil {
			return err
		}
	}

	fmt.Fprintln(s.Out, "The sign of each axis is a free choice, which changes σ and the forms but not R. These are the paper's.")

	fmt.Fprintln(s.Out, "\nStep 2: canonical forms f(V_f x) and g(V_g x)")
	if err := showForms(s, f, axes[0], forms); err != nil {
		return err
	}
	c, err := certify.Exact(s.Ctx, f, g, certify.WithMethod(certify.MethodPCA))
	if err != nil {
		return err
	}
	e, err := c.Explain(s.Ctx)
	if err != nil {
		return err
	}
	sigma := e.Steps.Sigma
	for j := range sigma {
		sigma[j] *= flips[0][j] * flips[1][j]
	}
	fmt.Fprintf(s.Out, "\nStep 3: signflip, with the derived tolerance %.1e\nσ = %v\n", e.Steps.Trials[0].Tolerance, sigma)
	for _, axes := range e.Steps.FreeSigns {
		fmt.Fprintf(s.Out, "The forms leave σ%d free. This choice makes R a rotation.\n", axes[0]+1)
	}
	if err := showFlipped(s, forms[1], sigma); err != nil {
		return err
	}
	r, err := product(axes, sigma)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "\nStep 4: R = V_f diag(σ) V_gᵀ, in exact arithmetic\n%s\n%s\n", table.Matrix(table.Of(r), "  "), table.Matrix(decimals(r), "≈ "))
	return showProof(s, c)
}

func showProof(s *study.Study, c *certify.Certificate) error {
	if err := c.Verify(s.Ctx); err != nil {
		return err
	}
	r, _ := c.Rational()
	fmt.Fprintf(s.Out, "\ncertify.Exact: %v\n%v\n%s\n", c.Verdict(), r, c.Reason())
	return nil
}

func showCovariance(s *study.Study, p *poly.Poly) error {
	homogeneous, err := p.Homogenize()
	if err != nil {
		return err
	}
	c, err := cov.Of(s.Ctx, homogeneous)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "Homogenised: %v\nCovariance, times %v ≈ %.6f:\n%v\n", homogeneous, c.Factor, c.Factor.Float(64), c.Matrix)
	return nil
}

func decimals(m [][]algnum.Number) [][]string {
	out := make([][]string, len(m))
	for i, row := range m {
		for _, x := range row {
			out[i] = append(out[i], x.Decimal(3))
		}
	}
	return out
}

func showAxes(s *study.Study, name string, v [][]algnum.Number) {
	fmt.Fprintf(s.Out, "Principal axes, the columns of V_%s:\n", name)
	for j := range v {
		for i := range v {
			fmt.Fprintf(s.Out, "  V[%d,%d] ≈ %6s = %v\n", i+1, j+1, v[i][j].Decimal(3), v[i][j])
		}
	}
}

// showForms prints the coefficients that are not zero: f's exactly, and both in decimals.
func showForms(s *study.Study, f *poly.Poly, v [][]algnum.Number, forms [2]*poly.Poly) error {
	exact, err := f.ActAlgebraic(s.Ctx, v)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, t := range forms[0].Terms() {
		value, err := exact.AlgebraicCoefficient(t.Exponents...)
		if err != nil {
			return err
		}
		if value.Sign() == 0 {
			continue
		}
		monomial, err := poly.New(f.Variables(), poly.IntTerm(1, t.Exponents...))
		if err != nil {
			return err
		}
		other, err := forms[1].Coefficient(t.Exponents...)
		if err != nil {
			return err
		}
		rows = append(rows, []string{strings.TrimPrefix(monomial.String(), "1*"), t.Coefficient.FloatString(3), other.FloatString(3), value.String()})
	}
	return s.Table("canonical", []string{"monomial", "for f", "for g", "for f, exactly"}, rows)
}

// papersSigns has, for f and for g, the signs of the diagonal entries of the paper's V.
var papersSigns = [2][]int{{1, -1, 1}, {1, 1, 1}}

// takePapersSigns negates the columns of v whose diagonal entry has another sign, and returns -1 for each of those.
func takePapersSigns(v [][]algnum.Number, diagonal []int) []int {
	flips := make([]int, len(v))
	for j, want := range diagonal {
		flips[j] = want * v[j][j].Sign()
		for i := range v {
			if flips[j] < 0 {
				v[i][j] = v[i][j].Neg()
			}
		}
	}
	return flips
}

func diagonalMatrix(entries []int) *rational.Matrix {
	rows := make([][]int, len(entries))
	for i, entry := range entries {
		rows[i] = make([]int, len(entries))
		rows[i][i] = entry
	}
	return sample.Must(rational.MatrixFromInts(rows))
}

// showFlipped prints g's canonical form after the signflip, to the paper's three places.
func showFlipped(s *study.Study, form *poly.Poly, sigma []int) error {
	flipped, err := form.Act(s.Ctx, diagonalMatrix(sigma))
	if err != nil {
		return err
	}
	var terms []string
	for _, t := range flipped.Terms() {
		if digits := t.Coefficient.FloatString(3); strings.Trim(digits, "-0.") != "" {
			monomial := sample.Must(poly.New(form.Variables(), poly.IntTerm(1, t.Exponents...)))
			terms = append(terms, digits+"*"+strings.TrimPrefix(monomial.String(), "1*"))
		}
	}
	fmt.Fprintf(s.Out, "ĝ(σx) ≈ %s\n", strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- "))
	return nil
}
