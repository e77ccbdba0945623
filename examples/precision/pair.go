package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

// The paper's running example.
const (
	runningF = "-27*x1^3 + 27*x2^2*x3 - 9*x3"
	runningG = "-12*x1^3 + 12*x1^2*x2 - 12*x1^2*x3 + 6*x1*x2^2 + 36*x1*x2*x3 - 33*x1*x3^2 + " +
		"9*x2^3 - 6*x2^2*x3 + 6*x2*x3^2 - 6*x3^3 + 3*x1 - 6*x2 - 6*x3"
)

// A choice is what the flags say of the pair: two files, or the size of a generated one.
type choice struct {
	files [2]string
	n, d  int
	seed  uint64
}

type pair struct {
	f, g      *poly.Poly
	name      string
	isRunning bool // whether it is the paper's example, for which there are published residuals
}

func (c *choice) pair(ctx context.Context) (p pair, err error) {
	var errF, errG error
	switch {
	case (c.files[0] == "") != (c.files[1] == ""):
		return p, errors.New("give both -f and -g, or neither")
	case c.files[0] != "":
		p.name = filepath.Base(c.files[0]) + " and " + filepath.Base(c.files[1])
		p.f, errF = readFile(ctx, c.files[0])
		p.g, errG = readFile(ctx, c.files[1])
	case c.n == 0:
		p.name, p.isRunning = "the running example", true
		p.f, errF = poly.Parse(runningF)
		p.g, errG = poly.Parse(runningG)
	default:
		p.name = fmt.Sprintf("a dense pair, n = %d, d = %d", c.n, c.d)
		random := rand.New(rand.NewPCG(c.seed, 0))
		if p.f, errF = denseForm(random, c.n, c.d); errF == nil {
			p.g, errG = rotated(ctx, random, p.f)
		}
	}
	return p, errors.Join(errF, errG)
}

func readFile(ctx context.Context, path string) (*poly.Poly, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	p, err := poly.Read(ctx, file, poly.WithAlgebraic())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

// denseForm returns a form with every monomial of degree d in n variables, and coefficients from ±1 to ±100.
func denseForm(random *rand.Rand, n, d int) (*poly.Poly, error) {
	const mostOfEither, mostTerms = 1000, 1_000_000
	switch {
	case n < 1 || d < 1 || max(n, d) > mostOfEither:
		return nil, fmt.Errorf("n and d must be from 1 to %d, not %d and %d", mostOfEither, n, d)
	case new(big.Int).Binomial(int64(n+d-1), int64(d)).Cmp(big.NewInt(mostTerms)) > 0:
		return nil, fmt.Errorf("a dense form with n = %d and d = %d has more than %d terms", n, d, mostTerms)
	}
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprintf("x%d", i+1)
	}
	var terms []poly.Term
	var extend func(exponents []int, rest int)
	extend = func(exponents []int, rest int) {
		if len(exponents) == n-1 {
			sign := 1 - 2*random.IntN(2)
			terms = append(terms, poly.IntTerm(sign*(1+random.IntN(100)), append(exponents, rest)...))
			return
		}
		for e := range rest + 1 {
			extend(append(slices.Clip(exponents), e), rest-e)
		}
	}
	extend(nil, d)
	return poly.New(names, terms...)
}

// rotated returns f(Rx), where R is the Cayley transform of a random antisymmetric matrix with entries up to 10.
func rotated(ctx context.Context, random *rand.Rand, f *poly.Poly) (*poly.Poly, error) {
	const size = 10
	rows := make([][]int, len(f.Variables()))
	for i := range rows {
		rows[i] = make([]int, len(rows))
		for j := range i {
			rows[i][j] = random.IntN(2*size+1) - size
			rows[j][i] = -rows[i][j]
		}
	}
	skew, err := rational.MatrixFromInts(rows)
	if err != nil {
		return nil, err
	}
	r, err := rational.Cayley(ctx, skew)
	if err != nil {
		return nil, err
	}
	return f.Act(ctx, r)
}
