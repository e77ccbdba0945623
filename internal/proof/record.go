package proof

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/run/task"
)

// A Record is a proof as JSON holds it. docs/certificates.md describes the keys.
type Record struct {
	Kind string `json:"kind"`

	Minpoly   string     `json:"minpoly,omitzero"`
	Interval  []string   `json:"interval,omitzero"`
	Constants [][]string `json:"constants,omitzero"`
	Entries   [][]string `json:"entries,omitzero"`

	Translation []string          `json:"translation,omitzero"`
	Origin      []string          `json:"origin,omitzero"`
	Scale       string            `json:"scale,omitzero"`
	Factor      string            `json:"factor,omitzero"`
	Cases       []json.RawMessage `json:"cases,omitzero"` // records, which are read one level at a time

	Degree     string   `json:"degree,omitzero"`
	Member     string   `json:"member,omitzero"`
	Recipe     []string `json:"recipe,omitzero"`
	Prime      string   `json:"prime,omitzero"`
	Values     []string `json:"values,omitzero"`
	Precision  string   `json:"precision,omitzero"`
	Weight     string   `json:"weight,omitzero"`
	Laplacians string   `json:"laplacians,omitzero"`
	Obstacle   string   `json:"obstacle,omitzero"`
	Operator   string   `json:"operator,omitzero"`

	Weights [][]string `json:"weights,omitzero"`
}

// A writer holds what the encoding of a proof needs to know of its question.
type writer struct {
	ctx   context.Context
	field *numfield.Field // of the coefficients
	pi    string          // how to write π
}

// Encode returns the record of a proof about polynomials over the given field. pi is how to write π.
func Encode(ctx context.Context, p Proof, field *numfield.Field, pi string) Record {
	return p.encode(&writer{ctx, field, pi})
}

// over returns a record that defines t, for numbers of the given field, and the
// field that t generates. That field also holds the constants of f and g.
func (w *writer) over(kind string, field *numfield.Field) (Record, *numfield.Field) {
	r := Record{Kind: kind}
	if field == nil {
		return r, nil
	}
	field = numfield.Join(field, w.field)
	lo, hi := field.Interval(w.ctx)
	r.Minpoly = field.Minpoly().Text(integer.One, "t")
	r.Interval = []string{lo.RatString(), hi.RatString()}
	for _, c := range w.field.Constants(w.ctx, w.pi) {
		r.Constants = append(r.Constants, []string{c.Text, c.Value.In(field).InT()})
	}
	return r, field
}

// inT returns the entries of m by rows, as polynomials in the generator t of a field.
func (w *writer) inT(m numfield.Matrix, field *numfield.Field) [][]string {
	m = m.In(field)
	rows := make([][]string, m.Rows())
	for i := range rows {
		rows[i] = make([]string, m.Cols())
	}
	// Each coefficient is brought to lowest terms.
	count, size := m.Rows()*m.Cols(), float64(m.Den.BitLen())
	task.Each(w.ctx, count, float64(count*len(m.Powers))*integer.GCDCost(size, size), func(i int) {
		rows[i/m.Cols()][i%m.Cols()] = m.Numerator(i).Text(m.Den, "t")
	})
	return rows
}

func (w *writer) matrix(kind string, m numfield.Matrix) Record {
	r, field := w.over(kind, m.Field)
	r.Entries = w.inT(m, field)
	return r
}

func (m Matrix) encode(w *writer) Record { return w.matrix(m.Kind(), m.R) }

func (t Polar) encode(w *writer) Record { return w.matrix(t.Kind(), t.T) }

func (d Degrees) encode(*writer) Record {
	return Record{Kind: d.Kind(), Degree: strconv.Itoa(d.Degree), Member: memberText(d.Member)}
}

// memberText leaves out the first member, which is the only one without parameters.
func memberText(member int) string {
	if member == 0 {
		return ""
	}
	return strconv.Itoa(member)
}

func (v Variances) encode(*writer) Record { return Record{Kind: v.Kind(), Recipe: v.Recipe.Lines()} }

func (v Invariant) encode(*writer) Record {
	text := func(x uint64) string { return strconv.FormatUint(x, 10) }
	values := []string{text(v.Values[0]), text(v.Values[1])}
	return Record{Kind: v.Kind(), Recipe: v.Recipe.Lines(), Prime: text(v.Prime), Values: values}
}

func (s Signflip) encode(*writer) Record {
	return Record{
		Kind:      s.Kind(),
		Recipe:    s.Recipe.Lines(),
		Precision: strconv.Itoa(s.Precision),
		Obstacle:  string(s.Obstacle),
	}
}

func (m Moved) encode(w *writer) Record {
	r, field := w.over(m.Kind(), m.field())
	r.Entries = w.inT(m.matrix(), field)
	r.Translation = w.inT(m.Translation, field)[0]
	r.Scale = m.Scale.In(field).InT()
	r.Factor = m.Factor.In(field).InT()
	if !m.Origin.IsZero() {
		r.Origin = w.inT(m.Origin, field)[0]
	}
	return r
}

func (r Reduced) encode(w *writer) Record {
	record := Record{Kind: r.Kind(), Cases: []json.RawMessage{}}
	for _, refutation := range r.Cases {
		data, _ := json.Marshal(refutation.encode(w)) // a record holds only strings
		record.Cases = append(record.Cases, data)
	}
	return record
}

func (r Record) hasMotion() bool {
	return r.Translation != nil || r.Origin != nil || r.Scale != "" || r.Factor != ""
}
