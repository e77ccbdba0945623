package algnum_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orthocert/orthocert/algnum"
)

func Example() {
	x, err := algnum.Parse("sqrt(2) + sqrt(3)")
	if err != nil {
		log.Fatal(err)
	}
	square, _ := x.Mul(x)
	fmt.Println(square)
	fmt.Println(x.MinPoly())
	fmt.Println(x.Decimal(30))
	// Output:
	// 5 + 2*sqrt(6)
	// x^4 - 10*x^2 + 1
	// 3.146264369941972342329135065716
}

func ExamplePoly_Isolate() {
	p := algnum.PolyFromInts(2, -4, 1, 2, -1) // -(x - 1)²(x² - 2)
	roots, _ := p.Isolate(context.Background())
	for _, r := range roots {
		fmt.Println(r.Value, r.Multiplicity)
	}
	// Output:
	// -sqrt(2) 1
	// 1 2
	// sqrt(2) 1
}
