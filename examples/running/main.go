// Running works the paper's running example exactly, and prints each step.
package main

import (
	"errors"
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
	tolerance := new(big.Float).SetMode(big.AwayFromZero)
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
		showAxes(s, name, axes[i])
		var bound *big.Float
		if forms[i], bound, err = c.Canonical(s.Ctx, 64); err != nil {
			return err
		}
		tolerance.Add(tolerance, bound)
	}

	fmt.Fprintln(s.Out, "\nStep 2: canonical forms f(V_f x) and g(V_g x)")
	if err := showForms(s, f, axes[0], forms); err != nil {
		return err
	}
	sigma, err := certify.Signflip(s.Ctx, forms[0], forms[1], tolerance)
	if err != nil || sigma == nil {
		return errors.Join(err, errors.New("no signflip matches the canonical forms"))
	}
	fmt.Fprintf(s.Out, "\nStep 3: signflip, with the derived tolerance %.1e\nσ = %v\n", tolerance, sigma)

	r, err := product(axes, sigma)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "\nStep 4: R = V_f diag(σ) V_gᵀ, in exact arithmetic\n%s\n%s\n", table.Matrix(table.Of(r), "  "), table.Matrix(decimals(r), "≈ "))
	return showProof(s, f, g)
}

func showProof(s *study.Study, f, g *poly.Poly) error {
	c, err := certify.Exact(s.Ctx, f, g)
	if err != nil {
		return err
	}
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
	exact, err := substitute(f, v)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, t := range forms[0].Terms() {
		value := exact[[3]int(t.Exponents)]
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
