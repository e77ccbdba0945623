package proof

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/arith/integer"
	"github.com/orthocert/orthocert/internal/arith/modular"
	"github.com/orthocert/orthocert/internal/arith/zpoly"
	"github.com/orthocert/orthocert/internal/numfield"
	"github.com/orthocert/orthocert/internal/numfield/root"
	"github.com/orthocert/orthocert/internal/run/limit"
	"github.com/orthocert/orthocert/internal/run/task"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/fields"
)

// A writtenGroup is like a [written] proof. The answer of a true one is as in
// "holds: dimension 1, 4 components, complete, D∞h."
type writtenGroup struct {
	setting       setting
	f, json, want string
}

func (w writtenGroup) read(ctx context.Context) (*GroupClaim, *Pair, error) {
	var r GroupRecord
	if err := json.Unmarshal([]byte(w.json), &r); err != nil {
		return nil, nil, err
	}
	p, decoder, err := w.setting.read(ctx, w.f, w.f, r.Parts()...)
	if err != nil {
		return nil, nil, err
	}
	claim, err := decoder.DecodeGroup(r)
	return claim, p, err
}

func (w writtenGroup) facts(ctx context.Context) (string, error) {
	claim, p, err := w.read(ctx)
	if err != nil {
		return "", err
	}
	facts, err := claim.Check(limit.ForCheck(ctx, p.Limits), p)
	if err != nil {
		return "", err
	}
	text := fmt.Sprint("dimension ", facts.Dimension)
	if facts.Components != nil {
		text += fmt.Sprintf(", %v components", facts.Components)
	}
	if facts.Algebra.Rows() > 0 {
		text += " with a basis"
	}
	if facts.Complete {
		text += ", complete"
	}
	return strings.TrimSuffix(text+", "+facts.Name, ", ") + ".", nil
}

// answer returns the facts. A true proof must give the same once it is written anew.
func (w writtenGroup) answer(ctx context.Context) (string, error) {
	facts, err := w.facts(ctx)
	if err != nil {
		return "", err
	}
	claim, p, _ := w.read(ctx)
	w.json = string(cases.Must(json.Marshal(EncodeGroup(ctx, cases.Must(claim.build(ctx, p)), p.Field, "pi"))))
	if again, err := w.facts(ctx); again != facts {
		panic(fmt.Sprintf("%s, as it is written anew, gives %s, %v", w.json, again, err))
	}
	return facts, nil
}

func checkGroups(t *testing.T, all []writtenGroup) {
	t.Helper()
	for _, w := range all {
		got, err := task.Get(t.Context(), func() (string, error) { return w.answer(t.Context()) })
		expect(t, fmt.Sprintf("%s (%s) by %s", w.f, w.setting, w.json), got, err, w.want)
	}
}

func groupOf(keys ...string) string { return record("group", keys...) }

// generators returns that key. Each is a record, or the rows of a rational matrix.
func generators(all ...string) string {
	var records []string
	for _, text := range all {
		if !strings.HasPrefix(text, "{") {
			text = matrixOf(text)
		}
		records = append(records, text)
	}
	return "'generators': [" + strings.Join(records, ", ") + "]"
}

func bound(kind string, keys ...string) string {
	return "'bound': " + record(kind, append(keys, bits64)...)
}

func algebra(rows string, keys ...string) string {
	return "'algebra': " + record("algebra", append(keys, entries(rows))...)
}

func mirrors(axes ...string) string { return record("mirrors", list("values", axes...)) }

const (
	flipX, flipY, halfTurn, quarterTurn = "-1 0; 0 1", "1 0; 0 -1", "-1 0; 0 -1", "0 -1; 1 0"

	spaceFlipX, spaceFlipZ = "-1 0 0; 0 1 0; 0 0 1", "1 0 0; 0 1 0; 0 0 -1"
	spaceHalfTurn          = "-1 0 0; 0 1 0; 0 0 -1"
	aboutZ                 = "0 1 0 -1 0 0 0 0 0" // in the Lie algebra
)

func TestGroupsWithNoBound(t *testing.T) {
	const overRoot3 = "'minpoly': 't^2 - 3', 'interval': ['1', '2']"
	const wheel = "(x^4 - 6*x^2*y^2 + y^4)^2" // kept by an eighth of a turn
	const petals = "(x^12 - 66*x^10*y^2 + 495*x^8*y^4 - 924*x^6*y^6 + 495*x^4*y^8 - 66*x^2*y^10 + y^12)^2"
	byEighth, byThird := matrixOf(eighth, overRoot2), matrixOf("-1/2 -t/2; t/2 -1/2", overRoot3)
	checkGroups(t, []writtenGroup{
		{"x y", "x^4 + y^4", groupOf(), "holds: dimension 0, 1 components."},
		{"x y", "x^4 + y^4", groupOf(generators(flipX, exchange)), "holds: dimension 0, 8 components."},
		{"x y", "x^4 + y^4", groupOf(generators(flipX, flipY, halfTurn)), "holds: dimension 0, 4 components."},
		{"x y", wheel, groupOf(generators(byEighth, flipX, byEighth)), "holds: dimension 0, 16 components."},
		{"x y", wheel, groupOf(generators(flipX, byEighth)), "holds: dimension 0, 16 components."},
		{"x y", petals, groupOf(generators(byEighth, byThird)), "holds: dimension 0, 24 components."},
		{"x y", "x^2 + x*y + 3*y^2", groupOf(generators(mirrors("0"), mirrors("1"))), "holds: dimension 0, 4 components."},
		{"x y", "x^2 + y^2", groupOf(generators(turn)), "holds: dimension 1."},
		{"x y translation", "(x - 1)^4 + y^4", groupOf(generators(exchange)), "holds: 2 components."},
		{"x y translation", "7", groupOf(), "holds: dimension 1."},

		{"", "1", groupOf(), "needs a variable"},
		{"x scale", "x", groupOf(), "takes no scale"},
		{"x y", "x^4 + 2*y^4", groupOf(generators(flipX, exchange)), "generator 2: f(Rx) is not g(x)"},
		{"x y", "(x - 1)^4 + y^4", groupOf(generators(exchange)), "generator 1: f(Rx) is not g(x)"},
		{"SO x y", "x^4 + y^4", groupOf(generators(exchange)), "generator 1: the matrix R has determinant -1"},
		{"x y", "1", groupOf(generators(matrixOf(eighth, "'minpoly': 't^2 - 4', 'interval': ['1', '3']"))), "generator 1: the minimal"},
		{"x y", "x^3", groupOf(generators(mirrors("0"))), "no quadric"},
		{"x", "x^2 + x", groupOf(generators(mirrors("0"))), "no linear part"},
		{"x", "x^2", groupOf(generators(mirrors("1"))), "has 1 eigenvector,"},
		{"SO x y", "x*y", groupOf(generators(mirrors("1"))), "not a rotation"},
	})
}

func TestGroupsBoundedByAxes(t *testing.T) {
	axes := bound("axes")
	const cycle = "0 1 0; 0 0 1; 1 0 0"
	checkGroups(t, []writtenGroup{
		{"x y", "x^4 + y^4", groupOf(axes, generators(flipX, exchange)), "holds: 8 components, complete, D4."},
		{"SO x y", "x^4 + y^4", groupOf(axes, generators(quarterTurn)), "holds: 4 components, complete, C4."},
		{"x y z", "x^2*y^2 + y^2*z^2 + z^2*x^2", groupOf(axes, generators(cycle, "0 1 0; -1 0 0; 0 0 1", spaceFlipX)), "holds: 48 components, complete, Oh."},
		{"x y", "x^4 + y^4", groupOf(axes, generators(flipX, flipY)), "holds: 4 components."},

		{"x y z", "z^3", groupOf(axes), "too few axes"},
		{"x y z w", "x", groupOf(axes), "two or three variables"},
		{"x y", "x", groupOf("'bound': " + record("axes", "'precision': '31'")), "below 32 bits"},
	})
}

func TestGroupsBoundedByAFrame(t *testing.T) {
	frame := bound("frame", "'degree': '4'")
	linear := func(degree string) string { return bound("frame", "'degree': '"+degree+"', 'operator': 'linear'") }
	const f = "x^4 + y^4 + z^4 + w^4 + z + 2*w"
	beside := func(rows string) string { return strings.ReplaceAll(rows, ";", " 0 0;") + " 0 0; 0 0 1 0; 0 0 0 1" }
	checkGroups(t, []writtenGroup{
		{"x y z w", f, groupOf(frame, generators(beside(flipX), beside(exchange))), "holds: 8 components, complete."},
		{"SO x y z w", f, groupOf(frame, generators(beside(quarterTurn))), "holds: 4 components, complete."},
		{"x y z w", f, groupOf(frame, generators(beside(quarterTurn))), "holds: 4 components."},
		{"x y z w", "x^2*y^2 + y^2*z^2 + z^2*w^2", groupOf(linear("4"), generators(beside(flipX))), "holds: 2 components."},

		{"x y z w", "x^3 + y^3 + z^3 + w^3", groupOf(linear("3")), "its linear operator one of degree 4"},
		{"x y z w", f, groupOf(bound("frame", "'degree': '4', 'operator': 'other'")), "a frame needs"},
		{"x y z w", "x^4", groupOf(frame), "has no frame"},
		{"x y z w", f, groupOf("'bound': " + record("frame", "'degree': '4', 'precision': '31'")), "below 32 bits"},
	})
}

func TestGroupsBoundedByBlocks(t *testing.T) {
	blocks, quadric, axis := bound("blocks"), bound("quadric"), bound("axis")
	weighted := bound("quadric", "'weight': '1'")
	const ellipse, noRotations = "x^2 + 2*y^2", "does not hold all the rotations"
	checkGroups(t, []writtenGroup{
		{"x y", ellipse, groupOf(quadric, generators(flipX, flipY, halfTurn)), "holds: 4 components, complete, D2."},
		{"x y", ellipse, groupOf(quadric, generators(halfTurn, flipY, flipX, flipY)), "holds: 4 components, complete, D2."},
		{"x y", ellipse, groupOf(quadric, generators(halfTurn, halfTurn)), "holds: 2 components."},
		{"x y", ellipse, groupOf(blocks, generators(mirrors("0"), flipY)), "holds: 2 components."},
		{"x y", ellipse, groupOf(quadric, generators(mirrors("0"), flipX)), "holds: 4 components, complete, D2."},
		// The matrix of this bound has its eigenvectors in another order than the Hessian.
		{"x y", "x^2 - 2*y^2", groupOf(blocks, generators(mirrors("0"), flipX)), "holds: 2 components."},
		{"SO x y", ellipse, groupOf(quadric, generators(mirrors("0", "1"))), "holds: 2 components, complete, C2."},
		{"x y", "x^4 + y^3", groupOf(blocks, generators(flipX)), "holds: 2 components, complete, D1."},
		{"x", "x^2", groupOf(quadric, generators("-1")), "holds: 2 components, complete."},
		{"x y", "x^2 + y^2", groupOf(quadric, generators(flipX, turn)), "holds: dimension 1, 2 components, complete, O(2)."},
		{"x y", "x^2 + y^2", groupOf(quadric, generators(mirrors("0", "1"))), "holds: dimension 1."},
		{"SO x y z", "x^2 + y^2 + z^2", groupOf(quadric), "holds: dimension 3, 1 components, complete, SO(3)."},
		{"x y z", "z^3", groupOf(axis, generators(spaceFlipX)), "holds: dimension 1, 2 components, complete, C∞v."},
		{"x y z", "z^4", groupOf(axis, generators(spaceFlipX, spaceFlipZ)), "holds: 4 components, complete, D∞h."},
		{"x y z", "z^4", groupOf(blocks, generators(spaceFlipX)), "holds: dimension 1."},
		{"SO x y z", "z^3", groupOf(blocks), "holds: 1 components, complete, C∞."},
		{"SO x y z", "z^4", groupOf(axis, generators(spaceHalfTurn)), "holds: 2 components, complete, D∞."},
		{"x y z", "x^2 + y^2 + z", groupOf(quadric, generators(spaceFlipX)), "holds: 2 components, complete, C∞v."},
		{"x y", "x^2 + y^2 + x", groupOf(weighted, generators(flipY)), "holds: dimension 0, 2 components, complete, D1."},
		{"x y z w", "x^2 + y^2 + z + 2*w^2 + w", groupOf(quadric), "holds: dimension 1."},

		{"x y", "x^2 + y^2 + x", groupOf(quadric), noRotations},
		{"x y z", "x^2 + y^2 + x + z", groupOf(quadric), noRotations},
		{"x y", "x^4 + y^4", groupOf(blocks), noRotations},
		{"x y", "x^3 + y^3", groupOf(quadric), "no quadric"},
		{"x y a", "a*(x^2 + y^2) + x^2", groupOf(quadric), "no quadric"},
		{"x y", "x", groupOf(bound("blocks", list("recipe", "part 1"))), "does not end in a quadratic form"},
		{"x y z", "x*y", groupOf(axis), "just one axis"},
		{"x y z", "x^2 + y^2 + z^2", groupOf(axis), "just one axis"},
		{"x", "x", groupOf(axis), "two or three variables"},
		{"x", "x", groupOf("'bound': " + record("blocks", "'precision': '31'")), "below 32 bits"},
	})
}

func TestMirrorsOfAQuadricWithALinearPart(t *testing.T) {
	weighted := func(weight string, axes ...string) string {
		return record("mirrors", list("values", axes...), "'weight': '"+weight+"'")
	}
	quadric := bound("quadric", "'weight': '1'")
	// H + bbᵀ has the eigenvalues 6, 4 and 1 along x, y and z. With the weight 5, z comes before y.
	const paraboloid, notOrthogonal = "3*x^2 + 2*y^2 + z", "not orthogonal to the linear part"
	checkGroups(t, []writtenGroup{
		{"x y z", paraboloid, groupOf(quadric, generators(weighted("1", "0"), weighted("1", "1"))), "holds: 4 components, complete, C2v."},
		{"x y z", paraboloid, groupOf(quadric, generators(weighted("1", "0"), weighted("5", "2"))), "holds: 4 components, complete, C2v."},
		{"SO x y z", paraboloid, groupOf(quadric, generators(weighted("1", "0", "1"))), "holds: 2 components, complete, C2."},
		{"x y z", "9*x^2 + y^2 + y + z", groupOf(generators(weighted("1", "0"))), "holds: 2 components."},

		{"x y z", paraboloid, groupOf(generators(weighted("1", "2"))), notOrthogonal},
		{"x y z", paraboloid, groupOf(generators(weighted("1", "0", "2"))), notOrthogonal},
		{"x y z", paraboloid, groupOf(generators(weighted("1", "1"), weighted("5", "1"))), notOrthogonal},
		// b has only a small part along this eigenvector, which its images under H make whole.
		{"x y z", "9*x^2 + y^2 + y/10^30 + z", groupOf(generators(weighted("1", "1"))), notOrthogonal},
		{"x y z", "9*x^2 + x/10^30 + y^2 + y/10^30 + z", groupOf(generators(weighted("1", "0"))), notOrthogonal},
		// Here b lies in a plane of eigenvectors.
		{"x y", "x^2 + y^2/2 + y", groupOf(generators(weighted("1", "0"))), "does not hold all the rotations"},
		{"x", "x^2", groupOf(generators(weighted("-1", "0"))), "the weight"},
	})
}

func TestGroupsWithUnusedDirections(t *testing.T) {
	used := func(rows string, keys ...string) string {
		return "'used': " + record("basis", append(keys, entries(rows))...)
	}
	axes, blocks, alongXY := bound("axes"), bound("blocks"), used("1 0 0; 0 1 0")
	const f, exchangeXY, withZ = "x^3 + y^3", "0 1 0; 1 0 0; 0 0 1", "0 1 0; 1 0 0; 0 0 -1"
	const notThose = "not those that the polynomial depends on"
	checkGroups(t, []writtenGroup{
		{"x y z", f, groupOf(axes, alongXY, generators(exchangeXY, spaceFlipZ)), "holds: dimension 0, 4 components, complete, C2v."},
		{"x y z", f + " + 7", groupOf(axes, alongXY, generators(spaceFlipZ, withZ)), "holds: 4 components, complete, C2v."},
		{"x y z", f, groupOf(axes, used("3/5 4/5 0; -4/5 3/5 0"), generators(exchangeXY, spaceFlipZ)), "holds: 4 components, complete, C2v."},
		{"SO x y z", f, groupOf(axes, alongXY, generators(withZ)), "holds: 2 components, complete, C2."},
		{"x y z", "z^3", groupOf(blocks, used("0 0 1"), generators(spaceFlipX)), "holds: dimension 1, 2 components, complete, C∞v."},
		{"x y", "(x + y)^3", groupOf(blocks, used("t/2 t/2", overRoot2), generators(exchange)), "holds: 2 components, complete, D1."},
		{"x y z", "x^3 + y", groupOf(blocks, alongXY, generators(spaceFlipZ)), "holds: 2 components, complete, Cs."},
		{"x y z", "x^3 + y^2", groupOf(blocks, alongXY, generators(spaceFlipZ)), "holds: 2 components."},
		// Each member has a mirror of its own.
		{"x y z a", "a*x^3 + x^3 + y^3", groupOf(axes, alongXY, generators(spaceFlipZ)), "holds: 2 components, complete, Cs."},

		// Each of these lacks a component.
		{"x y z", f, groupOf(axes, alongXY, generators(exchangeXY)), "holds: 2 components."},
		{"x y z", f, groupOf(axes, alongXY, generators(withZ, "1 0 0; 0 1 0; 0 0 1")), "holds: 2 components."},
		{"x y z", f, groupOf(axes, alongXY, generators(spaceFlipZ)), "holds: 2 components."},
		{"SO x y z", f, groupOf(axes, alongXY), "holds: 1 components."},
		{"x y z", "z^3", groupOf(blocks, used("0 0 1"), generators("0 -1 0; 1 0 0; 0 0 1")), "holds: dimension 1."},
		{"x y", "x^2", groupOf(blocks, used("1 0"), generators(mirrors("0"), mirrors("1"))), "holds: 2 components."},

		{"x y", f, groupOf(axes, used("1 0; 0 1"), generators(exchange)), "depends on every direction"},
		{"x y z", f, groupOf(blocks, used("1 0 0")), notThose},
		{"x y z", f, groupOf(axes, used("1 0; 0 1")), notThose},
		{"x y z", f, groupOf(axes, used("1 0 0; 0 0 1")), notThose},
		{"x y z", f, groupOf(axes, used("1 0 0; 0 2 0"), generators(spaceFlipZ)), "not orthonormal"},
		{"x y z", f, groupOf(alongXY), "no bound for them"},
		{"x y z", "z^3", groupOf(axes, used("0 0 1")), "two or three variables"},
		{"x y", "(x + y)^3", groupOf(blocks, used("t/2 t/2", "'minpoly': 't^2 - 4', 'interval': ['1', '3']")), "the used directions: the minimal"},
		{"x y", "x^3", groupOf(blocks, "'used': "+record("algebra", entries("1 0"))), "the used directions: it is of another kind"},
	})
}

// A field that a search has built comes with no check of its own.
func TestTheFieldOfUsedDirectionsIsChecked(t *testing.T) {
	ctx := t.Context()
	reducible := numfield.Of(ctx, root.Irreducible(zpoly.Ints(6, 0, -5, 0, 1)).Between(big.NewRat(1, 1), big.NewRat(3, 2)))
	used := numfield.NewMatrix(1, 2, []numfield.Element{reducible.Generator(), {}})
	_, err := Establish(ctx, Symmetry{Used: used, Bound: Maxwell{64}}, setting("x y").pair(t, "x^3", "x^3"))
	cases.Refused(t, err, "reducible")
}

func TestLieAlgebras(t *testing.T) {
	const sphere, notABasis = "x^2 + y^2 + z^2", "not a basis of the Lie algebra"
	const aboutX, aboutY = "0 0 0 0 0 1 0 -1 0", "0 0 1 0 0 0 -1 0 0"
	checkGroups(t, []writtenGroup{
		{"x y z", "z", groupOf(algebra(aboutZ)), "holds: dimension 1 with a basis."},
		{"x y z", sphere, groupOf(algebra(aboutX + ";" + aboutY + ";" + aboutZ)), "holds: dimension 3 with a basis."},
		{"x y", "sqrt(2)", groupOf(algebra("0 t -t 0", overRoot2, root2IsT)), "holds: dimension 1 with a basis."},

		{"x y z", sphere, groupOf(algebra(aboutZ)), notABasis},
		{"x y z", sphere, groupOf(algebra(aboutX + ";" + aboutZ + ";" + aboutZ)), notABasis},
		{"x y z", "z", groupOf(algebra(aboutX)), notABasis},
		{"x y z", "z", groupOf(algebra(aboutZ + " 0")), notABasis},
		{"x y z", "z", groupOf(algebra("0 1 0 -1")), notABasis},
		{"x y", "1", groupOf(algebra("0 t -t 0", "'minpoly': 't^2 - 4', 'interval': ['1', '3']")), "the algebra: the minimal"},
	})
}

func TestNegations(t *testing.T) {
	negation := func(json string) string { return "'negation': " + json }
	blocks, hessians := bound("blocks"), negation(record("variances", list("recipe", "part 2")))
	checkGroups(t, []writtenGroup{
		{"x factor", "x^3", groupOf(blocks, negation(matrixOf("-1"))), "holds: 2 components, complete."},
		{"x factor", "x^3 + x^2", groupOf(blocks, hessians), "holds: 1 components, complete."},
		{"x factor", "x^3", groupOf(blocks), "holds: 1 components."},
		{"x factor", "0", groupOf(blocks, generators("-1")), "holds: 2 components, complete."},
		{"SO x y factor", "x^4 - 6*x^2*y^2 + y^4", groupOf(bound("axes"), generators(quarterTurn), negation(matrixOf(eighth, overRoot2))),
			"holds: 8 components, complete, C8."},

		{"x", "x^3", groupOf(negation(matrixOf("-1"))), "does not take"},
		{"x factor", "0", groupOf(negation(matrixOf("1"))), "does not take"},
		{"x factor", "x^3", groupOf(negation(record("variances"))), "the negation: f and g have the same"},
		{"x factor", "x^3", groupOf(negation(matrixOf("1"))), "the negation: f(Rx) is not g(x)"},
		{"x factor", "x^2", groupOf(negation(matrixOf("1", "'factor': '-1'"))), "the negation: it uses a factor"},
		{"x factor", "x", groupOf(negation(matrixOf("-t/2", "'minpoly': 't^2 - 4', 'interval': ['1', '3']"))), "the negation: the minimal"},
	})
}

// A list of the elements would stop at 2^14 of them.
func TestALargeGroupIsCountedWithoutAList(t *testing.T) {
	const lower = "0 0 1 0 0 0; 0 0 0 1 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1"
	all := generators("0 1 0 0 0 0; 1 0 0 0 0 0;"+lower, "-1 0 0 0 0 0; 0 1 0 0 0 0;"+lower, "0 1 0 0 0 0;"+lower+"; 1 0 0 0 0 0")
	checkGroups(t, []writtenGroup{{"u v w x y z", "u^4 + v^4 + w^4 + x^4 + y^4 + z^4", groupOf(all), "holds: 46080 components."}})
}

func TestGeneratorsAtOnePlace(t *testing.T) {
	ctx := t.Context()
	irrational := Matrix{numfield.Identity(1).Scale(ctx, fields.Named("quadratic").Generator())}
	withoutImage := Matrix{numfield.Identity(1).Scale(ctx, numfield.BigInt(primes(1)).Inv(ctx))} // at the first place
	for _, all := range [][]Witness{{withoutImage}, {irrational, withoutImage}, {withoutImage, irrational}} {
		images, _, ok := AtOnePlace(ctx, all)
		if !ok || len(images) != len(all) || slices.ContainsFunc(images, func(m modular.Matrix) bool { return m == nil }) {
			t.Errorf("the images of %d matrices are %v", len(all), images)
		}
	}
}

func TestAGroupThatIsNotListedWholeHasNoName(t *testing.T) {
	for _, count := range []*big.Int{big.NewInt(2), new(big.Int).Add(integer.Pow2(64), integer.One)} {
		facts := Facts{Pair: setting("x y").pair(t, "x", "x"), Components: count}
		if name := facts.name(t.Context()); name != "" {
			t.Errorf("a group of order %v is %s", count, name)
		}
	}
}

// The powers of a turn lie in one component of the circle's group, so no elements may be counted for it.
func TestNoElementsOfAContinuousGroupAreCounted(t *testing.T) {
	claim, p, err := writtenGroup{"x y", "x^2 + y^2", groupOf(generators(quarterTurn)), ""}.read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	facts := cases.Must(claim.Check(limit.ForCheck(t.Context(), p.Limits), p))
	if facts.Dimension != 1 || len(facts.Chain) != 0 {
		t.Errorf("the dimension is %d, and %v elements are counted", facts.Dimension, facts.Chain.Count())
	}
}
