package large_test

import (
	"errors"
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/large"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestALargePairIsRefutedOrRefused(t *testing.T) {
	const sum = "x1^100 + x2^100 + x3^100 + x4^100 + x5^100 + "
	against := func(g string) (string, error) {
		return task.Get(t.Context(), func() (string, error) {
			p := solve.Read(sum+"x6^100", g, proof.Group{})
			return solve.Kind(solve.By(t.Context(), p, large.Solve)), nil
		})
	}
	if kind, err := against(sum + "2*x6^100"); kind != "variances" {
		t.Errorf("different variances give %s, %v", kind, err)
	}
	if _, err := against(sum + "x6^100"); !errors.Is(err, limit.Err) {
		t.Errorf("the error is %v; want a limit", err)
	}
}
