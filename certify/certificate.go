package certify

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/text/table"
	"github.com/orthocert/orthocert/poly"
)

// A Verdict is the answer for a pair.
type Verdict int

// The verdicts.
const (
	Undecided    Verdict = iota // there is no proof either way
	Equivalent                  // f(Rx) = g(x) for the certificate's R
	Inequivalent                // no R has f(Rx) = g(x)
)

// String returns the verdict in lower case, as a certificate has it.
func (v Verdict) String() string {
	switch v {
	case Equivalent:
		return "equivalent"
	case Inequivalent:
		return "inequivalent"
	}
	return "undecided"
}

// UnmarshalJSON reads the name of a verdict, as a certificate has it, or the number that encoding/json
// writes for a Verdict. On an error v is unchanged.
func (v *Verdict) UnmarshalJSON(data []byte) error {
	if v == nil {
		return errors.New("certify: the verdict is nil")
	}
	if !bytes.HasPrefix(data, []byte(`"`)) {
		return json.Unmarshal(data, (*int)(v))
	}
	var name string
	if err := json.Unmarshal(data, &name); err != nil {
		return err
	}
	for _, verdict := range []Verdict{Undecided, Equivalent, Inequivalent} {
		if name == verdict.String() {
			*v = verdict
			return nil
		}
	}
	return fmt.Errorf("certify: the verdict %.20q is not equivalent, inequivalent or undecided", name)
}

// A Certificate is a pair, a verdict and its proof. A nil or zero one is
// [Undecided]. One that was read from JSON is a claim until Verify accepts it.
type Certificate struct {
	question
	// Unless it is undecided, one that comes from Exact is proven at once. One that
	// was read has a claim, and is proven when Verify has accepted that.
	claim  *proof.Claim
	proven *atomic.Pointer[proof.Proof]

	reason   string
	places   int
	decimals [][]string // as read, or the best R of an undecided pair
	residual string
	motion   motionDecimals // as read

	findings []route.Finding
	steps    *route.Steps
}

var (
	// ErrNotProven is matched by the error of a certificate that does not prove its verdict.
	ErrNotProven = errors.New("the certificate does not prove its verdict")
	// ErrNoMatrix is matched by the error for asking a certificate for an R that it does not hold.
	ErrNoMatrix = errors.New("the certificate has no such matrix")
)

func (c *Certificate) orZero() *Certificate {
	if c == nil {
		return new(Certificate)
	}
	return c
}

// proof returns the proof if it has passed its check, and else nil.
func (c *Certificate) proof() proof.Proof {
	if c == nil || c.proven == nil || c.proven.Load() == nil {
		return nil
	}
	return *c.proven.Load()
}

// Verdict returns the answer. For a certificate that was read it is only what that claims, unless
// [Certificate.Verified].
func (c *Certificate) Verdict() Verdict {
	claim := c.orZero().claim
	_, isWitness := c.proof().(proof.Witness)
	switch {
	case isWitness, claim != nil && claim.IsOfEquivalence():
		return Equivalent
	case claim != nil, c.proof() != nil:
		return Inequivalent
	}
	return Undecided
}

// Reason says in words why the verdict holds, or why there is none. Verify does
// not check the words. If it has refused the proof, they give way to why it did.
func (c *Certificate) Reason() string {
	return cmp.Or(c.orZero().refused(c.Verdict().String()), c.orZero().reason)
}

// Kind returns the kind of proof, as JSON names it, or "" if there is none.
func (c *Certificate) Kind() string {
	if c.Verdict() == Undecided {
		return ""
	}
	if c.claim != nil {
		return c.claim.Record().Kind
	}
	return c.proof().Kind()
}

// Variables returns the variables, in the order of the rows and columns of R.
func (c *Certificate) Variables() []string { return c.orZero().variables() }

// Pair returns f and g, both in the certificate's variables.
func (c *Certificate) Pair() (f, g *poly.Poly) {
	return (*poly.Poly)(c.orZero().f), (*poly.Poly)(c.orZero().g)
}

// RotationsOnly reports whether the question was for determinant 1.
func (c *Certificate) RotationsOnly() bool { return c.orZero().group.Proper }

// Verified reports whether the proof has passed its check: in [Exact], or in Verify since
// it was read. It is false for [Undecided].
func (c *Certificate) Verified() bool { return c.proof() != nil }

// UpTo returns the freedoms of the question.
func (c *Certificate) UpTo() Freedom { return Freedom(c.orZero().group.UpTo) }

// Parameters returns the variables that do not move. They follow the others in f and g.
func (c *Certificate) Parameters() []string { return c.orZero().parameterNames() }

// String gives the verdict and the reason, for a verified pair in few variables the map, and any warnings.
// If Verify has refused the proof, it says that instead.
func (c *Certificate) String() string { return c.summary() + warningLines(c.Warnings()) }

func (c *Certificate) summary() string {
	text := c.Verdict().String()
	if refused := c.orZero().refused(text); refused != "" {
		return refused
	}
	if c.Verdict() != Undecided && !c.Verified() {
		text += " (not verified)"
	}
	if c.Reason() != "" {
		text += ": " + c.Reason()
	}
	if c.Verdict() != Equivalent || !c.Verified() || len(c.Variables()) > shownVariables {
		return text
	}
	r, errR := c.Decimal(context.Background(), shownPlaces)
	motion, errMotion := c.motionDecimals(context.Background(), shownPlaces)
	if errR != nil || errMotion != nil {
		return text
	}
	return text + "\nR ≈\n" + table.Matrix(r, "  ") + motion.String()
}

// A String method shows a matrix of at most this many rows, to these places.
const shownVariables, shownPlaces = 10, 6
