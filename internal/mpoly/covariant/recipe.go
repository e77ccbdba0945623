package covariant

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orthocert/orthocert/internal/mpoly/dense"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// An Op is an operation of a recipe.
type Op string

// The operations, with the results of earlier steps written a, b, ...
const (
	Part      Op = "part"      // part k, or part k j: the part of degree k of the first, or j-th, member of the list
	Radius    Op = "radius"    // radius: x·x
	Laplacian Op = "laplacian" // laplacian a
	Contract  Op = "contract"  // contract a b k
	Sum       Op = "sum"       // sum a b ... v w ...: v·a + w·b + ...
	Det       Op = "det"       // det a t: det(tI - Hessian of a)
	Jacobian  Op = "jacobian"  // jacobian a b ..., or jacobian a b ... h ... r with r Hessians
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

// PartStep returns the step that gives a form of a list.
func PartStep(f dense.Form) Step {
	if f.Member == 0 {
		return Step{Op: Part, With: []int{f.Degree}}
	}
	return Step{Op: Part, With: []int{f.Degree, f.Member}}
}

// formIn returns the index of the form that a part step names, or -1 if it is zero.
func (s Step) formIn(forms dense.List) int {
	if len(s.With) == 1 {
		return forms.Find(0, s.With[0])
	}
	return forms.Find(s.With[1], s.With[0])
}

// An Input is a list of forms with their coefficients modulo a prime.
type Input struct {
	Forms  dense.List
	Images [][]uint64
}

// InputAt returns the input of forms at a place, and false if a denominator is zero there.
func InputAt(forms dense.List, place numfield.Place) (Input, bool) {
	images, ok := forms.Mod(place)
	return Input{forms, images}, ok
}

// Apply returns the result of a step, given those before it.
func (c *Calculus) Apply(s Step, results []Form, input Input) Form {
	in := make([]Form, len(s.Of))
	for i, j := range s.Of {
		in[i] = results[j]
	}
	switch s.Op {
	case Part:
		if i := s.formIn(input.Forms); i >= 0 {
			return Form{s.With[0], input.Images[i]}
		}
		return Form{Degree: s.With[0]}
	case Radius:
		return c.Radius()
	case Laplacian:
		return c.Laplacian(in[0])
	case Contract:
		return c.Contract(in[0], in[1], s.With[0])
	case Det:
		return c.Det(in[0], c.F.Uint(uint64(s.With[0])))
	case Jacobian:
		return c.Jacobian(in[:c.Space.N], in[c.Space.N:]...)
	}
	sum := Form{Degree: in[0].Degree}
	for i, a := range in {
		sum = c.AddScaled(sum, c.F.Uint(uint64(s.With[i])), a)
	}
	return sum
}

// Run returns the result of each step of a well-formed recipe.
func (c *Calculus) Run(r Recipe, input Input) []Form {
	results := make([]Form, 0, len(r))
	for _, s := range r {
		task.Check(c.ctx)
		results = append(results, c.Apply(s, results, input))
	}
	return results
}

// HasHessians reports whether a Jacobian in r has gradients that are multiplied by Hessians.
func (r Recipe) HasHessians() bool {
	return slices.ContainsFunc(r, func(s Step) bool { return s.Op == Jacobian && len(s.With) > 0 })
}
