package frame

import (
	"context"
	"hash/fnv"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
)

// placeFor returns a place of k whose prime is drawn from a hash of some coefficients.
//
// Any place is sound. But a frame is missed at one whose prime divides a denominator, or a gap between
// two eigenvalues. A fixed prime would do that for all the forms that are written with it.
func placeFor(ctx context.Context, k *numfield.Field, coefs numfield.Matrix) numfield.Place {
	hash := fnv.New64a()
	hash.Write(coefs.Den.Bytes())
	for _, power := range coefs.Powers {
		for i := range power.A {
			hash.Write(power.A[i].Bytes())
		}
	}
	const reach = 1 << 50 // below the largest prime, which is well within the range of package modular
	return k.PlaceBelow(ctx, modular.Prime(0).P-hash.Sum64()%reach)
}
