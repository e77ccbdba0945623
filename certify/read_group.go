package certify

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync/atomic"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// UnmarshalJSON is [ReadGroup] with the default limits. On an error g is unchanged.
func (g *Group) UnmarshalJSON(data []byte) error {
	if g == nil {
		return errors.New("certify: the group is nil")
	}
	read, err := ReadGroup(context.Background(), bytes.NewReader(data))
	if err == nil {
		*g = *read
	}
	return err
}

// ReadGroup is [Read] for the certificate of a symmetry group.
func ReadGroup(ctx context.Context, r io.Reader, options ...Option) (*Group, error) {
	return readJSON(ctx, r, options, decodeGroup)
}

// groupKeys are those that the certificate of a group may have.
var groupKeys = []string{"format", "f", "group", "up_to", "variables", "parameters", "dimension", "components", "complete", "name", "generators", "centre", "proof"}

func decodeGroup(ctx context.Context, data []byte, limits limit.Set) (*Group, error) {
	var d groupDocument
	if err := cmp.Or(proof.CheckKeys(data, groupKeys...), json.Unmarshal(data, &d)); err != nil {
		return nil, blamingPair(data, err)
	}
	if d.Format < 2 || d.Proof == nil {
		return nil, errors.New("a symmetry group needs format 2 and a proof")
	}
	if d.Proof.Format() > d.Format {
		return nil, errLaterFormat(d.Format)
	}
	claims := groupClaims{complete: d.Complete, name: d.Name, generators: d.Generators, centre: d.Centre}
	dimension, err := strconv.ParseUint(d.Dimension, 10, 31)
	if err != nil || d.Components != "" && (!integer.IsDigits(d.Components) || len(d.Components) > limits.Number/3) {
		return nil, errors.New("the dimension or the number of components is not a whole number")
	}
	claims.dimension = int(dimension)
	if d.Components != "" {
		claims.components = integer.Digits(d.Components)
	}
	decoder := newDecoder(ctx, d.Format, limits)
	q, err := d.question(decoder, d.F, d.F, d.Proof.Parts()...)
	if err != nil {
		return nil, err
	}
	if q.polarFormat(d.Proof.Parts()...) > d.Format {
		return nil, errLaterFormat(d.Format)
	}
	g := &Group{question: q, claims: claims, facts: new(atomic.Pointer[proof.Facts])}
	if g.claim, err = decoder.DecodeGroup(*d.Proof); err != nil {
		return nil, fmt.Errorf("the proof: %w", err)
	}
	g.length, g.abbreviated = len(data), decoder.Reader.Abbreviated(len(data))
	return g, nil
}
