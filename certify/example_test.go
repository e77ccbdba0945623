package certify_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/poly"
)

func Example() {
	ctx := context.Background()
	f, _ := poly.Parse("4*x^2 - 2*y^2")
	g, _ := poly.Parse("x^2 - 6*x*y + y^2")
	cert, err := certify.Exact(ctx, f, g)
	if err != nil {
		log.Fatal(err)
	}
	r, _ := cert.Algebraic(ctx)
	fmt.Println(cert.Verdict(), r)
	// Output: equivalent [[1/2*sqrt(2) -1/2*sqrt(2)] [1/2*sqrt(2) 1/2*sqrt(2)]]
}

func ExampleCertificate_Verify() {
	ctx := context.Background()
	f, _ := poly.Parse("x^3 + y^3")
	g, _ := poly.Parse("x^3 + 2*y^3")
	cert, _ := certify.Exact(ctx, f, g)
	data, _ := json.Marshal(cert)

	var saved certify.Certificate
	if err := json.Unmarshal(data, &saved); err != nil {
		log.Fatal(err)
	}
	fmt.Println(saved.Verdict(), saved.Verify(ctx))
	fmt.Println(saved.Reason())
	// Output:
	// inequivalent <nil>
	// The parts of degree 3 of f and g have different Bombieri norms, which every orthogonal map keeps (shown modulo a prime).
}

func ExampleApprox() {
	f, _ := poly.Parse("x^3 + 2*y")
	g, _ := poly.Parse("(x + sqrt(3)*y)^3/8 - sqrt(3)*x + y", poly.WithRounding(100))
	a, err := certify.Approx(context.Background(), f, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.6f\n", a.WithinTolerance(), a.Float())
	// Output: true [[0.500000 0.866025] [-0.866025 0.500000]]
}

func ExamplePCA() {
	ctx := context.Background()
	f, _ := poly.Parse("-27*x1^3 + 27*x2^2*x3 - 9*x3")
	components, err := certify.PCA(ctx, f)
	if err != nil {
		log.Fatal(err)
	}
	for _, variance := range components.Axes().Values() {
		fmt.Println(variance)
	}
	form, _, _ := components.Canonical(ctx, 64)
	leading, _ := form.Coefficient(3, 0, 0)
	fmt.Println(leading.FloatString(3))
	// Output:
	// 47628 + 243*sqrt(16273)
	// 20655
	// 47628 - 243*sqrt(16273)
	// -26.910
}

func ExampleCertificate_Refutation() {
	ctx := context.Background()
	f, _ := poly.Parse("x^4 + y^4 + z^4")
	cert, _ := certify.Exact(ctx, f, f.Neg())
	why, err := cert.Refutation(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(why)
	fmt.Println(why.Values())
	// Output:
	// Δ²f = 72 but Δ²g = -72, and the Laplacian Δ commutes with orthogonal maps.
	// 72 -72 true
}
