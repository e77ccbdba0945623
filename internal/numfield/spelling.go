package numfield

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Style is a way to write numbers.
type Style int

// The styles. What Plain writes is read back by both readers.
const (
	Plain Style = iota
	LaTeX
)

// A basis is the products of powers of a tower's atoms that span its top field over Q.
type basis struct {
	atoms     []*atom
	exponents [][]int // of each element, by atom
	elements  []Element
	inverse   lazy[Matrix] // takes coordinates in the powers of t to coordinates in the elements

	mu     sync.Mutex
	digits []big.Int // the floors of the elements times 2^prec, for the last prec asked for
	prec   int
}

// atomBasis returns the basis of k. A step that multiplies the degree by e brings
// the powers of its atom below e.
func (k *Field) atomBasis(ctx context.Context) *basis {
	if k == nil {
		return &basis{exponents: [][]int{nil}, elements: []Element{Int(1)}}
	}
	return k.basis.get(func() *basis {
		below, a := k.base.atomBasis(ctx), k.step.atom
		if a == nil {
			a = &atom{value: k.Generator()}
		}
		b := &basis{atoms: append(slices.Clone(below.atoms), a)}
		power := Int(1)
		for exponent := range k.Degree() / k.base.Degree() {
			for i, e := range below.elements {
				task.Check(ctx)
				b.elements = append(b.elements, e.Mul(power).In(k))
				b.exponents = append(b.exponents, append(slices.Clone(below.exponents[i]), exponent))
			}
			power = power.Mul(a.value)
		}
		return b
	})
}

// Basis returns a column of products of k's atoms that span it over Q. The first is 1.
func (k *Field) Basis(ctx context.Context) Matrix {
	return NewMatrix(k.Degree(), 1, k.atomBasis(ctx).elements)
}

// InBasis returns the coordinates of an element of k ≠ Q in [Field.Basis], as a row.
func (k *Field) InBasis(ctx context.Context, e Element) Matrix {
	b := k.atomBasis(ctx)
	inverse := b.inverse.get(func() Matrix {
		x, _ := Rational(k.Coordinates(b.elements)).Solve(ctx, Identity(k.Degree()))
		return x
	})
	return Rational(k.Coordinates([]Element{e})).Mul(ctx, inverse)
}

// A Constant is a number with the text that defines it.
type Constant struct {
	Text  string
	Value Element
}

// Constants returns the atoms of k's tower, from the bottom. Together they generate k.
func (k *Field) Constants(ctx context.Context, pi string) (constants []Constant) {
	for _, a := range k.atomBasis(ctx).atoms {
		constants = append(constants, Constant{speller{ctx, Plain, pi}.power(a, 1), a.value})
	}
	return constants
}

// fixed returns the floors of the elements times 2^prec.
func (b *basis) fixed(ctx context.Context, prec int) []big.Int {
	b.mu.Lock()
	digits, known := b.digits, b.prec
	b.mu.Unlock()
	if digits == nil || known < prec {
		digits, known = NewMatrix(1, len(b.elements), b.elements).Fixed(ctx, prec).A, prec
		b.mu.Lock()
		b.digits, b.prec = digits, known
		b.mu.Unlock()
	}
	return zmat.Column(digits).Map(func(z, x *big.Int) *big.Int { return z.Rsh(x, uint(known-prec)) }).A
}

// A Summand is a rational number times a product of atoms, or times nothing.
type Summand struct {
	Times   *big.Rat
	Product string
}

// Summands writes e ≠ 0 in the atoms of its field. pi is how to write π.
func (e Element) Summands(ctx context.Context, style Style, pi string) []Summand {
	if value, ok := e.Rat(); ok {
		return []Summand{{Times: value}}
	}
	s := speller{ctx, style, pi}
	k := e.field
	b := k.atomBasis(ctx)
	var sum []Summand
	for i, c := range k.InBasis(ctx, e).Entries() {
		if times, _ := c.Rat(); times.Sign() != 0 {
			sum = append(sum, s.product(times, b.atoms, b.exponents[i]))
		}
	}
	// A number that was typed as one atom prints as that atom, even if the basis has no need of it.
	for _, a := range b.atoms {
		if ratio, ok := e.rationalMultipleOf(a.value); ok && len(sum) > 1 {
			return []Summand{s.product(ratio, []*atom{a}, []int{1})}
		}
	}
	return sum
}

// rationalMultipleOf returns e/o if that is rational, for irrational e and o.
func (e Element) rationalMultipleOf(o Element) (*big.Rat, bool) {
	_, e, o = together(e, o)
	if len(e.num) != len(o.num) || zpoly.Compare(e.num.Scale(o.num.Lead()), o.num.Scale(e.num.Lead())) != 0 {
		return nil, false
	}
	return integer.Fraction(integer.Mul(e.num.Lead(), o.Den()), integer.Mul(o.num.Lead(), e.Den())), true
}

// Text writes e in the atoms of its field, as in "1 + 2*sqrt(3)".
func (e Element) Text(ctx context.Context, style Style, pi string) string {
	if e.IsZero() {
		return "0"
	}
	var b strings.Builder
	for _, s := range e.Summands(ctx, style, pi) {
		style.WriteTerm(&b, s.Times, s.Product)
	}
	return b.String()
}

// WriteTerm appends c·product to a sum.
func (s Style) WriteTerm(b *strings.Builder, c *big.Rat, product string) {
	if s == LaTeX {
		integer.WriteLaTeXTerm(b, c, product)
	} else {
		integer.WriteTerm(b, c, product)
	}
}

// Times returns the product of factors, of which some may be empty.
func (s Style) Times(factors ...string) string {
	return strings.Join(slices.DeleteFunc(factors, func(f string) bool { return f == "" }), s.pick("*", " "))
}

func (s Style) pick(plain, latex string) string {
	if s == LaTeX {
		return latex
	}
	return plain
}

type speller struct {
	ctx   context.Context
	style Style
	pi    string
}

// product spells times·Π atoms[i]^exponents[i]. Square roots of integers merge into one.
func (s speller) product(times *big.Rat, atoms []*atom, exponents []int) Summand {
	under, factors := big.NewInt(1), []string{""}
	for i, a := range atoms {
		switch n := a.integerUnderSquareRoot(); {
		case exponents[i] == 0:
		case n != nil:
			common := new(big.Int).GCD(nil, nil, under, n)
			under.Quo(under.Mul(under, n), integer.Mul(common, common))
			times = new(big.Rat).Mul(times, new(big.Rat).SetInt(common))
		default:
			factors = append(factors, s.power(a, exponents[i]))
		}
	}
	if under.Cmp(integer.One) != 0 {
		factors[0] = s.power(&atom{radicand: BigInt(under), order: 2}, 1)
	}
	return Summand{times, s.style.Times(factors...)}
}

// power spells a positive power of an atom.
func (s speller) power(a *atom, exponent int) string {
	raised := ""
	if exponent > 1 {
		raised = fmt.Sprintf(s.style.pick("^%d", "^{%d}"), exponent)
	}
	switch {
	case a.order > 0:
		under := a.radicand.Text(s.ctx, s.style, s.pi)
		if a.order == 2 {
			return fmt.Sprintf(s.style.pick("sqrt(%s)", `\sqrt{%s}`), under)
		}
		if !integer.IsDigits(under) {
			under = fmt.Sprintf(s.style.pick("(%s)", `\left(%s\right)`), under)
		}
		return fmt.Sprintf(s.style.pick("%s^(%s)", "%s^{%s}"), under, big.NewRat(int64(exponent), int64(a.order)).RatString())
	case a.turn != nil:
		name, angle := "cos", new(big.Rat).Add(a.turn, a.turn)
		if a.sine {
			name, angle = "sin", angle.Sub(halfTurn, angle)
		}
		var multiple strings.Builder
		s.style.WriteTerm(&multiple, new(big.Rat).SetInt(angle.Num()), s.style.pick(s.pi, `\pi`))
		if s.style == LaTeX {
			return fmt.Sprintf(`\%s%s\left(\frac{%s}{%v}\right)`, name, raised, &multiple, angle.Denom())
		}
		return fmt.Sprintf("%s(%s/%v)%s", name, &multiple, angle.Denom(), raised)
	}
	return RootText(s.ctx, a.value.Number(s.ctx), s.style) + raised
}

var exponents = regexp.MustCompile(`\^(\d+)`)

// RootText writes x as "root(x^3 - 2, 1)", which counts the real roots of its minimal polynomial from the least.
func RootText(ctx context.Context, x root.Number, style Style) string {
	minpoly := x.Minimal(ctx)
	position := 1 + slices.IndexFunc(root.Irreducible(minpoly).Isolate(ctx, nil), func(y root.Number) bool {
		return x.Cmp(ctx, y) == 0
	})
	text := minpoly.Text(integer.One, "x")
	if style == LaTeX {
		text = exponents.ReplaceAllString(strings.ReplaceAll(text, "*", " "), "^{$1}")
		return fmt.Sprintf(`\mathrm{root}_{%d}(%s)`, position, text)
	}
	return fmt.Sprintf("root(%s, %d)", text, position)
}
