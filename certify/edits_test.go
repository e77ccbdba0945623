package certify_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// An object is JSON, opened by one level.
type object map[string]json.RawMessage

func opened(data []byte) (o object) {
	if json.Unmarshal(data, &o) != nil || o == nil {
		return object{}
	}
	return o
}

func (o object) closed() []byte { return cases.Must(json.Marshal(o)) }

func quoted(text string) json.RawMessage { return cases.Must(json.Marshal(text)) }

// An editor damages certificates, often with parts of others.
type editor struct {
	*rand.Rand
	donors [][]byte
}

func oneOf[T string | []byte | []int](e editor, all ...T) T { return all[e.IntN(len(all))] }

var (
	// A value is a string in JSON that is no key.
	jsonValue  = regexp.MustCompile(`"([^"]*)"[,\]}]`)
	nameInText = regexp.MustCompile(`root\([^)]*\)|[a-z]\w*`)
)

func (e editor) edit(data []byte) []byte {
	own, donor := opened(data), opened(oneOf(e, e.donors...))
	switch e.IntN(7) {
	case 0:
		e.graft(own, donor)
	case 1:
		proof := opened(own["proof"])
		e.graft(proof, opened(donor["proof"]))
		own["proof"] = proof.closed()
	case 2:
		own["proof"], own["verdict"] = donor["proof"], donor["verdict"]
	case 3:
		own["group"] = quoted(oneOf(e, "O", "SO"))
		own["up_to"] = json.RawMessage(oneOf(e, `[]`, `[]`, `["translation"]`, `["factor"]`, `["scale","factor"]`))
	case 4:
		turnPolynomial(own)
	default:
		at := oneOf(e, jsonValue.FindAllSubmatchIndex(data, -1)...)
		return slices.Concat(data[:at[2]], []byte(e.changed(string(data[at[2]:at[3]]))), data[at[3]:])
	}
	return own.closed()
}

// graft gives one key the value that it has in a donor, or takes it away if the donor lacks it.
func (e editor) graft(own, donor object) {
	key := oneOf(e, slices.Concat([]string{"kind"}, slices.Sorted(maps.Keys(own)), slices.Sorted(maps.Keys(donor)))...)
	if own[key] = donor[key]; donor[key] == nil {
		delete(own, key)
	}
}

func (e editor) changed(value string) string {
	if number, err := strconv.Atoi(value); err == nil && e.IntN(2) == 0 {
		return strconv.Itoa(number + 1 - 2*e.IntN(2))
	}
	return oneOf(e, "-("+value+")", value+" + 1", "2*("+value+")", value+" + t", value+" + x", value+" + sqrt(2)", "0", "1")
}

// turnPolynomial makes g the image of f under [planeTurn], so that no refutation can be true.
func turnPolynomial(own object) {
	var q floatQuestion
	if json.Unmarshal(own.closed(), &q) != nil || len(q.Variables) < 2 || q.G == "" {
		return
	}
	x, y := q.Variables[0], q.Variables[1]
	images := map[string]string{x: fmt.Sprintf("((3*%s + 4*%s)/5)", x, y), y: fmt.Sprintf("((3*%s - 4*%s)/5)", y, x)}
	own["g"] = quoted(nameInText.ReplaceAllStringFunc(q.F, func(word string) string {
		if image, ok := images[word]; ok {
			return image
		}
		return word
	}))
}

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

// withoutDecimals leaves the proof alone to refuse an edit.
func withoutDecimals(data []byte) []byte {
	o := opened(data)
	for _, key := range []string{"reason", "decimal", "translation", "scale", "factor", "generators", "centre"} {
		delete(o, key)
	}
	o["format"] = json.RawMessage("2")
	return o.closed()
}

// Whatever verifies after some edits and grafts must also be true in floats.
func TestEditedCertificatesAgreeWithFloats(t *testing.T) {
	t.Parallel()
	e := editor{Rand: rand.New(rand.NewPCG(1, 1))}
	for _, data := range everySaved(t) {
		if data = withoutDecimals(data); verify(t.Context(), data, smallLimits) == nil {
			e.donors = append(e.donors, data)
		}
	}
	const trials = 4000
	accepted := map[string]bool{}
	for range trials {
		data := oneOf(e, e.donors...)
		for range 1 + e.IntN(2) {
			data = e.edit(data)
		}
		if accepted[string(data)] || verify(t.Context(), data, smallLimits) != nil {
			continue
		}
		accepted[string(data)] = true
		if fault := doubt(data); fault != "" {
			t.Errorf("%s verifies, but %s", data, fault)
		}
	}
	if len(accepted) < 4*len(e.donors) {
		t.Errorf("only %d different certificates verify, from %d", len(accepted), len(e.donors))
	}
}

// The test above is only as good as its doubts.
func TestFloatsDoubtForgeries(t *testing.T) {
	// These are false in ways that floats do not look for.
	unseen := []string{
		"axes-counted-only", "gram-undefined", "mirror-of-a-paraboloid", "odd-mirrors-proper",
		"quadric-bound-on-a-cubic", "short-basis", "named-but-incomplete",
	}
	for _, c := range cases.Load[forgery](t, "testdata/forged.jsonl") {
		if fault := doubt(c.Certificate); (fault == "") != slices.Contains(unseen, c.Name) {
			t.Errorf("%s: the doubt is %q", c.Name, fault)
		}
	}
}
