package covariant

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
)

// A Plan is what can be told of a recipe without running it.
type Plan struct {
	Degrees  []int   // of each step's result
	Cost     float64 // word operations for one prime
	Words    float64 // memory
	Oriented bool    // whether the recipe commutes only with rotations
}

// Plan checks that r is well formed for polynomials in n variables.
func (r Recipe) Plan(n int) (Plan, error) {
	if len(r) == 0 {
		return Plan{}, errors.New("the recipe is empty")
	}
	var p Plan
	scratch := 0.0
	for i, s := range r {
		degree, cost, words, ok := s.Plan(n, p.Degrees)
		if !ok {
			return Plan{}, fmt.Errorf("step %d of the recipe, %.60q, is not a valid operation", i, s)
		}
		p.Degrees = append(p.Degrees, degree)
		p.Cost += cost
		p.Words += count(n, degree) // every result is kept
		scratch = max(scratch, words)
		p.Oriented = p.Oriented || s.Op == Jacobian
	}
	p.Words += scratch
	return p, nil
}

// maxJacobian bounds the variables of a Jacobian of forms that are not linear: it keeps 2ⁿ minors.
const maxJacobian = 20

// count returns the number of monomials of a degree.
func count(n, degree int) float64 { return limit.Binomial(n-1+degree, degree) }

// Plan returns the degree, cost and scratch memory of a step, given the
// degrees of the steps before it.
func (s Step) Plan(n int, degrees []int) (degree int, cost, words float64, ok bool) {
	in := make([]int, len(s.Of))
	for i, j := range s.Of {
		if j >= len(degrees) {
			return 0, 0, 0, false
		}
		in[i] = degrees[j]
	}
	takes := func(op Op, results, integers int) bool {
		return s.Op == op && len(in) == results && len(s.With) == integers
	}
	switch {
	case takes(Part, 0, 1), takes(Part, 0, 2):
		degree = s.With[0]
	case takes(Radius, 0, 0):
		degree = 2
	case takes(Laplacian, 1, 0) && in[0] >= 2:
		degree, cost = in[0]-2, 4*count(n, in[0])+2*float64(n)*count(n, in[0]-2)
	case takes(Contract, 2, 1) && s.With[0] <= min(in[0], in[1]):
		// Both forms are unfolded into matrices, and each pair of rows gives one dot product.
		k := s.With[0]
		a, b, inner := count(n, in[0]-k), count(n, in[1]-k), count(n, k)
		degree, cost, words = in[0]+in[1]-2*k, a*b*(inner+12)+6*(a+b)*inner, 2*(a+b)*inner+a*b
	case len(in) > 0 && takes(Sum, len(in), len(in)) && slices.Min(in) == slices.Max(in):
		degree, cost = in[0], 2*float64(len(in))*count(n, in[0])
	case takes(Det, 1, 1) && in[0] == 2:
		cost, words = 2*math.Pow(float64(n), 3), 2*float64(n)*float64(n)
	case takes(Jacobian, n, 0) && slices.Min(in) == 1 && slices.Max(in) == 1:
		cost, words = 2*math.Pow(float64(n), 3), float64(n)*float64(n)
	case takes(Jacobian, n, 0) && n <= maxJacobian && slices.Min(in) >= 1:
		degree, cost, words = planJacobian(in, nil)
	case takes(Jacobian, len(in), 1) && n <= maxJacobian && 1 <= s.With[0] && s.With[0] <= n && len(in) == n+s.With[0] &&
		slices.Min(in) >= 1 && slices.Min(in[n:]) >= 2:
		degree, cost, words = planJacobian(in[:n], in[n:])
	default:
		return 0, 0, 0, false
	}
	const overhead = 500 // of any step
	return degree, cost + count(n, degree) + overhead, words, degree <= math.MaxUint16
}

// planJacobian plans a determinant from the degrees of its forms, and of those whose Hessians it takes.
func planJacobian(forms, further []int) (degree int, cost, words float64) {
	n := len(forms)
	for i, k := range forms {
		column := k - 1 // the degree of its entries
		if j := i - (n - len(further)); j >= 0 {
			products := float64(n) * count(n, column) * count(n, further[j]-2)
			column += further[j] - 2
			cost, words = cost+products*float64(n+20), words+products+float64(n)*count(n, column)
		}
		// Each minor of the first i + 1 columns is a sum of i + 1 products of forms.
		pairs, minors := count(n, degree)*count(n, column), limit.Binomial(n, i+1)
		degree += column
		cost, words = cost+minors*float64(i+1)*(20*pairs+500), words+minors*(count(n, degree)+8)+pairs
	}
	return degree, cost, words
}

// Space returns s, or a larger space if the plan needs one.
func (p Plan) Space(s *dense.Space) *dense.Space {
	if d := slices.Max(p.Degrees); d > s.D {
		return dense.NewSpace(s.N, d, s.Limits)
	}
	return s
}
