// Package tasks is computations with algebraic numbers that FLINT's qqbar is timed on too.
package tasks

import (
	"context"

	"github.com/orthocert/orthocert/algnum"
)

// A Task makes a number from nothing.
type Task struct {
	Name   string
	Degree int // of the result
	Run    func() algnum.Number
}

// All lists the tasks under the names that qqbar_tasks.c prints.
var All = []Task{
	{"square-roots-5", 32, squareRoots(2, 3, 5, 7, 11)}, {"square-roots-7", 128, squareRoots(2, 3, 5, 7, 11, 13, 17)},
	{"one-field-10", 10, oneField(10)}, {"one-field-20", 20, oneField(20)},
	{"two-fields-4", 16, twoFields(4)}, {"two-fields-5", 25, twoFields(5)},
}

func must(x algnum.Number, err error) algnum.Number {
	if err != nil {
		panic(err)
	}
	return x
}

// Trinomial returns the largest real root of t^n - t - c.
func Trinomial(n, c int) algnum.Number {
	coefficients := make([]int, n+1)
	coefficients[0], coefficients[1], coefficients[n] = -c, -1, 1
	roots, err := algnum.PolyFromInts(coefficients...).Isolate(context.Background())
	return must(roots[len(roots)-1].Value, err)
}

func squareRoots(primes ...int) func() algnum.Number {
	return func() (sum algnum.Number) {
		for _, p := range primes {
			sum = must(sum.Add(must(algnum.FromInt(p).Sqrt())))
		}
		return sum
	}
}

func oneField(n int) func() algnum.Number {
	return func() algnum.Number {
		x := Trinomial(n, 1)
		return must(must(x.Add(algnum.FromInt(1))).Mul(x))
	}
}

func twoFields(n int) func() algnum.Number {
	return func() algnum.Number {
		x, y := Trinomial(n, 1), Trinomial(n, 3)
		return must(must(x.Mul(y)).Add(x))
	}
}
