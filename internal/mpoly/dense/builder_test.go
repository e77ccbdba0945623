package dense

import (
	"context"
	"errors"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// One member is within the limits, and many are not: by the number of their coefficients, or by their length.
func TestManyMembersAreRefusedTogether(t *testing.T) {
	const degree = 20
	limits := limit.Default()
	limits.Terms = 2000
	s := NewSpace(2, degree, limits)
	members := func(count, bits int) (list List) {
		for member := range count {
			f := s.Zero(member, degree)
			for i := range f.Numerators() {
				f.Numerators()[i].Set(integer.Pow2(bits))
			}
			list = append(list, f)
		}
		return list
	}
	shift := numfield.NewMatrix(1, 2, []numfield.Element{numfield.Int(1), numfield.Int(2)})
	for name, build := range map[string]func(context.Context, List){
		"translated":  func(ctx context.Context, l List) { s.Translated(ctx, l, shift, 0) },
		"Laplacians":  func(ctx context.Context, l List) { s.Laplacians(ctx, l) },
		"homogenised": func(ctx context.Context, l List) { s.Homogenised(ctx, l.Members(), degree) },
		"aligned":     func(ctx context.Context, l List) { s.Align(ctx, l, nil) },
	} {
		for _, c := range []struct {
			count, bits int
			want        error
		}{{1, 6400, nil}, {1000, 1, limit.Err}, {30, 6400, limit.Err}} {
			ctx := limit.ForSearch(t.Context(), limits)
			if err := task.Try(func() { build(ctx, members(c.count, c.bits)) }); !errors.Is(err, c.want) {
				t.Errorf("%s, %d members of %d bits: the error is %v", name, c.count, c.bits, err)
			}
		}
	}
}
