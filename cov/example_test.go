package cov_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orthocert/orthocert/cov"
	"github.com/orthocert/orthocert/poly"
)

func ExamplePrincipal() {
	f, _ := poly.Parse("-27*x1^3 + 27*x2^2*x3 - 9*x3")
	c, err := cov.Principal(context.Background(), f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Factor)
	fmt.Println(c.Matrix)
	// Output:
	// π^2/960
	// [ 78489       0   -2916 ]
	// [     0   20655       0 ]
	// [ -2916       0   16767 ]
}
