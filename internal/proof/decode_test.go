package proof

import (
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

func TestMalformedQuestions(t *testing.T) {
	one := matrixOf("1")
	with := func(constants string) string { return matrixOf("1", overRoot2, "'constants': "+constants) }
	checkAll(t, []written{
		{"x y variables=1", "x", "x", one, "variables limit"},
		{"x x", "x", "x", one, "listed twice"},
		{"x", "y", "x", one, "f: at byte 1"},
		{"x", "x", "y", one, "g: at byte 1"},
		{"x", "pi*x", "x", one, "different powers of π"},
		{"x", "x", "x", with("[['sqrt(2)']]"), "needs a text and a value"},
		{"x", "x", "x", with("[['sqrt(2)', 't'], ['sqrt(', 't']]"), "a constant: at byte"},
		{"x", "x", "x", with("[['x', '0']]"), "not an algebraic number"},
		{"x", "x", "x", with("[['pi', '1']]"), "not an algebraic number"},
		{"x", "x", "x", with("[['sqrt(2)', 't'], ['sqrt(2)', 'u']]"), "the value of the constant"},
		{"x", "x", "x", with("[['sqrt(2)', 't'], ['sqrt(2)', '-t']]"), "not the numbers"},
		{"x", "x", "x", with("[['sqrt(2)', 't'], ['sqrt(2)', 't']]"), "holds"},
	})
}

func TestMalformedRecords(t *testing.T) {
	var all []written
	for json, want := range map[string]string{
		`[]`:                               "cannot unmarshal",
		`{"kind": "matrix", "entries": 1}`: "cannot unmarshal",
		record("x"):                        `the kind "x" is unknown`,
		record("mirrors"):                  "cannot stand here",
		record("degree", "'degree': '1'", bits64):                        `"precision" is unknown`,
		record("degree", "'Degree': '1'"):                                `"Degree" is unknown`,
		record("degree", "'degree': '1', 'degree': '1'"):                 `"degree" is repeated`,
		record("degree", "'member': '-1', 'degree': 'x'"):                `the member "-1" is not an integer`,
		record("degree", "'degree': '1073741824'"):                       "not an integer from 0 to 2^30 - 1",
		record("variances", list("recipe", "part x")):                    "step 0 of the recipe is malformed",
		record("invariant", list("values", "1")):                         "needs two values",
		record("reduced"):                                                "a list of at most two cases",
		record("reduced", "'cases': [1, 2, 3]"):                          "a list of at most two cases",
		record("reduced", "'cases': [1]"):                                "case 1: json",
		record("reduced", "'cases': [{'kind': 'reduced', 'cases': []}]"): "cases of its own",
		record("reduced", "'cases': ["+matrixOf("1")+"]"):                `case 1: a proof of kind "matrix" cannot stand here`,

		matrixOf("1 0; 0"):                     "row 2 has 1 entry, and needs 2",
		matrixOf("1 0; 0 u"):                   "the entry in row 2, column 2",
		matrixOf("u", "'scale': '1'"):          "the entry in row 1",
		matrixOf("t"):                          "there is no minpoly",
		matrixOf("sqrt(2)"):                    "not rational",
		matrixOf("", overRoot2):                "no entries has no field",
		matrixOf("1", list("translation", "")): "the translation in row 1",
		polarOf("1", list("origin", "")):       "the origin in row 1",
		matrixOf("1", "'scale': 'u'"):          "the scale in row 1",
		matrixOf("1", "'factor': 'u'"):         "the factor in row 1",

		matrixOf("1", "'minpoly': 't^2 - 2'"):                           "needs a minpoly and an interval",
		matrixOf("1", list("interval", "1", "2")):                       "needs a minpoly and an interval",
		matrixOf("1", "'constants': []"):                                "needs a minpoly and an interval",
		matrixOf("1", "'minpoly': 'u'", list("interval", "1", "2")):     "the minpoly: at byte",
		matrixOf("1", "'minpoly': 't - 1'", list("interval", "0", "2")): "degree at least 2",
		matrixOf("1", "'minpoly': 't^2-2'", list("interval", "1", "u")): "the interval:",
	} {
		all = append(all, written{"x", "x", "2*x", json, want})
	}
	long := matrixOf("1", "'minpoly': 't^2 - 2'", list("interval", "1", "2.0000000000"))
	checkAll(t, append(all, written{"x number=10", "x", "x", long, "number limit"}))
}

func TestMalformedGroups(t *testing.T) {
	var all []writtenGroup
	for json, want := range map[string]string{
		record("matrix"):                                                `the kind "matrix" is not group`,
		groupOf("'Bound': null"):                                        `"Bound" is unknown`,
		groupOf("'generators': 1"):                                      "cannot unmarshal",
		groupOf(generators("1", polarOf("1"))):                          "generator 2: a proof of kind",
		groupOf(generators(matrixOf("1", "'scale': '1'"))):              "a matrix with a motion",
		groupOf(generators(mirrors("0", "65536"))):                      `the eigenvector "65536"`,
		groupOf("'negation': " + matrixOf("u")):                         "the negation: the entry",
		groupOf("'bound': " + record("degree")):                         "the bound: the kind",
		groupOf("'bound': " + record("axes")):                           "the bound: the precision",
		groupOf(bound("blocks", list("recipe", "part x"))):              "the bound: step 0",
		groupOf("'algebra': " + matrixOf("0")):                          "of another kind",
		groupOf(algebra("")):                                            "has no entries",
		groupOf(algebra("u")):                                           "the algebra: the entry",
		groupOf(algebra("0", "'minpoly': 't^2 - 2'")):                   "the algebra: a field needs",
		groupOf(generators("1", matrixOf("1", "'constants': [['x']]"))): "needs a text and a value",
	} {
		all = append(all, writtenGroup{"x", "x", json, want})
	}
	checkGroups(t, all)
}

func TestKeysOfBrokenJSON(t *testing.T) {
	for text, want := range map[string]string{
		``: "not a JSON object", `["a"]`: "not a JSON object", `{1: 2}`: "invalid character", `{"a": }`: "invalid character",
	} {
		cases.Refused(t, CheckKeys([]byte(text), "a"), want)
	}
}

func TestFreedomsByName(t *testing.T) {
	for f := range AllFreedoms + 1 {
		if got, err := ParseFreedom(f.Names()); got != f || err != nil {
			t.Errorf("%v is read as %v, %v", f.Names(), got, err)
		}
	}
	cases.Refused(t, cases.Err(ParseFreedom([]string{"scale", "shear"})), `"shear" is not`)
}

func TestWhatFitsFormatOne(t *testing.T) {
	if (Record{Kind: "invariant", Recipe: []string{"part 1"}}).Format() != 1 {
		t.Error("an invariant does not fit")
	}
	if Encode(t.Context(), Degrees{Degree: 1}, nil, "pi").Format() != 1 {
		t.Error("a degree of the only member does not fit")
	}
	for _, r := range []Record{
		{Kind: "axes"}, {Kind: "degree", Member: "1"}, {Kind: "invariant", Recipe: []string{"part 1", "part 2", "jacobian #0 #1 1"}},
		{Kind: "matrix", Constants: [][]string{}}, {Kind: "matrix", Translation: []string{}}, {Kind: "polar", Origin: []string{}},
		{Kind: "matrix", Scale: "1"}, {Kind: "matrix", Factor: "1"},
	} {
		if r.Format() != 2 {
			t.Errorf("%+v fits", r)
		}
	}
}
