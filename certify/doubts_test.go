package certify_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// This file says what floats find wrong with a certificate, from its JSON alone.

// linear returns the map of a matrix.
func linear(r *mat.Dense) floatMap {
	n, _ := r.Dims()
	return floatMap{r, make([]float64, n), make([]float64, n), 1, 1}
}

func diagonal(n int, entry func(i int) float64) *mat.Dense {
	r := mat.NewDense(n, n, nil)
	for i := range n {
		r.Set(i, i, entry(i))
	}
	return r
}

func planeTurn(n int) floatMap {
	r := diagonal(n, func(int) float64 { return 1 })
	r.Slice(0, 2, 0, 2).(*mat.Dense).Copy(mat.NewDense(2, 2, []float64{0.6, 0.8, -0.8, 0.6}))
	return linear(r)
}

// likelyMaps returns maps that often solve an edited question: the turn, and changes of a few signs.
func likelyMaps(n int) (all []floatMap) {
	if n >= 2 {
		all = append(all, planeTurn(n))
	}
	for signs := range 1 << min(n, 4) {
		m := linear(diagonal(n, func(i int) float64 { return float64(1 - 2*(signs>>i&1)) }))
		negated := m
		negated.factor = -1
		all = append(all, m, negated)
	}
	return all
}

// doubt returns what floats find wrong with a certificate, or "".
func doubt(data []byte) string {
	var c struct {
		floatQuestion
		Verdict string
		Proof   floatRecord
	}
	if err := json.Unmarshal(data, &c); err != nil {
		return err.Error()
	}
	switch {
	case c.Proof.Kind == "group":
		return doubtOfGroup(data)
	case c.Verdict == "equivalent" && !c.isSolvedBy(c.Proof.toMap()):
		return "its map does not take f to g"
	case c.Verdict == "inequivalent" && slices.ContainsFunc(likelyMaps(len(c.Variables)), c.isSolvedBy):
		return "some map takes f to g"
	}
	return ""
}

func doubtOfGroup(data []byte) string {
	var c struct {
		floatQuestion
		Dimension, Components string
		Complete              bool
		Proof                 struct {
			Generators []floatRecord
			Negation   *floatRecord
		}
	}
	if err := json.Unmarshal(data, &c); err != nil {
		return err.Error()
	}
	isMirrors := func(r floatRecord) bool { return r.Kind == "mirrors" }
	if slices.Contains(c.UpTo, "translation") || slices.ContainsFunc(c.Proof.Generators, isMirrors) {
		return "" // the text has neither the centre nor the entries of mirrors
	}
	c.G = c.F
	var generators []floatMap
	for _, record := range c.Proof.Generators {
		generators = append(generators, record.toMap())
	}
	if negation := c.Proof.Negation; negation != nil && negation.Entries != nil {
		generators = append(generators, negation.toMap())
		generators[len(generators)-1].factor = -1
	}
	if slices.ContainsFunc(generators, func(m floatMap) bool { return !c.isSolvedBy(m) }) {
		return "a generator is no symmetry"
	}
	if c.Dimension != "0" {
		return ""
	}
	elements := closure(len(c.Variables), generators)
	isMissed := func(m floatMap) bool { return c.isSolvedBy(m) && !elements[rounding(m.r)] }
	switch {
	case strconv.Itoa(len(elements)) != c.Components:
		return fmt.Sprintf("the generators give %d elements", len(elements))
	case c.Complete && slices.ContainsFunc(likelyMaps(len(c.Variables)), isMissed):
		return "a symmetry is missed"
	}
	return ""
}

// rounding names a matrix by its first places. The offset keeps simple numbers from a boundary.
func rounding(r *mat.Dense) string {
	var key []byte
	for _, x := range r.RawMatrix().Data {
		key = append(key, byte(100*x+100.37))
	}
	return string(key)
}

// closure returns the elements of a finite group, by their rounding.
func closure(n int, generators []floatMap) map[string]bool {
	queue := []*mat.Dense{diagonal(n, func(int) float64 { return 1 })}
	elements := map[string]bool{rounding(queue[0]): true}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, g := range generators {
			product := new(mat.Dense)
			if product.Mul(g.r, queue[0]); !elements[rounding(product)] {
				elements[rounding(product)], queue = true, append(queue, product)
			}
		}
	}
	return elements
}
