package certify_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/rational"
)

// Blocks of very different sizes break floating point, which may only lose a guess.
func TestBlocksOfExtremeSizes(t *testing.T) {
	ctx, source := t.Context(), sample.New(7)
	for i := range 24 {
		exponent := []int{130, 400, -400, -160, 310, 20}[i%6]
		block := source.Dense(2, 2+i%3)
		big := cases.Must(cases.Must(block.In("x1", "x2", "x3")).Scale(cases.Rat(fmt.Sprint("1e", exponent))))
		f := cases.Must(big.Add(parse(fmt.Sprintf("x3^%d", 2+i%3))))
		g := cases.Must(f.Act(ctx, cases.Must(rational.MatrixFromInts([][]int{{0, 0, 1}, {0, -1, 0}, {1, 0, 0}}))))
		if i%2 == 1 {
			g, _ = source.Turn(f, 2)
		}
		effort := certify.WithEffort(1e8)
		if c := cases.Must(certify.Exact(ctx, f, g, effort)); c.Verdict() == certify.Inequivalent {
			t.Errorf("%v is inequivalent to its image", f)
		}
		nudged := cases.Must(g.Add(parse(fmt.Sprintf("x1^%d/10^500", 2+i%3))))
		if c := cases.Must(certify.Exact(ctx, f, nudged, effort)); c.Verdict() != certify.Inequivalent {
			t.Errorf("%v is %v to a nudged image", f, c.Verdict())
		}
		cases.Must(certify.Approx(ctx, f, g, effort))
		cases.Must(certify.PCA(ctx, g))
	}
}

func TestTinyBlockAndCloseEigenvalues(t *testing.T) {
	for _, pair := range [][2]string{
		{"x^2+(y^2+y*z+2*z^2)/10^130", "z^2+(y^2+y*x+2*x^2)/10^130"},
		{"x^2+(1+1/2^30000)*y^2", "y^2+(1+1/2^30000)*x^2"},
		{"x^2+2*x*y/3^9000+y^2+5*z^2", "z^2+2*z*y/3^9000+y^2+5*x^2"},
	} {
		if c := cases.Must(certify.Exact(t.Context(), parse(pair[0]), parse(pair[1]))); c.Verdict() != certify.Equivalent {
			t.Errorf("%s is %v to %s", pair[0], c.Verdict(), pair[1])
		}
	}
}

func TestPrimedNamesNeedFormat2(t *testing.T) {
	c := cases.Must(certify.Exact(t.Context(), parse("x'^2 - y'^2"), parse("2x'y'")))
	if data := cases.Must(json.Marshal(c)); !bytes.HasPrefix(data, []byte(`{"format":2,`)) || verify(t.Context(), data) != nil {
		t.Errorf("the certificate is %s", data)
	}
}
