package proof

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/zmat"
	"github.com/orthocert/orthocert/internal/mpoly/covariant"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/proof/canonical"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A record is a proof as JSON holds it.
type record struct {
	Kind      string     `json:"kind"`
	Minpoly   string     `json:"minpoly,omitzero"`
	Interval  []string   `json:"interval,omitzero"`
	Entries   [][]string `json:"entries,omitzero"`
	Degree    string     `json:"degree,omitzero"`
	Recipe    []string   `json:"recipe,omitzero"`
	Prime     string     `json:"prime,omitzero"`
	Values    []string   `json:"values,omitzero"`
	Precision string     `json:"precision,omitzero"`
	Obstacle  string     `json:"obstacle,omitzero"`
}

// keys lists the keys that each kind may have, besides "kind".
var keys = map[string][]string{
	"matrix":    {"entries", "minpoly", "interval"},
	"polar":     {"entries"},
	"degree":    {"degree"},
	"invariant": {"recipe", "prime", "values"},
	"variances": {"recipe"},
	"signflip":  {"recipe", "precision", "obstacle"},
}

// Kind returns the name of p's kind.
func Kind(p Proof) string {
	switch p.(type) {
	case Matrix:
		return "matrix"
	case Polar:
		return "polar"
	}
	return p.encode().Kind
}

// Marshal returns p as JSON.
func Marshal(p Proof) (json.RawMessage, error) { return json.Marshal(p.encode()) }

// Entries returns R by rows, as polynomials in t.
func (m Matrix) Entries() [][]string {
	n, _ := m.R.Dims()
	rows := make([][]string, n)
	for i := range n * n {
		rows[i/n] = append(rows[i/n], m.R.Entry(i).Text(m.R.Den, "t"))
	}
	return rows
}

func (m Matrix) encode() record {
	r := record{Kind: "matrix", Entries: m.Entries()}
	if f := m.R.Field; f.Minpoly != nil {
		r.Minpoly, r.Interval = f.Minpoly.Text(integer.One, "t"), []string{f.Lo.RatString(), f.Hi.RatString()}
	}
	return r
}

func (t Polar) encode() record     { return record{Kind: "polar", Entries: t.T.Strings()} }
func (d Degrees) encode() record   { return record{Kind: "degree", Degree: strconv.Itoa(d.Degree)} }
func (v Variances) encode() record { return record{Kind: "variances", Recipe: v.Recipe.Lines()} }

func (v Invariant) encode() record {
	text := func(x uint64) string { return strconv.FormatUint(x, 10) }
	return record{Kind: "invariant", Recipe: v.Recipe.Lines(), Prime: text(v.Prime), Values: []string{text(v.Values[0]), text(v.Values[1])}}
}

func (s Signflip) encode() record {
	return record{Kind: "signflip", Recipe: s.Recipe.Lines(), Precision: strconv.Itoa(s.Precision), Obstacle: string(s.Obstacle)}
}

// CheckKeys returns an error unless data is a JSON object whose keys are
// distinct and allowed. encoding/json would take "F" for "f" and let the last
// of two win, so that a reader and the verifier could see different claims.
func CheckKeys(data []byte, allowed ...string) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return errors.New("it is not a JSON object")
	}
	seen := map[string]bool{}
	for d.More() {
		token, err := d.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if seen[key] || !slices.Contains(allowed, key) {
			return fmt.Errorf("the key %.40q is unknown or repeated", key)
		}
		seen[key] = true
		if err := d.Decode(new(json.RawMessage)); err != nil {
			return err
		}
	}
	return nil
}

// Unmarshal reads a proof, without checking it. It stops the task if the proof is malformed.
func Unmarshal(ctx context.Context, data []byte, reader *strict.Reader, limits limit.Set) Proof {
	var r record
	task.Require(json.Unmarshal(data, &r))
	if keys[r.Kind] == nil {
		task.Stop(fmt.Errorf("the kind %.40q is unknown", r.Kind))
	}
	task.Require(CheckKeys(data, append([]string{"kind"}, keys[r.Kind]...)...))
	recipe, err := covariant.ParseRecipe(r.Recipe)
	task.Require(err)
	switch r.Kind {
	case "matrix":
		return Matrix{r.matrix(ctx, reader, limits)}
	case "polar":
		m := r.matrix(ctx, reader, limits)
		return Polar{zmat.NewFraction(m.Powers[0], m.Den)}
	case "degree":
		return Degrees{int(word("degree", r.Degree, 30))}
	case "variances":
		return Variances{recipe}
	case "signflip":
		return Signflip{recipe, int(word("precision", r.Precision, 30)), canonical.Obstacle(r.Obstacle)}
	}
	if len(r.Values) != 2 {
		task.Stop(errors.New("an invariant needs two values"))
	}
	return Invariant{recipe, word("prime", r.Prime, 64), [2]uint64{word("value", r.Values[0], 64), word("value", r.Values[1], 64)}}
}

func word(name, text string, size int) uint64 {
	x, err := strconv.ParseUint(text, 10, size)
	if err != nil {
		task.Stop(fmt.Errorf("the %s %.40q is not an integer from 0 to 2^%d", name, text, size))
	}
	return x
}

func (r record) matrix(ctx context.Context, reader *strict.Reader, limits limit.Set) numfield.Matrix {
	var field numfield.Field
	if r.Minpoly != "" || r.Interval != nil {
		field = r.field(ctx, reader, limits)
	}
	n := len(r.Entries)
	var entries []root.Residue
	den := big.NewInt(1)
	for i, row := range r.Entries {
		if len(row) != n {
			task.Stop(errors.New("the entries are not a square matrix"))
		}
		for j, text := range row {
			name := fmt.Sprintf("the entry in row %d, column %d", i+1, j+1)
			entry := univariate(reader, name, text, limits)
			if excess := entry.Num.Degree() + 1 - field.Degree(); excess > 0 {
				if field.Minpoly == nil {
					task.Stop(fmt.Errorf("%s has t in it, but there is no minpoly", name))
				}
				task.Require(limit.Check("number", float64(excess)*float64(integer.MaxBits(field.Minpoly)+1), limits.Number))
				grown := float64(excess)*float64(integer.MaxBits(field.Minpoly)+1) + float64(integer.MaxBits(entry.Num))
				reader.Spend(float64(len(entry.Num)*excess)*integer.MulCost(grown, float64(integer.MaxBits(field.Minpoly))), float64(field.Degree())*grown)
				entry = root.Field{Modulus: field.Minpoly}.Reduce(entry.Num, entry.Den)
			}
			reader.Spend(integer.GCDCost(den.BitLen(), entry.Den.BitLen()), 0)
			integer.LCM(den, entry.Den)
			task.Require(limit.Check("number", float64(den.BitLen()), limits.Number))
			entries = append(entries, entry)
		}
	}
	// Each coefficient is now scaled to the common denominator, in as many matrices as there are powers of t.
	var growth, powers float64
	for _, entry := range entries {
		growth += float64(len(entry.Num)) * float64(den.BitLen()-entry.Den.BitLen())
		powers = max(powers, float64(len(entry.Num)))
	}
	limit.Charge(ctx, growth, integer.Words(growth)+4*powers*float64(len(entries)))
	return field.Of(n, n, entries)
}

func (r record) field(ctx context.Context, reader *strict.Reader, limits limit.Set) numfield.Field {
	if r.Minpoly == "" || len(r.Interval) != 2 {
		task.Stop(errors.New("a field needs a minpoly and an interval with two ends"))
	}
	minpoly := univariate(reader, "the minpoly", r.Minpoly, limits).Num
	if minpoly.Degree() < 2 {
		task.Stop(errors.New("the minpoly must have degree at least 2; a rational R has none"))
	}
	minpoly = minpoly.Primitive()
	var ends [2]*big.Rat
	for i, text := range r.Interval {
		task.Require(limit.Check("number", float64(len(text)), limits.Number))
		var err error
		ends[i], err = integer.Parse(text)
		task.Require(err)
	}
	reader.Spend(fieldCost(minpoly, ends[0], ends[1]), 0)
	// The root is not used before checkField has passed.
	return numfield.Field{Minpoly: minpoly, Lo: ends[0], Hi: ends[1], T: root.Irreducible(minpoly).Between(ends[0], ends[1])}
}

// univariate reads a polynomial in t.
func univariate(reader *strict.Reader, name, text string, limits limit.Set) root.Residue {
	p, err := reader.Poly(text, []string{"t"})
	if err != nil {
		task.Stop(fmt.Errorf("%s: %w", name, err))
	}
	coefs := slices.Repeat([]*big.Rat{new(big.Rat)}, p.Degree()+1)
	den := big.NewInt(1)
	for _, t := range p.Terms() {
		coefs[t.Degree] = t.Coef
		reader.Spend(integer.GCDCost(den.BitLen(), t.Coef.Denom().BitLen()), 0)
		integer.LCM(den, t.Coef.Denom())
		task.Require(limit.Check("number", float64(den.BitLen()), limits.Number))
	}
	return root.Residue{Num: integer.Over(coefs, den), Den: den}
}
