package script

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/orthocert/orthocert/algnum"
)

// A field is Q(t), for the only root t of a polynomial in an interval. With no polynomial it is Q.
// The names are those of a proof's keys.
type field struct {
	Minpoly  string
	Interval []string
}

// fieldOf returns the field that some numbers generate.
func fieldOf(ctx context.Context, numbers []algnum.Number) (f field, k algnum.Field, err error) {
	if k, _, err = algnum.CommonField(ctx, numbers...); err != nil {
		return f, k, err
	}
	t := k.Generator().Number()
	f.Minpoly = strings.ReplaceAll(t.MinPoly().String(), "x", "t")
	f.Interval, err = isolate(ctx, t)
	return f, k, err
}

// numbers returns a field that is not Q, for computing in.
func (f field) numbers(ctx context.Context) (algnum.Field, error) {
	least, errRoot := algnum.Parse("root(" + f.Minpoly + ", 1)")
	lo, errEnd := algnum.Parse(f.Interval[0])
	if err := cmp.Or(errRoot, errEnd); err != nil {
		return algnum.Field{}, err
	}
	roots, err := least.Conjugates(ctx)
	for _, root := range roots { // in increasing order
		if root.Cmp(lo) > 0 {
			return algnum.NewField(root), nil
		}
	}
	return algnum.Field{}, cmp.Or(err, errors.New("the interval of t holds no root"))
}

// inT writes a number of a field as a polynomial in its generator.
func inT(ctx context.Context, k algnum.Field, x algnum.Number) (string, error) {
	if value, isRational := x.Rat(); isRational {
		return value.RatString(), nil
	}
	value, err := k.Express(ctx, x)
	if err != nil {
		return "", err
	}
	return value.String(), nil
}

// rowsInT is [inT] for a matrix.
func rowsInT(ctx context.Context, k algnum.Field, rows ...[]algnum.Number) (texts [][]string, err error) {
	for _, row := range rows {
		own := make([]string, len(row))
		for j, x := range row {
			if own[j], err = inT(ctx, k, x); err != nil {
				return nil, err
			}
		}
		texts = append(texts, own)
	}
	return texts, nil
}

// isolate returns the ends of an interval that holds x and none of its conjugates.
func isolate(ctx context.Context, x algnum.Number) ([]string, error) {
	// The cosines of multiples of π/q are over 4/q² apart, and the limit on fields keeps q far
	// below 2^16. So this width also parts one from those that are not its conjugates.
	const firstBits = 32
	conjugates, err := x.Conjugates(ctx)
	for prec := uint(firstBits); err == nil; prec *= 2 {
		lo, hi := x.Interval(prec)
		intrudes := func(y algnum.Number) bool {
			below, above := y.Interval(prec)
			return below.Cmp(hi) <= 0 && above.Cmp(lo) >= 0 && !y.Equal(x)
		}
		if !slices.ContainsFunc(conjugates, intrudes) {
			return []string{lo.RatString(), hi.RatString()}, nil
		}
	}
	return nil, err
}
