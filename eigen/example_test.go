package eigen_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orthocert/orthocert/eigen"
	"github.com/orthocert/orthocert/rational"
)

func ExampleDecompose() {
	ctx := context.Background()
	a, _ := rational.MatrixFromInts([][]int{{1, -3}, {-3, 1}})
	d, err := eigen.Decompose(ctx, a)
	if err != nil {
		log.Fatal(err)
	}
	v, _ := d.ExactVectors(ctx)
	fmt.Println(d.Values())
	fmt.Println(v)
	// Output:
	// [4 -2]
	// [[1/2*sqrt(2) 1/2*sqrt(2)] [-1/2*sqrt(2) 1/2*sqrt(2)]]
}
