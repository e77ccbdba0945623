package rational_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orthocert/orthocert/rational"
)

func ExampleCayley() {
	s, _ := rational.MatrixFromInts([][]int{{0, 2}, {-2, 0}})
	r, err := rational.Cayley(context.Background(), s)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r)
	fmt.Println(r.IsOrthogonal())
	// Output:
	// [ 3/5   -4/5 ]
	// [ 4/5    3/5 ]
	// true
}

func ExampleMatrix_CharPoly() {
	m, _ := rational.ParseMatrix([][]string{{"1", "1/2"}, {"1/2", "1/3"}})
	coefficients, _ := m.CharPoly(context.Background())
	fmt.Println(coefficients)
	// Output: [1/12 -4/3 1/1]
}
