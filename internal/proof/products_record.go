package proof

import (
	"fmt"
	"strconv"
)

// The obstacles that the record of [Products] may name.
const (
	traceObstacle    = "trace"
	pfaffianObstacle = "pfaffian"
)

func (v Products) encode(*writer) Record {
	r := Record{Kind: v.Kind(), Prime: strconv.FormatUint(v.Prime, 10), Obstacle: traceObstacle}
	if v.ByPfaffian {
		r.Obstacle = pfaffianObstacle
	}
	for _, row := range v.Weights {
		texts := make([]string, len(row))
		for i, weight := range row {
			texts[i] = strconv.Itoa(weight)
		}
		r.Weights = append(r.Weights, texts)
	}
	return r
}

func decodeProducts(r Record) (Proof, error) {
	if r.Obstacle != traceObstacle && r.Obstacle != pfaffianObstacle {
		return nil, fmt.Errorf("the obstacle %.40q is not %q or %q", r.Obstacle, traceObstacle, pfaffianObstacle)
	}
	var numbers words
	v := Products{Prime: numbers.uint64("prime", r.Prime), ByPfaffian: r.Obstacle == pfaffianObstacle}
	for _, texts := range r.Weights {
		row := make([]int, len(texts))
		for i, text := range texts {
			row[i] = numbers.int("weight", text)
		}
		v.Weights = append(v.Weights, row)
	}
	return v, numbers.err
}
