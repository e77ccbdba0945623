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

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/proof/order"
)

// An axis is a line about which a point group turns.
type axis struct {
	direction []float64
	order     int  // of the rotations about it
	improper  int  // of the rotations followed by the mirror across it, if they are no mere products; or 0
	mirror    bool // whether that mirror is a symmetry
}

// elementsByKind lists the axes, mirrors and inversion of a finite group in two or three variables.
func elementsByKind(ctx context.Context, g *certify.Group) (string, error) {
	var axes []*axis
	inversion, turns := false, 1
	for e, err := range g.Elements(ctx) {
		if err != nil {
			return "", err
		}
		m := order.Describe(e.Float64())
		if m.Axis == nil {
			inversion, turns = inversion || m.Improper, max(turns, m.Order())
			continue
		}
		at := slices.IndexFunc(axes, func(a *axis) bool { return math.Abs(floats.Dot(a.direction, m.Axis)) > 1-1e-10 })
		if at < 0 {
			at, axes = len(axes), append(axes, &axis{direction: m.Axis, order: 1})
		}
		switch a := axes[at]; {
		case m.IsMirror():
			a.mirror = true
		case m.Improper: // x ↦ -x is half a turn and that mirror
			a.improper = max(a.improper, order.Motion{Turn: 0.5 - m.Turn}.Order())
		default:
			a.order = max(a.order, m.Order())
		}
	}
	slices.SortStableFunc(axes, func(a, b *axis) int { return cmp.Or(b.order-a.order, strings.Compare(pointing(b), pointing(a))) })
	var lines []string
	if turns > 1 {
		lines = append(lines, fmt.Sprintf("rotation of order %d", turns))
	}
	for _, a := range axes {
		if a.order > 1 && a.improper > a.order {
			lines = append(lines, fmt.Sprintf("axis of order %d along %s, improper of order %d", a.order, pointing(a), a.improper))
		} else if a.order > 1 {
			lines = append(lines, fmt.Sprintf("axis of order %d along %s", a.order, pointing(a)))
		}
	}
	for _, a := range axes {
		if a.mirror {
			lines = append(lines, "mirror with the normal "+pointing(a))
		}
	}
	if inversion {
		lines = append(lines, "inversion")
	}
	if lines == nil {
		return "", nil
	}
	return "\nElements:\n  " + strings.Join(lines, "\n  ") + "\n", nil
}

// pointing writes an axis to six places, scaled so that its first largest entry is 1.
func pointing(a *axis) string {
	largest := floats.Norm(a.direction, math.Inf(1))
	scale := a.direction[slices.IndexFunc(a.direction, func(x float64) bool { return math.Abs(x) > largest-1e-9 })]
	entries := make([]string, len(a.direction))
	for i, x := range a.direction {
		entries[i] = strconv.FormatFloat(math.Round(x/scale*1e6)/1e6+0, 'f', -1, 64) // adding 0 clears the sign of -0
	}
	return tuple(entries)
}
