// Elasticity finds the symmetry class of a stiffness tensor, and the rotation between two of them.
//
//	go run ./examples/elasticity                    one tensor of each of the eight classes, turned
//	go run ./examples/elasticity -a a.txt           your own: 36 numbers, the 6×6 matrix in Voigt's notation
//	go run ./examples/elasticity -a a.txt -b b.txt  and the rotation that takes it to another
//
// The numbers are exact, and may hold square roots. Measured data has no exact symmetry.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func main() { study.Main(elasticity) }

func elasticity(s *study.Study) error {
	a, b := s.Flags.String("a", "", "`file` with a stiffness matrix"), s.Flags.String("b", "", "`file` with a second one")
	if err := s.Parse(); err != nil {
		return err
	}
	if *a == "" && *b != "" {
		return errors.New("-b needs -a")
	}
	if *a == "" {
		return allClasses(s)
	}
	var forms []*poly.Poly
	for _, path := range slices.DeleteFunc([]string{*a, *b}, func(path string) bool { return path == "" }) {
		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		f, err := polynomial(s.Ctx, string(data))
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		class, group, err := classOf(s.Ctx, f)
		if err != nil {
			return err
		}
		fmt.Fprintf(s.Out, "%s is %s: %v\n", path, class, group)
		forms = append(forms, f)
	}
	if len(forms) == 1 {
		return nil
	}
	c, err := certify.Exact(s.Ctx, forms[0], forms[1], certify.RotationsOnly())
	if err == nil {
		fmt.Fprintln(s.Out, c)
	}
	return err
}

// classes names the eight classes by their groups.
var classes = map[string]string{
	"Ci": "triclinic", "C2h": "monoclinic", "D2h": "orthotropic", "D3d": "trigonal",
	"D4h": "tetragonal", "D∞h": "transversely isotropic", "Oh": "cubic", "O(3)": "isotropic",
}

func classOf(ctx context.Context, f *poly.Poly) (string, *certify.Group, error) {
	group, err := certify.Symmetry(ctx, f)
	return cmp.Or(classes[group.Name()], "undecided"), group, err
}

// samples has a matrix of each class, in its standard axes.
var samples = [][2]string{
	{"triclinic", "9 3 2 1 0 1  3 8 4 0 1 2  2 4 7 1 1 0  1 0 1 3 1 0  0 1 1 1 4 1  1 2 0 0 1 5"},
	{"monoclinic", "9 3 2 0 0 1  3 8 4 0 0 2  2 4 7 0 0 1  0 0 0 3 1 0  0 0 0 1 4 0  1 2 1 0 0 5"},
	{"orthotropic", "9 3 2 0 0 0  3 8 4 0 0 0  2 4 7 0 0 0  0 0 0 3 0 0  0 0 0 0 4 0  0 0 0 0 0 5"},
	{"trigonal", "9 3 2 1 0 0  3 9 2 -1 0 0  2 2 7 0 0 0  1 -1 0 4 0 0  0 0 0 0 4 1  0 0 0 0 1 3"},
	{"tetragonal", "9 3 2 0 0 0  3 9 2 0 0 0  2 2 7 0 0 0  0 0 0 4 0 0  0 0 0 0 4 0  0 0 0 0 0 5"},
	{"transversely isotropic", "9 3 2 0 0 0  3 9 2 0 0 0  2 2 7 0 0 0  0 0 0 4 0 0  0 0 0 0 4 0  0 0 0 0 0 3"},
	{"cubic", "9 3 3 0 0 0  3 9 3 0 0 0  3 3 9 0 0 0  0 0 0 4 0 0  0 0 0 0 4 0  0 0 0 0 0 4"},
	{"isotropic", "9 3 3 0 0 0  3 9 3 0 0 0  3 3 9 0 0 0  0 0 0 3 0 0  0 0 0 0 3 0  0 0 0 0 0 3"},
}

// allClasses turns each sample, and then finds its class and the way back.
func allClasses(s *study.Study) error {
	var rows [][]string
	source := sample.New(1)
	for _, one := range samples {
		f, err := polynomial(s.Ctx, one[1])
		if err != nil {
			return err
		}
		g, _ := source.Turn(f, 2)
		class, group, err := classOf(s.Ctx, g)
		if err != nil {
			return err
		}
		c, err := certify.Exact(s.Ctx, f, g, certify.RotationsOnly())
		if err != nil {
			return err
		}
		rows = append(rows, []string{one[0], class, group.Name(), c.Verdict().String()})
	}
	return s.Table("elasticity", []string{"made as", "found after a turn", "group", "to the original"}, rows)
}
