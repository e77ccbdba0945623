// Package spot checks a map a second time, by interval arithmetic at one point.
//
// It starts again from the texts of the certificate, with a reader of its own. Each constant is
// enclosed as it is written, and t from its interval. So it knows nothing of towers of fields, of
// embeddings or of primes, and a mistake in those cannot reach it.
//
// It proves nothing: a false identity may hold at the point, or fail by too little to be seen. But
// the enclosures of two equal numbers always meet, so it never calls a true identity false.
package spot

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Question is f and g as a certificate writes them.
type Question struct {
	F, G                  string
	Variables, Parameters []string
}

// A Map is the numbers of f(s·R·(x - origin) + translation) = c·g(x), as polynomials in t.
// The exact check must have accepted their form: their sizes, and that the interval holds one root.
type Map struct {
	Minpoly  string // "" if there is no t
	Interval [2]*big.Rat

	Entries [][]string
	// IsPolar says that the entries are those of T, that R is its polar factor, and that f and g are quadrics
	// in their variables.
	IsPolar bool

	Translation, Origin []string // nil for zero
	Scale, Factor       string   // "" for 1

	// Centre, unless it is nil, gives both the translation and the origin, as the floors of
	// 2^prec times their entries. No certificate spells out the centre of a symmetry group.
	Centre func(ctx context.Context, prec int) []big.Int
}

var (
	errNotOrthogonal = errors.New("the matrix R is not orthogonal")
	errNotImage      = errors.New("the map does not take f to g")
)

const (
	firstPrecision = 192
	growth         = 4 // of the precision, while the enclosures are too wide
	// sharpBits is how many leading bits of the two sides must be known before they count as equal.
	sharpBits = 64
	// bitsPerByte and spareBits bound the precision by the length of the texts. Cancellation in
	// expanded texts loses less. Only two sides that are both zero stay unsharp for ever.
	bitsPerByte, spareBits = 8, 4096
	// workPerByte and spareWork bound all the trials after the first. A cosine to the length of a long
	// number costs far more than the exact check, which has passed and must not be undone by a limit.
	workPerByte, spareWork = 2000, 1e8
)

// Check returns an error if an identity of the map surely fails at a point that is drawn from a hash of the texts.
func Check(ctx context.Context, q Question, m Map) error {
	seed, length := digest(q, m)
	roots := knownRoots{}
	t, err := generator(ctx, m)
	if err != nil {
		return err
	}
	try := func(ctx context.Context, prec int) (isSharp bool, err error) {
		// The same seed gives the same point at each precision.
		random := rand.New(rand.NewChaCha8(seed))
		return newTrial(&enclosures{ctx: ctx, prec: prec, roots: roots}, random, q, m, t).run()
	}
	isSharp, err := try(ctx, firstPrecision)
	limit.Optional(ctx, spareWork+workPerByte*float64(length), func(ctx context.Context) {
		enough := bitsPerByte*length + spareBits
		prec := firstPrecision
		for err == nil && !isSharp && prec <= enough {
			prec *= growth
			isSharp, err = try(ctx, prec)
		}
	})
	return err
}

// digest returns a hash of all the texts, and their length together.
func digest(q Question, m Map) (sum [sha256.Size]byte, length int) {
	texts := slices.Concat(q.Variables, q.Parameters, []string{q.F, q.G, m.Minpoly, m.Scale, m.Factor},
		m.Translation, m.Origin, slices.Concat(m.Entries...))
	hash := sha256.New()
	for _, text := range texts {
		fmt.Fprintf(hash, "%d:%s", len(text), text) // the length keeps one text apart from the next
		length += len(text)
	}
	return [sha256.Size]byte(hash.Sum(nil)), length
}

// generator returns t, or 0 if the map has none.
func generator(ctx context.Context, m Map) (root.Number, error) {
	if m.Minpoly == "" {
		return root.Number{}, nil
	}
	minpoly, err := readPolynomial(ctx, m.Minpoly, "t")
	if err != nil {
		return root.Number{}, err
	}
	return root.Irreducible(zpoly.FromRats(minpoly.dense())).Between(m.Interval[0], m.Interval[1]), nil
}
