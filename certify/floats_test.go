package certify_test

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// This file evaluates the texts of a certificate in float64. It shares no code with the module.

// A floatReader reads a text that the module has accepted.
type floatReader struct {
	rest   string
	values map[string]float64
}

func evaluate(text string, values map[string]float64) float64 {
	r := floatReader{strings.ReplaceAll(text, " ", ""), values}
	return r.sum()
}

func (r *floatReader) take(sign string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, sign)
	return found
}

func (r *floatReader) sum() float64 {
	total := r.product()
	for strings.HasPrefix(r.rest, "+") || strings.HasPrefix(r.rest, "-") {
		total += r.product()
	}
	return total
}

func (r *floatReader) product() float64 {
	for total := r.power(); ; {
		switch {
		case r.take("*"):
			total *= r.power()
		case r.take("/"):
			total /= r.power()
		default:
			return total
		}
	}
}

func (r *floatReader) power() float64 {
	if r.take("-") {
		return -r.power()
	}
	if r.take("+") {
		return r.power()
	}
	base := r.atom()
	if r.take("^") {
		return math.Pow(base, r.power())
	}
	return base
}

func (r *floatReader) atom() float64 {
	end := strings.IndexAny(r.rest+")", "+-*/^()")
	word := r.rest[:end]
	r.rest = r.rest[end:]
	if !r.take("(") {
		if value, isVariable := r.values[word]; isVariable {
			return value
		}
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			return number
		}
		return math.Pi
	}
	defer r.take(")")
	switch word {
	case "sqrt":
		return math.Sqrt(r.sum())
	case "cos":
		return math.Cos(r.sum())
	case "sin":
		return math.Sin(r.sum())
	case "root":
		var polynomial string
		polynomial, r.rest, _ = strings.Cut(r.rest, ",")
		return realRoots(polynomial)[int(r.sum())-1]
	}
	return r.sum()
}

// realRoots finds those of a polynomial in x that are small and well apart.
func realRoots(polynomial string) (roots []float64) {
	const reach, step = 50, 0.0137
	at := func(x float64) float64 { return evaluate(polynomial, map[string]float64{"x": x}) }
	for x := -float64(reach); x < reach; x += step {
		if at(x)*at(x+step) < 0 {
			roots = append(roots, bisect(at, x, x+step))
		}
	}
	return roots
}

func bisect(at func(float64) float64, lo, hi float64) float64 {
	for range 100 {
		if middle := (lo + hi) / 2; at(middle)*at(lo) > 0 {
			lo = middle
		} else {
			hi = middle
		}
	}
	return lo
}

// A floatMap is the claim f(scale·R·(x - origin) + translation) = factor·g(x).
type floatMap struct {
	r                   *mat.Dense
	translation, origin []float64
	scale, factor       float64
}

// A floatRecord is the keys of a proof that give a map.
type floatRecord struct {
	Kind, Minpoly, Scale, Factor  string
	Interval, Translation, Origin []string
	Entries                       [][]string
}

func (record floatRecord) toMap() floatMap {
	t, n := map[string]float64{}, len(record.Entries)
	if record.Minpoly != "" {
		at := func(x float64) float64 { return evaluate(record.Minpoly, map[string]float64{"t": x}) }
		t["t"] = bisect(at, evaluate(record.Interval[0], nil), evaluate(record.Interval[1], nil))
	}
	numbers := func(texts []string, count int, missing float64) []float64 {
		values := slices.Repeat([]float64{missing}, count)
		for i, text := range texts {
			if text != "" {
				values[i] = evaluate(text, t)
			}
		}
		return values
	}
	m := floatMap{
		mat.NewDense(n, n, numbers(slices.Concat(record.Entries...), n*n, 0)),
		numbers(record.Translation, n, 0), numbers(record.Origin, n, 0),
		numbers([]string{record.Scale}, 1, 1)[0], numbers([]string{record.Factor}, 1, 1)[0],
	}
	if record.Kind == "polar" {
		var svd mat.SVD
		var u, v mat.Dense
		svd.Factorize(m.r, mat.SVDFull)
		svd.UTo(&u)
		svd.VTo(&v)
		m.r.Mul(&u, v.T())
	}
	return m
}

// A floatQuestion is the keys of a certificate that say what is asked.
type floatQuestion struct {
	F, G, Group           string
	Variables, Parameters []string
	UpTo                  []string `json:"up_to"`
}

// floatTolerance is far above the rounding here, and far below what an edit changes.
const floatTolerance = 1e-7

// allows reports whether a map is of the question's group.
func (q floatQuestion) allows(m floatMap) bool {
	n := len(q.Variables)
	if rows, _ := m.r.Dims(); rows != n {
		return false
	}
	var square mat.Dense
	square.Mul(m.r, m.r.T())
	isOrthogonal := mat.EqualApprox(&square, mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), floatTolerance)
	moves := slices.ContainsFunc(slices.Concat(m.translation, m.origin), func(x float64) bool { return x != 0 })
	for freedom, isUsed := range map[string]bool{"translation": moves, "scale": m.scale != 1, "factor": m.factor != 1} {
		if isUsed && !slices.Contains(q.UpTo, freedom) {
			return false
		}
	}
	return isOrthogonal && m.scale > 0 && m.factor != 0 && (q.Group == "O" || mat.Det(m.r) > 0)
}

// isSolvedBy reports whether a map is allowed, and takes f to g at a few points.
func (q floatQuestion) isSolvedBy(m floatMap) bool {
	if !q.allows(m) {
		return false
	}
	for point := range 4 {
		x, image := map[string]float64{}, map[string]float64{}
		for i, name := range slices.Concat(q.Variables, q.Parameters) {
			x[name] = math.Sin(float64(7*point + i*i + 1))
			image[name] = x[name]
		}
		for i, name := range q.Variables {
			image[name] = m.translation[i]
			for j, other := range q.Variables {
				image[name] += m.scale * m.r.At(i, j) * (x[other] - m.origin[j])
			}
		}
		left, right := evaluate(q.F, image), m.factor*evaluate(q.G, x)
		if isClose := math.Abs(left-right) <= floatTolerance*(1+math.Abs(left)); !isClose {
			return false
		}
	}
	return true
}
