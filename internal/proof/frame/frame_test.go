package frame

import (
	"fmt"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func formOf(t *testing.T, text string) (*dense.Space, dense.Form) {
	f := (*sparse.Poly)(sample.New(1).Rotated(cases.Must(poly.Parse(text))))
	s := dense.NewSpace(len(f.Names()), f.Degree(), limit.Default())
	return s, s.FromSparse(t.Context(), 0, f, nil)[0]
}

func TestTheFormIsDiagonalInItsFrame(t *testing.T) {
	ctx := t.Context()
	for _, text := range []string{"a^3 + 2*b^3 + 3*c^3 + d^3", "a*b*c*d*e"} {
		s, f := formOf(t, text)
		spectra, err := Find(ctx, s, Gram, f, f)
		if err != nil {
			t.Fatal(err)
		}
		forms := dense.List{f}
		form := canonical.New(ctx, s, forms, spectra[0].Vectors(ctx, 64), 64, canonical.Scales(ctx, 64, forms))
		if got, want := len(canonical.Colours(ctx, form)[0]), strings.Count(text, "+")+1; got != want {
			t.Errorf("%s has %d terms in its frame", text, got)
		}
	}
}

// Each step of the proof refuses a polynomial h that a wrong guess could give.
func TestFalseGuessesAreRefused(t *testing.T) {
	s, f := formOf(t, "a^3 + b^3 + c^3 + d^3")
	o := newOperator(t.Context(), s, Gram, f, nil)
	h, rest := o.commutingFactor()
	kernel, ok := o.kernel(h, rest)
	one := numfield.Poly{numfield.Int(1)}
	if _, notInKernel := o.kernel(h, one); !ok || notInKernel || o.simple(h, one) != nil {
		t.Error("rows that h(Φ) does not kill are taken")
	}
	if _, tooFew := o.kernel(h, append(numfield.Poly{}, numfield.Element{})); tooFew {
		t.Error("rows that do not span the kernel are taken")
	}
	if !o.commutes(o.matrix(kernel.Row(0)), kernel) || o.commutes(o.matrix(o.random(1)), kernel) {
		t.Error("commutes does not tell a member from any matrix")
	}
}

// The kernel for h = t - λ is here the matrices with no diagonal. One of them has distinct eigenvalues, and it is no frame.
func TestAKernelThatDoesNotCommuteGivesNoFrame(t *testing.T) {
	s, f := formOf(t, "a*b*c")
	o := newOperator(t.Context(), s, Gram, f, nil)
	diagonal, offDiagonal := o.commutingFactor()
	kernel, ok := o.kernel(offDiagonal, diagonal)
	if !ok || o.simple(offDiagonal, diagonal) == nil || o.central(diagonal, offDiagonal) == nil {
		t.Fatal("the factors are not as supposed")
	}
	if o.central(offDiagonal, diagonal) != nil {
		t.Error("a kernel that does not commute is taken")
	}
	if o.commutes(o.matrix(kernel.Row(0)), kernel) {
		t.Error("a member commutes with all the rows, and not just with itself")
	}
	// For a sum of cubes that kernel has the identity too, and is too large to be found.
	s, f = formOf(t, "a^3 + b^3 + c^3")
	o = newOperator(t.Context(), s, Gram, f, nil)
	diagonal, offDiagonal = o.commutingFactor()
	if o.simple(offDiagonal, diagonal) == nil || o.central(offDiagonal, diagonal) != nil {
		t.Error("a kernel that was not found is taken")
	}
}

func TestTheKernelOfAFactorOfHigherDegree(t *testing.T) {
	s, f := formOf(t, "a^3 + 2*b^3 + 3*c^3 + 4*d^3")
	o := newOperator(t.Context(), s, Gram, f, nil)
	h, rest := o.commutingFactor()
	// It has the diagonal matrices of trace zero.
	if kernel, ok := o.kernel(h, rest); !ok || len(h) != 4 || kernel.Rows() != 3 {
		t.Errorf("h has %d coefficients, and its kernel %d rows", len(h), kernel.Rows())
	}
}

func TestAFrameThatPassesTheWorkLimitIsNotBegun(t *testing.T) {
	s, f := formOf(t, "a^3 + b^3 + c^3 + d^3 + e^3 + f^3 + g^3 + h^3")
	limits := limit.Default()
	limits.Work = 1
	ctx := limit.ForCheck(t.Context(), limits)
	work, words := Cost(s, f.Degree)
	want := limit.Allows(ctx, work, words)
	got := task.Run(ctx, func() { _, _ = Find(ctx, s, Gram, f, f) })
	if want == nil || fmt.Sprint(got) != want.Error() {
		t.Errorf("the error is %v; want that for the whole cost, %v", got, want)
	}
}

func TestFormsWithNoFrame(t *testing.T) {
	ctx := t.Context()
	s, cubes := formOf(t, "a^3 + b^3 + c^3")
	_, other := formOf(t, "(a^3 + b^3 + c^3)*1000")
	if _, err := Find(ctx, s, Gram, cubes, other); err != ErrNone {
		t.Errorf("with another operator the error is %v", err)
	}
	// The factor h of the first suits the second too, but only the second has distinct eigenvalues in its kernel.
	wider, degenerate := formOf(t, "a^3 + b^3 + 0*c + 0*d")
	_, full := formOf(t, "a^3 + b^3 + c^3 + d^3")
	if _, err := Find(ctx, wider, Gram, degenerate, full); err != ErrNone {
		t.Errorf("with a frame on one side the error is %v", err)
	}
	wider, generic := formOf(t, sample.New(1).Dense(9, 4).String())
	if _, err := Find(ctx, wider, Gram, generic, generic); err != ErrNone {
		t.Errorf("with no symmetry the error is %v", err)
	}
}

func TestAPlaceThatDividesADenominatorShowsNoKernel(t *testing.T) {
	ctx := t.Context()
	s, cubes := formOf(t, "a^3 + b^3 + c^3")
	o := newOperator(ctx, s, Gram, cubes, nil)
	one := numfield.Poly{numfield.Int(1)}
	h := append(numfield.Poly{numfield.Int(int64(o.place.P)).Inv(ctx)}, one...)
	if _, ok := o.kernel(h, one); ok {
		t.Error("a polynomial with no image has a kernel")
	}
	_, divided := formOf(t, fmt.Sprintf("(a^3 + b^3 + c^3)/%d", o.place.P))
	awkward := newOperator(ctx, s, Gram, divided, nil)
	awkward.place = o.place
	if _, ok := awkward.kernel(append(one, one...), one); ok {
		t.Error("an operator with no image has a kernel")
	}
}

// A form is written with the prime that another one got, in each way that would hide its frame there.
func TestNoPrimeHidesAFrame(t *testing.T) {
	ctx := t.Context()
	for _, text := range []string{"(a^3 + b^3 + c^3)/%d", "%d*(a^3 + b^3 + c^3)", "a^3 + (%d + 1)*b^3 + 2*c^3"} {
		prime := modular.Prime(0).P
		for range 2 {
			s, f := formOf(t, fmt.Sprintf(text, prime))
			if _, err := Find(ctx, s, Gram, f, f); err != nil {
				t.Errorf("%s, with %d: %v", text, prime, err)
			}
			prime = placeFor(ctx, nil, f.Coefs).P
		}
	}
}
