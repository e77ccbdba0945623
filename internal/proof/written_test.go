package proof

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/mpoly/sparse"
	"github.com/orthocert/orthocert/internal/proof/strict"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// Most tests here write proofs as a certificate does, and say what the check must answer. A false
// proof must get the words of its own guard, so that a later guard cannot hide the loss of that one.

// A setting is words such as "SO x y a scale number=99": the group if it is not O, the variables,
// the parameters, which are a, b and c, the freedoms, and any limits that are not the default.
type setting string

// A written proof about f and g has an answer with the wanted words. That of a true one is "holds: " and its reason.
type written struct {
	setting    setting
	f, g       string
	json, want string
}

const holdsTrue = "holds"

// read returns the pair and a decoder for some records of a proof about it.
func (s setting) read(ctx context.Context, f, g string, records ...*Record) (*Pair, *Decoder, error) {
	texts, group, limits := Texts{F: f, G: g}, Group{}, limit.Default()
	for word := range strings.FieldsSeq(string(s)) {
		name, value, isLimit := strings.Cut(word, "=")
		freedom, err := ParseFreedom([]string{word})
		switch {
		case word == "SO":
			group.Proper = true
		case err == nil:
			group.UpTo |= freedom
		case name == "work":
			limits.Work = int64(cases.Must(strconv.Atoi(value)))
		case isLimit:
			byName := map[string]*int{"number": &limits.Number, "terms": &limits.Terms, "variables": &limits.Variables}
			*byName[name] = cases.Must(strconv.Atoi(value))
		case slices.Contains([]string{"a", "b", "c"}, word):
			texts.Parameters = append(texts.Parameters, word)
		default:
			texts.Variables = append(texts.Variables, word)
		}
	}
	reader := strict.NewReader(ctx, limit.Default())
	reader.AllowConstants()
	decoder := NewDecoder(reader, limits)
	a, b, err := decoder.ReadQuestion(texts, records...)
	if err != nil {
		return nil, nil, err
	}
	return NewPair(a, b, len(texts.Parameters), group, limits), decoder, nil
}

func (s setting) pair(t *testing.T, f, g string) *Pair {
	p, _, err := s.read(t.Context(), f, g)
	return cases.Must(p, err)
}

// check reads a proof and checks it.
func (w written) check(ctx context.Context) (Proof, *Pair, error) {
	var r Record
	if err := json.Unmarshal([]byte(w.json), &r); err != nil {
		return nil, nil, err
	}
	p, decoder, err := w.setting.read(ctx, w.f, w.g, &r)
	if err != nil {
		return nil, nil, err
	}
	claim, err := decoder.Decode(r)
	if err != nil {
		return nil, nil, err
	}
	proof, err := claim.Check(limit.ForCheck(ctx, p.Limits), p)
	return proof, p, err
}

// answer returns what the check says. A true proof must hold again once it is written anew.
func (w written) answer(ctx context.Context) (string, error) {
	proof, p, err := w.check(ctx)
	if err != nil {
		return "", err
	}
	w.json = string(cases.Must(json.Marshal(Encode(ctx, proof, p.Field, sparse.PiName(p.names)))))
	if _, _, err := w.check(ctx); err != nil {
		panic(fmt.Sprintf("%s, as it is written anew, fails: %v", w.json, err))
	}
	return holdsTrue + ": " + proof.Reason(p), nil
}

func checkAll(t *testing.T, all []written) {
	t.Helper()
	for _, w := range all {
		got, err := task.Get(t.Context(), func() (string, error) { return w.answer(t.Context()) })
		expect(t, fmt.Sprintf("%s against %s (%s) by %s", w.f, w.g, w.setting, w.json), got, err, w.want)
	}
}

// expect tests an answer. want has words of an error, or starts with "holds" and has words of got after any colon.
func expect(t *testing.T, subject, got string, err error, want string) {
	t.Helper()
	words, shouldHold := strings.CutPrefix(want, holdsTrue)
	if err != nil {
		got = err.Error()
	}
	// The exact check comes first, and must not lean on the second.
	leans := strings.Contains(got, "second check") && !strings.Contains(want, "second check")
	if shouldHold != (err == nil) || !strings.Contains(got, strings.TrimPrefix(words, ": ")) || leans {
		t.Errorf("%s:\n got %s\nwant %s", subject, got, want)
	}
}

// record returns JSON of a kind with further keys, in which ' stands for ".
func record(kind string, keys ...string) string {
	all := append([]string{"'kind': '" + kind + "'"}, keys...)
	return strings.ReplaceAll("{"+strings.Join(all, ", ")+"}", "'", `"`)
}

// list returns a key with a list of strings.
func list(key string, values ...string) string {
	return fmt.Sprintf("'%s': %s", key, cases.Must(json.Marshal(append([]string{}, values...))))
}

// entries returns that key for rows such as "0 1; 1 0".
func entries(rows string) string {
	table := [][]string{}
	for row := range strings.FieldsFuncSeq(rows, func(c rune) bool { return c == ';' }) {
		table = append(table, strings.Fields(row))
	}
	return "'entries': " + string(cases.Must(json.Marshal(table)))
}

func matrixOf(rows string, keys ...string) string {
	return record("matrix", append(keys, entries(rows))...)
}

func polarOf(rows string, keys ...string) string {
	return record("polar", append(keys, entries(rows))...)
}

// Keys and rows that many proofs share.
const (
	overRoot2 = "'minpoly': 't^2 - 2', 'interval': ['1', '2']"
	root2IsT  = "'constants': [['sqrt(2)', 't']]"
	bits64    = "'precision': '64'"

	unmoved  = "1 0; 0 1"
	exchange = "0 1; 1 0"
	turn     = "3/5 4/5; -4/5 3/5"
	mirror   = "3/5 4/5; 4/5 -3/5"
	eighth   = "t/2 -t/2; t/2 t/2" // of a turn, over the root of 2
)
