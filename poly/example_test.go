package poly_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func ExampleParse() {
	for _, text := range []string{`\frac{1}{2} x_{1}^{2} - x_2`, "x² + 2xy = 0.25", "x/2y"} {
		p, err := poly.Parse(text)
		if err != nil {
			var e *poly.SyntaxError
			if errors.As(err, &e) {
				fmt.Println("refused at column", e.Column)
			}
			continue
		}
		fmt.Println(p)
	}
	// Output:
	// 1/2*x1^2 - x2
	// x^2 + 2*x*y - 1/4
	// refused at column 4
}

func ExamplePoly_Act() {
	f, _ := poly.Parse("25*x^2")
	f, _ = f.In("x", "y")
	r, _ := rational.ParseMatrix([][]string{{"3/5", "-4/5"}, {"4/5", "3/5"}})
	g, _ := f.Act(context.Background(), r)
	fmt.Println(g)
	// Output: 9*x^2 - 24*x*y + 16*y^2
}
