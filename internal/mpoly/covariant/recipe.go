package covariant

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Op is an operation of a recipe.
type Op string

// The operations, with the results of earlier steps written a, b, ...
const (
	Part      Op = "part"      // part k: the homogeneous part of degree k of the polynomial
	Radius    Op = "radius"    // radius: x·x
	Laplacian Op = "laplacian" // laplacian a
	Contract  Op = "contract"  // contract a b k
	Sum       Op = "sum"       // sum a b ... v w ...: v·a + w·b + ...
	Det       Op = "det"       // det a t: det(tI - Hessian of a)
	Jacobian  Op = "jacobian"  // jacobian a b ...
)

// A Step applies an operation to the results of earlier steps and to integers.
type Step struct {
	Op   Op
	Of   []int
	With []int
}

// A Recipe is a straight-line program. Its value is that of its last step.
type Recipe []Step

// String writes a step with #i for the result of step i.
func (s Step) String() string {
	text := string(s.Op)
	for _, i := range s.Of {
		text += " #" + strconv.Itoa(i)
	}
	for _, k := range s.With {
		text += " " + strconv.Itoa(k)
	}
	return text
}

// Lines returns the steps as text.
func (r Recipe) Lines() (lines []string) {
	for _, s := range r {
		lines = append(lines, s.String())
	}
	return lines
}

// ParseRecipe reads what Lines writes. [Recipe.Plan] checks its meaning.
func ParseRecipe(lines []string) (r Recipe, err error) {
	for i, line := range lines {
		words := strings.Split(line, " ")
		s := Step{Op: Op(words[0])}
		for _, word := range words[1:] {
			digits, isResult := strings.CutPrefix(word, "#")
			k, err := strconv.ParseUint(digits, 10, 30)
			if err != nil || isResult && len(s.With) > 0 {
				return nil, fmt.Errorf("step %d of the recipe is malformed at %.20q", i, word)
			}
			if isResult {
				s.Of = append(s.Of, int(k))
			} else {
				s.With = append(s.With, int(k))
			}
		}
		r = append(r, s)
	}
	return r, nil
}

// Pruned returns the steps that step last depends on, ending with it.
func (r Recipe) Pruned(last int) (out Recipe) {
	needed := make([]bool, last+1)
	needed[last] = true
	for i := last; i >= 0; i-- {
		for _, j := range r[i].Of {
			needed[j] = needed[j] || needed[i]
		}
	}
	moved := make([]int, last+1)
	for i, s := range r[:last+1] {
		if needed[i] {
			moved[i], s.Of = len(out), slices.Clone(s.Of)
			for k, j := range s.Of {
				s.Of[k] = moved[j]
			}
			out = append(out, s)
		}
	}
	return out
}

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
		p.Degrees, p.Cost, p.Words = append(p.Degrees, degree), p.Cost+cost, p.Words+count(n, degree)
		p.Oriented, scratch = p.Oriented || s.Op == Jacobian, max(scratch, words)
	}
	p.Words += scratch
	return p, nil
}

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
	case takes(Part, 0, 1):
		degree = s.With[0]
	case takes(Radius, 0, 0):
		degree = 2
	case takes(Laplacian, 1, 0) && in[0] >= 2:
		degree, cost = in[0]-2, 4*count(n, in[0])+2*float64(n)*count(n, in[0]-2)
	case takes(Contract, 2, 1) && s.With[0] <= min(in[0], in[1]):
		k := s.With[0]
		a, b, inner := count(n, in[0]-k), count(n, in[1]-k), count(n, k)
		degree, cost, words = in[0]+in[1]-2*k, a*b*(inner+12)+6*(a+b)*inner, 2*(a+b)*inner+a*b
	case len(in) > 0 && takes(Sum, len(in), len(in)) && slices.Min(in) == slices.Max(in):
		degree, cost = in[0], 2*float64(len(in))*count(n, in[0])
	case takes(Det, 1, 1) && in[0] == 2:
		cost, words = 2*math.Pow(float64(n), 3), 2*float64(n)*float64(n)
	case takes(Jacobian, n, 0) && slices.Min(in) == 1 && slices.Max(in) == 1:
		cost, words = 2*math.Pow(float64(n), 3), float64(n)*float64(n)
	case takes(Jacobian, n, 0) && n <= 20 && slices.Min(in) >= 1:
		for i, k := range in {
			pairs, minors := count(n, degree)*count(n, k-1), limit.Binomial(n, i+1)
			degree += k - 1
			cost, words = cost+minors*float64(i+1)*(20*pairs+500), words+minors*(count(n, degree)+8)+pairs
		}
	default:
		return 0, 0, 0, false
	}
	return degree, cost + count(n, degree) + 500, words, degree <= math.MaxUint16
}

// Apply returns the result of a step, given those before it and the parts of
// the polynomial.
func (c *Calculus) Apply(s Step, results []Form, parts [][]uint64) Form {
	in := make([]Form, len(s.Of))
	for i, j := range s.Of {
		in[i] = results[j]
	}
	switch s.Op {
	case Part:
		if s.With[0] >= len(parts) {
			return Form{Degree: s.With[0]}
		}
		return Form{s.With[0], parts[s.With[0]]}
	case Radius:
		return c.Radius()
	case Laplacian:
		return c.Laplacian(in[0])
	case Contract:
		return c.Contract(in[0], in[1], s.With[0])
	case Det:
		return c.Det(in[0], c.F.Uint(uint64(s.With[0])))
	case Jacobian:
		return c.Jacobian(in)
	}
	sum := Form{Degree: in[0].Degree}
	for i, a := range in {
		sum = c.AddScaled(sum, c.F.Uint(uint64(s.With[i])), a)
	}
	return sum
}

// Run returns the result of each step of a well-formed recipe.
func (c *Calculus) Run(r Recipe, parts [][]uint64) []Form {
	results := make([]Form, 0, len(r))
	for _, s := range r {
		task.Check(c.ctx)
		results = append(results, c.Apply(s, results, parts))
	}
	return results
}

// Space returns s, or a larger space if the plan needs one.
func (p Plan) Space(s *dense.Space) *dense.Space {
	if d := slices.Max(p.Degrees); d > s.D {
		return dense.NewSpace(s.N, d, s.Limits)
	}
	return s
}

// Size returns an order such that the value of r on p, times p.Den^order, has
// integer coefficients, and a bound on their bit length. It is infinite for
// a recipe with Det or Jacobian.
func (r Recipe) Size(plan Plan, p dense.Poly) (order, size float64) {
	// The sum of the absolute coefficients grows by at most the degree with each
	// derivative. Bit counts are integers, exact in a float64 below any limit.
	orders, sizes := make([]float64, len(r)), make([]float64, len(r))
	log := func(k int) float64 { return float64(bits.Len(uint(k))) }
	for i, s := range r {
		switch s.Op {
		case Part:
			if orders[i] = 1; s.With[0] < len(p.Parts) {
				sizes[i] = float64(max(0, dense.LengthBits(p.Parts[s.With[0]])-p.Den.BitLen()+1))
			}
		case Radius:
			sizes[i] = 16
		case Laplacian:
			orders[i], sizes[i] = orders[s.Of[0]], sizes[s.Of[0]]+2*log(plan.Degrees[s.Of[0]])
		case Contract:
			for _, j := range s.Of {
				orders[i], sizes[i] = orders[i]+orders[j], sizes[i]+sizes[j]+float64(s.With[0])*log(plan.Degrees[j])
			}
		case Sum:
			for k, j := range s.Of {
				orders[i], sizes[i] = max(orders[i], orders[j]), max(sizes[i], sizes[j]+log(s.With[k])+log(len(s.Of)))
			}
		default:
			return math.Inf(1), math.Inf(1)
		}
	}
	order = orders[len(r)-1]
	return order, sizes[len(r)-1] + order*float64(p.Den.BitLen()) + 1
}

// Matrix returns the exact Hessian of the value of r on p, a quadratic form.
func (r Recipe) Matrix(ctx context.Context, plan Plan, s *dense.Space, p dense.Poly) *zmat.Fraction {
	order, size := r.Size(plan, p)
	task.Require(limit.Check("number", size, s.Limits.Number))
	ctx = limit.PerCore(ctx, plan.Words)
	// Collect would find this out only after the denominator and a first image.
	primes := size/modular.Bits + 1
	task.Require(limit.Allows(ctx, primes*plan.Cost, 2*primes*float64(s.N)*float64(s.N)))
	s = plan.Space(s)
	den := integer.Pow(p.Den, int(order))
	values := modular.Collect(ctx, int(size), plan.Cost+p.Parts.ModCost(), func(f *modular.Field) []uint64 {
		parts := p.Mod(f)
		if parts == nil {
			return nil
		}
		c := NewCalculus(ctx, s, f)
		entries := slices.Concat(c.Hessian(c.Run(r, parts)[len(r)-1])...)
		f.Scale(entries, f.Reducer().Int(den))
		return entries
	})
	return zmat.NewFraction(zmat.Of(s.N, s.N, values), new(big.Int).Set(den))
}
