package numfield

import (
	"context"
	"errors"
	"math/big"

	"github.com/orthocert/orthocert/internal/arith/zpoly"
)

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

// Embed returns a copy of the claimed field k that extends sub. Entry i of images is
// claimed to be the number values[i] of sub. Those must include multiples of sub's atoms.
// Nothing is tested: see [Field.CheckEmbedding].
func (k *Field) Embed(sub *Field, values []Element, images []zpoly.Poly, dens []*big.Int) (*Field, error) {
	over := Claim(k.minpoly, k.lo, k.hi)
	var generatorOf func(level *Field) (Element, error)
	generatorOf = func(level *Field) (Element, error) {
		if level == nil {
			return Element{}, nil
		}
		below, err := generatorOf(level.base)
		if err != nil || level.step.sameGenerator {
			return below, err
		}
		for i, value := range values {
			if value.field == nil {
				continue
			}
			if ratio, ok := level.step.atom.value.rationalMultipleOf(value); ok {
				image := over.Element(images[i], dens[i]).Mul(Rat(ratio))
				return below.Mul(BigInt(level.step.baseWeight)).Add(image.Mul(BigInt(level.step.atomWeight))), nil
			}
		}
		return below, errors.New("f or g has an irrational constant that the listed constants do not give")
	}
	image, err := generatorOf(sub)
	over.base, over.image = sub, image
	return over, err
}

// CheckEmbedding tests that k, which has passed its own checks, takes the generator
// of a field below it for the right real number. Then it does so for all that field's elements.
func (k *Field) CheckEmbedding(ctx context.Context, sub *Field) error {
	if sub != nil && sub != k && !sub.Generator().In(k).Is(ctx, sub.Root()) {
		return errors.New("the constants of f and g are not the numbers that the proof takes them for")
	}
	return nil
}
