package cite

import (
	"slices"
	"strings"

	"github.com/orthocert/orthocert/internal/cite/formula"
	"github.com/orthocert/orthocert/internal/proof"
)

// A notation writes the formulas of one finding.
type notation struct {
	*writer
	*Finding
	letters [2]string // of the two polynomials

	// Steps that have a name, and quadratic forms whose matrix has one, each in the order of their definitions.
	forms, matrices []*formula.Formula
}

func newNotation(w *writer, found *Finding) *notation {
	n := &notation{writer: w, Finding: found, letters: [2]string{"f", "g"}}
	if w.Group.UpTo.Has(proof.Translation) {
		n.letters = [2]string{"F", "G"}
	}
	steps := found.Steps()
	users := map[*formula.Formula][]*formula.Formula{}
	for _, step := range steps {
		for _, operand := range step.Of {
			if !slices.Contains(users[operand], step) {
				users[operand] = append(users[operand], step)
			}
		}
		for _, quadratic := range matricesOf(step) {
			if !slices.Contains(n.matrices, quadratic) {
				n.matrices = append(n.matrices, quadratic)
			}
		}
	}
	for _, step := range steps {
		isCompound := step.Degree > 0 && (step.Op == formula.OpContract || step.Op == formula.OpJacobian)
		if !isCompound {
			continue
		}
		// A step is written out where it is used once, in a place that sets it apart.
		user := users[step][0]
		isSetApart := user.Op == formula.OpInner || slices.Contains(matricesOf(user), step)
		if len(users[step]) > 1 || !isSetApart {
			n.forms = append(n.forms, step)
		}
	}
	return n
}

// matricesOf returns the operands that a step takes as matrices.
func matricesOf(step *formula.Formula) []*formula.Formula {
	switch step.Op {
	case formula.OpTrace, formula.OpMoment, formula.OpKrylov:
		return step.Of[:1]
	case formula.OpPfaffian:
		return step.Of
	}
	return nil
}

// name returns that of a step in a list. Its letter is the first that starts no name of the user's.
func (n *notation) name(step *formula.Formula, among []*formula.Formula, letters ...string) string {
	isFree := func(letter string) bool {
		return !slices.ContainsFunc(n.F.Names(), func(name string) bool { return strings.HasPrefix(name, letter) })
	}
	letter := letters[max(slices.IndexFunc(letters, isFree), 0)]
	if len(among) == 1 {
		return letter
	}
	return letter + n.sub(1+slices.Index(among, step))
}

func (n *notation) formName(step *formula.Formula) string {
	return n.name(step, n.forms, "h", "u", "w")
}

func (n *notation) matrix(step *formula.Formula) string {
	return n.name(step, n.matrices, "A", "M", "K")
}

// definitions returns the sentence that gives the names, or none.
func (n *notation) definitions() []string {
	count, text := len(n.forms)+len(n.matrices), "Let"
	if count == 0 {
		return nil
	}
	// define appends a clause, which is some words and an equation.
	done := 0
	define := func(words, equation string) {
		punctuation := ","
		if done++; done == count {
			punctuation = ";"
		}
		if done == count && count > 1 {
			text += " and"
		}
		text = n.set(text+words, equation, punctuation)
	}
	for _, step := range n.forms {
		define("", n.formName(step)+" = "+n.spelled(step, 0))
	}
	for _, step := range n.matrices {
		form := n.pick("xᵀ"+n.matrix(step)+"x", `\mathbf{x}^T `+n.matrix(step)+` \mathbf{x}`)
		define(" "+n.math(n.matrix(step))+" be the symmetric matrix with", form+" = "+n.of(step, 0))
	}
	return []string{text + " likewise for " + n.math(n.letters[1]) + "."}
}

// of writes a formula of f, on side 0, or of g, on side 1.
func (n *notation) of(f *formula.Formula, side int) string {
	if slices.Contains(n.forms, f) {
		return n.formName(f)
	}
	return n.spelled(f, side)
}

// spelled writes the last operation of a formula.
func (n *notation) spelled(f *formula.Formula, side int) string {
	operand := func(i int) string { return n.of(f.Of[i], side) }
	switch f.Op {
	case formula.OpPart:
		return n.part(f, side)
	case formula.OpLaplacian:
		return n.pick("Δ", `\Delta`) + n.sup(f.Count) + n.pick("", " ") + operand(0)
	case formula.OpContract:
		return n.contraction(f, side)
	case formula.OpInner:
		if isNorm(f) {
			return n.norm(f, side, 2)
		}
		return n.pick("⟨", `\langle `) + operand(0) + ", " + operand(1) + n.pick("⟩", ` \rangle`)
	case formula.OpTrace:
		return n.pick("tr ", `\mathrm{tr}\, `) + n.matrix(f.Of[0]) + n.sup(f.Count)
	case formula.OpMoment:
		return n.gradient(f.Of[1], side) + n.dot() + n.image(f, side, f.Count)
	case formula.OpKrylov:
		return n.krylov(f, side)
	case formula.OpPfaffian:
		a, b := n.matrix(f.Of[0]), n.matrix(f.Of[1])
		return n.pick("Pf", `\mathrm{Pf}`) + "(" + a + b + " - " + b + a + ")"
	}
	return n.jacobian(f, side)
}

func (n *notation) dot() string { return n.pick("·", ` \cdot `) }

// member writes the polynomial that a part is of.
func (n *notation) member(part *formula.Formula, side int) string {
	if n.Parameters == 0 {
		return n.letters[side]
	}
	return "[" + n.monomial(n.members()[part.Count]) + "]" + n.letters[side]
}

func (n *notation) part(part *formula.Formula, side int) string {
	switch {
	case part.Degree == 0:
		return n.member(part, side) + "(0)"
	case n.needsDegree(part):
		return n.member(part, side) + n.sub(part.Degree)
	}
	return n.member(part, side)
}

// needsDegree reports whether a part is written with its degree: unless it is all of both f and g.
func (n *notation) needsDegree(part *formula.Formula) bool {
	isWhole := n.Parameters == 0 && n.F.IsHomogeneous() && n.G.IsHomogeneous() &&
		n.F.Degree() == part.Degree && n.G.Degree() == part.Degree
	return part.Degree > 0 && !isWhole
}

func (n *notation) contraction(f *formula.Formula, side int) string {
	factor := func(p *formula.Formula) string {
		switch {
		case f.Count > 1:
			return "D" + n.sup(f.Count) + n.pick("", " ") + n.of(p, side)
		case f.Count == 1:
			return n.gradient(p, side)
		case p.Op == formula.OpLaplacian:
			return "(" + n.of(p, side) + ")"
		}
		return n.of(p, side)
	}
	return factor(f.Of[0]) + n.dot() + factor(f.Of[1])
}

// isNorm reports whether a step is the product of a form with itself.
func isNorm(step *formula.Formula) bool {
	return step.Op == formula.OpInner && step.Of[0] == step.Of[1]
}

// norm writes a power of the norm, for such a step.
func (n *notation) norm(inner *formula.Formula, side, exponent int) string {
	bar := n.pick("‖", `\|`)
	return bar + n.of(inner.Of[0], side) + bar + n.sup(exponent)
}

func (n *notation) gradient(p *formula.Formula, side int) string {
	if p.Op == formula.OpRadius {
		return n.pick("x", `\mathbf{x}`)
	}
	return n.pick("∇", `\nabla `) + n.of(p, side)
}

// image writes Aᵏv, for a step on a quadratic and a linear form.
func (n *notation) image(f *formula.Formula, side, k int) string {
	if k == 0 {
		return n.gradient(f.Of[1], side)
	}
	return n.matrix(f.Of[0]) + n.sup(k) + n.gradient(f.Of[1], side)
}

func (n *notation) krylov(f *formula.Formula, side int) string {
	const mostShown = 4
	var columns []string
	for k := range f.Count {
		if f.Count <= mostShown || k < 2 || k == f.Count-1 {
			columns = append(columns, n.image(f, side, k))
		} else if k == 2 {
			columns = append(columns, n.pick("…", `\dots`))
		}
	}
	return n.pick("det", `\det`) + n.tuple(columns)
}

func (n *notation) jacobian(f *formula.Formula, side int) string {
	forms, further := f.Columns()
	columns := make([]string, len(forms))
	for i, p := range forms {
		if further[i] != nil {
			columns[i] = n.pick("Hess", `\mathrm{Hess}`) + "(" + n.of(further[i], side) + ")"
		}
		columns[i] += n.gradient(p, side)
	}
	return n.pick("det", `\det`) + n.tuple(columns)
}

// invariant writes the whole of it.
func (n *notation) invariant(side int) string {
	if len(n.Product) == 1 {
		return n.of(n.Product[0].Formula, side)
	}
	numerator, denominator := n.Split()
	above, below := n.product(numerator, side), n.product(denominator, side)
	switch {
	case len(denominator) == 0:
		return above
	case len(denominator) > 1:
		below = n.pick("("+below+")", below)
	}
	return n.pick(above+"/"+below, `\frac{`+above+"}{"+below+"}")
}

func (n *notation) product(factors formula.Product, side int) string {
	var texts []string
	for _, factor := range factors {
		text := n.of(factor.Formula, side)
		switch factor.Op {
		case formula.OpLaplacian, formula.OpTrace, formula.OpMoment: // these end in no bracket of their own
			text = "(" + text + ")"
		case formula.OpPart:
			if n.Parameters > 0 { // so that the power is not taken before the coefficient
				text = "(" + text + ")"
			}
		}
		if isNorm(factor.Formula) {
			texts = append(texts, n.norm(factor.Formula, side, 2*factor.Exponent))
		} else {
			texts = append(texts, text+n.sup(factor.Exponent))
		}
	}
	return strings.Join(texts, n.dot())
}
