// Package fields makes number fields and their elements for tests.
package fields

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
)

// Must returns the field and the element, and panics on an error.
func Must(k *numfield.Field, e numfield.Element, err error) (*numfield.Field, numfield.Element) {
	if err != nil {
		panic(err)
	}
	return k, e
}

const maxDegree = 64

// Kinds names the fields that [Named] makes.
var Kinds = []string{"rational", "quadratic", "biquadratic", "cyclotomic", "cube root", "quintic"}

// Named returns a field of one of the Kinds. The last two are not totally real, and
// the quintic one is not normal and has a generator that is no algebraic integer.
func Named(kind string) (k *numfield.Field) {
	ctx := context.Background()
	switch kind {
	case "biquadratic":
		k, _ = Must(k.Sqrt(ctx, numfield.Int(3), maxDegree))
		fallthrough
	case "quadratic":
		k, _ = Must(k.Sqrt(ctx, numfield.Int(2), maxDegree))
	case "cyclotomic":
		k, _ = Must(k.Cos(ctx, big.NewRat(2, 7), maxDegree))
	case "cube root":
		k, _ = Must(k.Radical(ctx, numfield.Int(2), 3, maxDegree))
	case "quintic":
		k = numfield.Of(ctx, root.Roots(ctx, zpoly.Ints(-1, -1, 0, 0, 0, 3), nil)[0].Value)
	}
	return k
}

// Element returns an element with small random coordinates, none of them zero.
func Element(random *rand.Rand, k *numfield.Field) numfield.Element {
	coordinates := make([]int64, k.Degree())
	for i := range coordinates {
		coordinates[i] = (1 + random.Int64N(5)) * (1 - 2*random.Int64N(2))
	}
	return k.Element(zpoly.Ints(coordinates...), big.NewInt(1+random.Int64N(3)))
}

// Matrix returns a matrix of such elements.
func Matrix(random *rand.Rand, k *numfield.Field, rows, cols int) numfield.Matrix {
	entries := make([]numfield.Element, rows*cols)
	for i := range entries {
		entries[i] = Element(random, k)
	}
	return numfield.NewMatrix(rows, cols, entries)
}

// Rotation returns a random rotation over k, by Cayley's transform.
func Rotation(random *rand.Rand, k *numfield.Field, n int) numfield.Matrix {
	m := Matrix(random, k, n, n)
	skew, one := m.Sub(m.T()), numfield.Identity(n)
	r, _ := one.Add(skew).Solve(context.Background(), one.Sub(skew))
	return r
}
