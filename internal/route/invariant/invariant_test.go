package invariant_test

import (
	"testing"

	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route/invariant"
	"github.com/orthocert/orthocert/internal/run/effort"
	"github.com/orthocert/orthocert/internal/spectral"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/solve"
)

func TestSplitAndSeparate(t *testing.T) {
	ctx := t.Context()
	pair := func(f, g string) *proof.Pair { return solve.Read(f, g, proof.Group{}) }
	// The quartic part hides the axes from no covariant but its own.
	p := pair("x^4 + y^4 + z^4 + x + 2*y + 3*z", "x^4 + y^4 + z^4 + 3*x + 2*y + z")
	recipe, differs := invariant.Split(ctx, p, &effort.Budget{Total: 1e9})
	axes := proof.NewAxes(ctx, cases.Must(proof.Matrices(ctx, p, recipe)), spectral.Fastest)
	if differs != nil || !axes[0].IsSimple() {
		t.Errorf("the recipe %q has repeated eigenvalues", recipe.Lines())
	}
	if invariant.Separate(ctx, p, 0, &effort.Budget{Total: 1e8}) != nil {
		t.Error("an equivalent pair is separated")
	}
	p = pair("x*y*z + x^4 + y^4 + z^4", "x*y*z - x^4 - y^4 - z^4")
	found := invariant.Separate(ctx, p, 0, &effort.Budget{Total: 1e8})
	if found == nil || proof.Verify(ctx, found, p) != nil {
		t.Errorf("the proof is %v", found)
	}
}
