// Package proof holds the question, the kinds of proof and their checks. Every
// verdict rests on [Verify]. Nothing here searches, and nothing here imports a
// route or the lenient reader.
//
// A check returns an error if the proof does not hold. It stops the task only at
// a limit or when the context ends.
package proof

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/internal/arith/zmat"
)

// A Proof settles a pair.
type Proof interface {
	// Kind returns the name of the kind, as JSON has it.
	Kind() string
	// Reason says in a sentence what a check that holds has shown.
	Reason(p *Pair) string

	// check returns nil if the proof holds for the pair, or else what is wrong.
	check(ctx context.Context, p *Pair) error
	encode(w *writer) Record
}

// A Witness is a proof of equivalence. Any other proof is of inequivalence.
type Witness interface {
	Proof
	// Fixed returns 2^prec·R with each entry within 2 of the true one.
	Fixed(ctx context.Context, prec int) zmat.Matrix
}

// Verify returns nil only if the proof holds for the pair.
func Verify(ctx context.Context, proof Proof, p *Pair) error {
	_, isWitness := proof.(Witness)
	_, isReduced := proof.(Reduced)
	allowsForFreedoms := isWitness || isReduced
	switch {
	case !isWitness && p.Same():
		return errors.New("f and g are the same polynomial")
	case !allowsForFreedoms && p.UpTo != 0:
		return fmt.Errorf("a proof of kind %s refutes only f(Rx) = g(x), and the question allows more", proof.Kind())
	}
	return proof.check(ctx, p)
}
