package cite

import (
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/proof"
)

// glossary defines each symbol that the statement has.
func (n *notation) glossary() (entries []string) {
	steps := n.Steps()
	has := func(isUsed func(step *formula.Formula) bool) bool { return slices.ContainsFunc(steps, isUsed) }
	hasOp := func(op formula.Op) bool { return has(func(step *formula.Formula) bool { return step.Op == op }) }
	hasDegree := has(func(step *formula.Formula) bool { return step.Op == formula.OpPart && n.needsDegree(step) })
	hasOrder := has(func(step *formula.Formula) bool { return step.Op == formula.OpContract && step.Count > 1 })
	hasProduct := has(func(step *formula.Formula) bool { return step.Op == formula.OpInner && !isNorm(step) })
	isMoved := n.Group.UpTo.Has(proof.Translation) // and then parts and their norms define a centre
	hasNorm := has(isNorm) || isMoved
	// The sign of a determinant depends on the order of the variables.
	const mostListed = 12
	variables := n.names()[:len(n.variables())]
	order := strings.Join(variables, ", ")
	if len(variables) > mostListed {
		order = variables[0] + ", " + variables[1] + n.pick(", …, ", `, \dots, `) + variables[len(variables)-1]
	}
	f := n.letters[0]

	for _, entry := range []struct {
		isNeeded       bool
		plain, typeset string
	}{
		{n.Parameters > 0,
			"[m]" + f + " is the coefficient in " + f + " of the monomial m in the parameters",
			"$[m]" + f + "$ is the coefficient in $" + f + "$ of the monomial $m$ in the parameters"},
		{hasDegree || isMoved,
			f + "ₖ is the part of degree k of " + f,
			"$" + f + "_k$ is the part of degree $k$ of $" + f + "$"},
		{hasOp(formula.OpLaplacian) && !n.isLaplacianAlone(),
			"Δ is the Laplacian",
			`$\Delta$ is the Laplacian`},
		{hasOrder,
			"Dᵏp·Dᵏq is the sum of ∂p·∂q over all sequences ∂ of k partial derivatives",
			`$D^k p \cdot D^k q$ is the sum of $\partial p \, \partial q$ over all sequences $\partial$ ` +
				`of $k$ partial derivatives`},
		{hasProduct,
			"⟨p, q⟩ = Σ p_α·q_α·α!/k! is Bombieri's product of forms of degree k, by their coefficients",
			`$\langle p, q \rangle = \sum_\alpha p_\alpha q_\alpha \, \alpha!/k!$ is Bombieri's product ` +
				`of forms of degree $k$, by their coefficients`},
		{hasNorm && hasProduct,
			"‖p‖² = ⟨p, p⟩",
			`$\|p\|^2 = \langle p, p \rangle$`},
		{hasNorm && !hasProduct,
			"‖p‖² = Σ p_α²·α!/k! gives Bombieri's norm of a form of degree k, by its coefficients",
			`$\|p\|^2 = \sum_\alpha p_\alpha^2 \, \alpha!/k!$ gives Bombieri's norm ` +
				`of a form of degree $k$, by its coefficients`},
		{hasOp(formula.OpPfaffian),
			"Pf is the Pfaffian",
			`$\mathrm{Pf}$ is the Pfaffian`},
		{len(variables) > 1 && has(func(step *formula.Formula) bool { return step.Oriented }),
			"the vector x has the variables in the order " + order,
			`the vector $\mathbf{x}$ has the variables in the order $` + order + "$"},
	} {
		if entry.isNeeded {
			entries = append(entries, n.pick(entry.plain, entry.typeset))
		}
	}
	return entries
}

// whatCentresAre defines them, and gives the two facts that the statement needs of them.
func (n *notation) whatCentresAre() []string {
	norms := n.pick("‖Fₖ‖²", `\|F_k\|^2`)
	if n.Parameters > 0 {
		norms = n.pick("Σₘ ‖[m]Fₖ‖²", `\sum_m \|[m]F_k\|^2`)
	}
	point := n.pick("x₀", `\mathbf{x}_0`)
	moved := n.pick("F(x) = f(x + ", `F(\mathbf{x}) = f(\mathbf{x} + `) + point + ")"
	return []string{
		"A centre of " + n.math("f") + " is a point " + n.math(point) + " for which " + n.math(moved) +
			" has the least " + n.math(norms) + ", for each " + n.math("k") + " in turn from the highest degree down.",
		"All centres give one " + n.math("F") + ", and a map takes centres to centres.",
	}
}
