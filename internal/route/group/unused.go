package group

import (
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/proof"
	"github.com/orthocert/orthocert/internal/route"
	"github.com/orthocert/orthocert/internal/route/isometry"
	"github.com/orthocert/orthocert/internal/route/recognize"
)

// byUsedDirections splits off the directions along which the polynomial is constant, and finds its group in the others.
func (f finder) byUsedDirections() (found proof.Symmetry, ok bool) {
	ctx, n := f.Ctx, f.Pair.N()
	unused := isometry.Short(ctx, proof.Unused(ctx, f.Pair))
	if unused.Rows() == 0 || unused.Rows() == n {
		return found, false
	}
	f.Stage("splitting off unused directions", 0)
	used, err := orthonormalComplement(f.Over(), unused)
	if err != nil {
		f.stoppedBy(err)
		return found, false
	}
	var within proof.Symmetry
	f.Within("in the used directions: ", proof.Restricted(ctx, f.Pair, used, unused), func(inner *route.Solver) {
		within, ok = first(finder{inner, f.isCareful, f.obstacle}.bounded())
	})
	if !ok {
		return found, false
	}

	found = proof.Symmetry{Bound: within.Bound, Used: used}
	mirror := isometry.Reflect(ctx, unused.Row(0).T(), numfield.Identity(n)) // it moves only an unused direction
	rest := unused.Projector(ctx)
	over := recognize.Over{Ctx: ctx, Field: numfield.Join(f.Pair.Field, used.Field), MaxDegree: f.MaxDegree()}
	for _, generator := range within.Generators {
		r, hasEntries := proof.Entries(generator)
		if !hasEntries {
			return found, false
		}
		isReflection := r.Orientation(ctx) < 0
		if r, ok = over.Rebased(r); !ok {
			f.stoppedBy(recognize.TooLarge(0))
			continue
		}
		r = used.T().Mul(ctx, r).Mul(ctx, used).Add(rest)
		if isReflection && f.Pair.Proper {
			r = r.Mul(ctx, mirror)
		}
		found.Generators = append(found.Generators, proof.Matrix{R: r})
	}
	if !f.Pair.Proper {
		found.Generators = append(found.Generators, proof.Matrix{R: mirror})
	}
	return found, true
}

// orthonormalComplement returns an orthonormal basis of what is orthogonal to a subspace, as rows.
//
// Each vector may take a square root. So if the subspace itself is the smaller, it is made orthonormal
// instead, and reflections complete its basis with no further root.
func orthonormalComplement(over recognize.Over, space numfield.Matrix) (numfield.Matrix, error) {
	ctx, n := over.Ctx, space.Cols()
	complement := isometry.Short(ctx, space.Kernel(ctx))
	if complement.Rows() <= space.Rows() {
		return orthonormal(over, complement)
	}
	basis, err := orthonormal(over, space)
	if err != nil {
		return basis, err
	}
	r, _ := isometry.Carry(ctx, numfield.Identity(n).Slice(complement.Rows(), n), basis)
	return r.T().Slice(0, complement.Rows()), nil
}

// orthonormal returns such a basis of a subspace, as rows, with as few square roots as it finds.
func orthonormal(over recognize.Over, space numfield.Matrix) (numfield.Matrix, error) {
	surds := isometry.Match(over, space, numfield.Identity(space.Rows()))
	columns, err := over.Sum(numfield.Zero(space.Cols(), space.Rows()), surds)
	return columns.T(), err
}
