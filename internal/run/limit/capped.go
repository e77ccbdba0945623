package limit

import (
	"context"
	"errors"

	"github.com/orthocert/orthocert/internal/run/task"
)

// Capped is like [Optional], but each step of f keeps the limits that the context has. It reports whether f finished.
func Capped(ctx context.Context, work float64, f func(context.Context)) (finished bool) {
	outer, ok := ctx.Value(accountKey{}).(*account)
	if !ok {
		return Capped(ForSearch(ctx, Default()), work, f)
	}
	own := &account{limits: outer.limits, perStep: outer.perStep, memory: outer.memory}
	own.inTotal = work / float64(outer.limits.Work)
	err := task.Try(func() { f(open(ctx, own)) })
	if !errors.Is(err, Err) {
		task.Require(err)
	}
	return err == nil
}
