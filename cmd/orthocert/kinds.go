package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/orthocert/orthocert/algnum"
	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/plural"
	"github.com/orthocert/orthocert/internal/proof/order"
)

// An axis is a line about which a point group turns, or the normal of one of its mirrors.
type axis struct {
	direction []float64
	element   certify.Element // one that singles out this line
	text      string          // of the direction

	order    int  // of the rotations about it
	improper bool // whether some rotation about it, followed by the mirror across it, is a symmetry
	mirror   bool // whether that mirror itself is
}

// The elements of a finite group in two or three variables, by kind.
type elementKinds struct {
	axes      []*axis
	inversion bool
	turns     int // the order of the rotations of the plane
}

// elementsByKind lists the axes, mirrors and inversion of such a group.
func elementsByKind(ctx context.Context, g *certify.Group) (string, error) {
	kinds := elementKinds{turns: 1}
	for e, err := range g.Elements(ctx) {
		if err != nil {
			return "", err
		}
		kinds.add(e)
	}
	for _, a := range kinds.axes {
		a.text = a.pointing(ctx)
	}
	lines := kinds.lines()
	if lines == nil {
		return "", nil
	}
	return "\nElements:\n  " + strings.Join(lines, "\n  ") + "\n", nil
}

func (k *elementKinds) add(e certify.Element) {
	m := order.Describe(e.Float64())
	if m.Axis == nil {
		k.inversion = k.inversion || m.Improper
		k.turns = max(k.turns, m.Order())
		return
	}
	const parallel = 1 - 1e-10 // the cosine between two axes of a group that can be listed is far less
	at := slices.IndexFunc(k.axes, func(a *axis) bool { return math.Abs(floats.Dot(a.direction, m.Axis)) > parallel })
	if at < 0 {
		at = len(k.axes)
		k.axes = append(k.axes, &axis{direction: m.Axis, element: e, order: 1})
	}
	switch a := k.axes[at]; {
	case m.IsMirror():
		a.mirror = true
	case m.Improper:
		a.improper = true
	default:
		a.order = max(a.order, m.Order())
	}
}

func (k *elementKinds) lines() (lines []string) {
	slices.SortStableFunc(k.axes, func(a, b *axis) int {
		return cmp.Or(b.order-a.order, slices.Compare(b.rounded(), a.rounded()))
	})
	if k.turns > 1 {
		lines = append(lines, fmt.Sprintf("rotation of order %d", k.turns))
	}
	for _, a := range k.axes {
		if a.order == 1 {
			continue
		}
		line := fmt.Sprintf("axis of order %d along %s", a.order, a.text)
		if names := a.improperNames(); names != nil {
			line += ", also the improper " + plural.Choose(len(names), "axis ", "axes ") + strings.Join(names, ", ")
		}
		lines = append(lines, line)
	}
	for _, a := range k.axes {
		if a.mirror {
			lines = append(lines, "mirror with the normal "+a.text)
		}
	}
	if k.inversion {
		lines = append(lines, "inversion")
	}
	return lines
}

// improperNames lists each symmetry Sk along the axis: the turn by 2π/k, and then the mirror across it.
// S1 is that mirror and S2 the inversion, which have lines of their own.
func (a *axis) improperNames() (names []string) {
	for k := 2 * a.order; k > 2 && a.improper; k-- {
		// The improper elements are one coset of the turns by multiples of 2π/order. With the mirror their
		// angles are those very multiples, and without it they lie halfway between.
		isMultiple, isHalfway := a.order%k == 0, 2*a.order%k == 0 && a.order%k != 0
		if a.mirror && isMultiple || !a.mirror && isHalfway {
			names = append(names, "S"+strconv.Itoa(k))
		}
	}
	return names
}

// scaled returns the direction with 1 for its first largest entry.
func (a *axis) scaled() []float64 {
	const tie = 1e-9
	largest := floats.Norm(a.direction, math.Inf(1))
	first := slices.IndexFunc(a.direction, func(x float64) bool { return math.Abs(x) > largest-tie })
	return floats.ScaleTo(make([]float64, len(a.direction)), 1/a.direction[first], a.direction)
}

// rounded is scaled, to six places.
func (a *axis) rounded() []float64 {
	entries := a.scaled()
	for i, x := range entries {
		entries[i] = math.Round(x*1e6)/1e6 + 0 // adding 0 clears the sign of -0
	}
	return entries
}

// pointing writes the direction in small integers if those are exactly right, and else in decimals after ≈.
func (a *axis) pointing(ctx context.Context) string {
	entries, sign := a.rounded(), "≈ "
	if guess := smallIntegers(a.scaled()); guess != nil && a.isAlong(ctx, guess) {
		entries, sign = guess, ""
	}
	texts := make([]string, len(entries))
	for i, x := range entries {
		texts[i] = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return sign + tuple(texts)
}

// smallIntegers returns the least whole multiple of v whose entries seem to be integers, or nil.
func smallIntegers(v []float64) []float64 {
	const largestMultiple, noise = 1000, 1e-9
	for multiple := 1.0; multiple <= largestMultiple; multiple++ {
		guess, fits := make([]float64, len(v)), true
		for i, x := range v {
			guess[i] = math.Round(multiple*x) + 0
			fits = fits && math.Abs(guess[i]-multiple*x) < noise
		}
		if fits {
			return guess
		}
	}
	return nil
}

// isAlong reports whether the axis is proven to hold a vector v of integers that is very near it. A rotation M
// has M·v = v only on its axis, and an improper M has M·v = -v only on its own.
func (a *axis) isAlong(ctx context.Context, v []float64) bool {
	m, err := a.element.Algebraic(ctx)
	if err != nil {
		return false
	}
	sign := 1.0
	if order.Describe(a.element.Float64()).Improper {
		sign = -1
	}
	for i, row := range m {
		rest := algnum.FromInt(int(-sign * v[i]))
		for j, entry := range row {
			term, errTerm := entry.MulContext(ctx, algnum.FromInt(int(v[j])))
			rest, err = rest.AddContext(ctx, term)
			if cmp.Or(errTerm, err) != nil {
				return false
			}
		}
		if rest.Sign() != 0 {
			return false
		}
	}
	return true
}
