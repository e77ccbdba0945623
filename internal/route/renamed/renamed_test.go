package renamed

import (
	"testing"

	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/internal/testkit/solve"
	"github.com/orthocert/orthocert/poly"
)

func TestRelabellingsAndTheirCheck(t *testing.T) {
	ctx := t.Context()
	s := sample.New(1)
	f := s.Sparse(40)
	g := s.Relabelled(f)
	found := solve.By(ctx, solve.Pair(f, g, proof.Group{}), IfSparse).Proof()
	if found == nil {
		t.Fatal("no relabelling was found")
	}
	longer := cases.Must(g.Add(cases.Must(poly.Parse("x1^5"))))
	for name, other := range map[string]*poly.Poly{"negated": g.Neg(), "longer": longer} {
		if proof.Verify(ctx, found, solve.Pair(f, other, proof.Group{})) == nil {
			t.Errorf("the matrix verifies with g %s", name)
		}
	}

	mirror := proof.Matrix{R: numfield.Identity(1).Neg()}
	rotations := proof.Group{Proper: true}
	cases.Refused(t, proof.Verify(ctx, mirror, solve.Read("x1^3", "-x1^3", rotations)), "not a rotation")
	cases.Refused(t, proof.Verify(ctx, mirror, solve.Read("x1^3", "x1^3", proof.Group{})), "is not g")
	// This matrix has one entry in each row, and is singular.
	singular := proof.Matrix{R: numfield.NewMatrix(2, 2, []numfield.Element{numfield.Int(1), {}, numfield.Int(1), {}})}
	cases.Refused(t, proof.Verify(ctx, singular, solve.Read("x*y", "x^2", proof.Group{})), "not orthogonal")
}

// The invariant that refutes large pairs must be one: it may tell no pair from its image.
func TestGramIsInvariant(t *testing.T) {
	s := sample.New(2)
	f := s.Dense(3, 5, 4, 2, 1, 0)
	g := s.Rotated(f)
	for laplacians := range 3 {
		gram := proof.Gram{Prime: modular.Prime(0).P, Laplacians: laplacians}
		if proof.Verify(t.Context(), gram, solve.Pair(f, g, proof.Group{})) == nil {
			t.Errorf("with %d Laplacians it tells f from its image", laplacians)
		}
		if proof.Verify(t.Context(), gram, solve.Pair(f, g.Neg(), proof.Group{})) != nil {
			t.Errorf("with %d Laplacians it does not tell f from the negative of its image", laplacians)
		}
	}
}
