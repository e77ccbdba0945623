package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
	"github.com/orthocert/orthocert/rational"
)

func TestPlantedMatrixSolvesTheSystem(t *testing.T) {
	for _, size := range [][3]int{{2, 4, 5 + 3}, {3, 3, 10 + 6}, {4, 3, 20 + 10}} {
		p := sample.Benchmark(size[0], size[1], 1)
		s := cases.Must(newSystem(p.F, p.G))
		if len(s.equations) != size[2] {
			t.Errorf("%v: %d equations", size, len(s.equations))
		}
		solves := func(r *rational.Matrix) bool {
			point := cases.Must(rational.NewVector(slices.Concat(r.Rows()...)...))
			// The text is what a solver gets, so that is what is tested.
			return !slices.ContainsFunc(strings.Split(s.list(), ","), func(text string) bool {
				return cases.Must(cases.Must(poly.Parse(text, poly.WithVariables(s.unknowns...))).Eval(point)).Sign() != 0
			})
		}
		if !solves(p.R) || solves(rational.Identity(size[0])) {
			t.Errorf("%v: the system does not single out R", size)
		}
	}
}

func TestWithNoSolver(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	var out strings.Builder
	if err := study.Run(t.Context(), baseline, &out, "--out", folder); err != nil {
		t.Fatal(err)
	}
	for _, solver := range solvers {
		if !strings.Contains(out.String(), solver.install) || !bytes.Contains(cases.Must(os.ReadFile(filepath.Join(folder, solver.file))), []byte("m1,m2,m3")) {
			t.Errorf("%s has no file or no advice:\n%s", solver.name, &out)
		}
	}
}

func TestReadingSolutions(t *testing.T) {
	got, err := readMsolve("[0, [1,\n[[[-3 / 2^2, -5 / 2^3], [1, 1]], [[0, 0], [1 / 2^1, 3 / 2^2]]]\n]]:")
	if err != nil || !slices.Equal(got, []float64{-0.75, 1, 0, 0.5}) {
		t.Errorf("msolve: %v, %v", got, err)
	}
	got, err = readSingular("// a remark\nentry -0.75 0\nentry (1.5e-03) 0\ndone\n")
	if err != nil || !slices.Equal(got, []float64{-0.75, 0.0015}) {
		t.Errorf("Singular: %v, %v", got, err)
	}
	cases.Refused(t, cases.Err(readMsolve("[1, 4, -1, []]:")), "infinitely many")
	cases.Refused(t, cases.Err(readSingular("   ? cannot open `modstd.lib`\ndone\n")), "cannot open")
	cases.Refused(t, cases.Err(readSingular("entry 1 0\n")), "ends early")
}
