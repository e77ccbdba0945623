// Compare times the library beside four peers. On the same pairs, it sets Exact beside the
// paper's algorithm in floating point on PARI/GP, and beside FLINT only checking an R that it is
// given. It sets Approx beside an unproven fit in NumPy, and package algnum beside FLINT's qqbar.
// A peer that is not installed is skipped.
//
//	go run ./examples/compare                  four sizes
//	go run ./examples/compare -all             the paper's twelve sizes and three larger ones
//	go run ./examples/compare -flint PREFIX    with the FLINT 3 under that folder, as conda installs it
//
// On Debian the peers need pari-gp, python3-numpy, libflint-dev and gcc. qqbar needs FLINT 3. NumPy is
// slower without libopenblas0, and python3-threadpoolctl lets this program say which BLAS it has.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/testkit/sample"
	"github.com/orthocert/orthocert/poly"
)

func main() { study.Main(compare) }

const allSizes = "3,7 3,8 3,9 3,10 4,7 4,8 4,9 4,10 5,7 5,8 5,9 5,10 10,6 20,4 50,3"

func compare(s *study.Study) error {
	sizes := s.Flags.String("sizes", "3,7 4,10 5,7 5,10", "values of n,d, with spaces between")
	all := s.Flags.Bool("all", false, "the sizes "+allSizes)
	pairs := s.Flags.Int("pairs", 3, "pairs for each median")
	flint := s.Flags.String("flint", "", "`folder` with FLINT's include and lib; the system's if empty")
	python := s.Flags.String("python", "python3", "the `program` that runs Python")
	skip := s.Flags.String("skip", "", "`names` of peers to leave out, with spaces between")
	limit := s.Flags.Duration("limit", 5*time.Minute, "time limit for one run of a peer")
	if err := s.Parse(); err != nil {
		return err
	}
	if *all {
		*sizes = allSizes
	}
	if *pairs < 1 {
		return errors.New("-pairs must be at least 1")
	}
	folder, err := os.MkdirTemp("", "orthocert")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	skipped := strings.Fields(*skip)
	peers := slices.DeleteFunc([]*peer{paperPeer(), flintPeer(*flint), hosvdPeer(*python)}, func(p *peer) bool { return slices.Contains(skipped, p.name) })
	header := []string{"n", "d", "terms", "Exact", "MethodPCA", "Approx"}
	for _, p := range peers {
		if p.missing = p.prepare(s.Ctx, folder); p.missing != nil {
			fmt.Fprintf(s.Out, "%s is skipped; it needs %s (%v)\n", p.name, p.needs, p.missing)
		} else if p.about != "" {
			fmt.Fprintf(s.Out, "%s runs with %s", p.name, p.about)
		}
		header = append(header, p.name, "ratio")
	}
	var rows [][]string
	for _, size := range strings.Fields(*sizes) {
		var n, d int
		if _, err := fmt.Sscanf(size+"\n", "%d,%d\n", &n, &d); err != nil {
			return fmt.Errorf("the size %q is not n,d", size)
		}
		if err := sample.Check(n, d); err != nil {
			return err
		}
		row, err := measure(s, peers, folder, n, d, *pairs, *limit)
		if err != nil {
			return err
		}
		rows = append(rows, row)
	}
	fmt.Fprintf(s.Out, "Milliseconds, the median of %d pairs, on %d cores.\n", *pairs, runtime.GOMAXPROCS(0))
	if err := s.Table("compare", header, rows); err != nil || slices.Contains(skipped, "qqbar") {
		return err
	}
	return compareNumbers(s, folder, *flint, *limit)
}

// measure returns one row of the table.
func measure(s *study.Study, peers []*peer, folder string, n, d, pairs int, limit time.Duration) ([]string, error) {
	var exact, approximate, pca []float64
	theirs, terms := make([][]float64, len(peers)), 0
	for seed := range pairs {
		pair := sample.Benchmark(n, d, uint64(seed+1))
		seconds, err := timeOurs(s.Ctx, pair)
		if err != nil {
			return nil, err
		}
		if err := save(folder, pair); err != nil {
			return nil, err
		}
		exact, approximate, terms = append(exact, seconds[0]), append(approximate, seconds[1]), pair.F.Len()
		if n <= mostPaperVariables {
			pca = append(pca, seconds[2])
		}
		for i, p := range peers {
			if p.missing != nil || n > p.mostVariables {
				continue
			}
			if seconds, err := p.time(s.Ctx, limit, folder, n); err == nil {
				theirs[i] = append(theirs[i], seconds)
			} else if s.Ctx.Err() != nil {
				return nil, err
			} else {
				fmt.Fprintf(s.Out, "%s failed at n = %d, d = %d: %v\n", p.name, n, d, err)
			}
		}
	}
	row := []string{strconv.Itoa(n), strconv.Itoa(d), strconv.Itoa(terms)}
	for _, times := range [][]float64{exact, pca, approximate} {
		row = append(row, study.Milliseconds(study.Median(times)))
	}
	for i, times := range theirs {
		ours := exact
		if peers[i].approximate {
			ours = approximate
		}
		row = append(row, study.Milliseconds(study.Median(times)), study.Number(study.Median(times)/study.Median(ours)))
	}
	return row, nil
}

// mostPaperVariables ends the paper's table. Its route is not timed beyond that.
const mostPaperVariables = 5

// timeOurs returns the median seconds of Exact, of Approx and of the paper's route, each time on freshly parsed polynomials.
func timeOurs(ctx context.Context, pair sample.Pair) (medians [3]float64, err error) {
	texts := [2]string{pair.F.String(), pair.G.String()}
	for i, succeeds := range []func(f, g *poly.Poly) bool{
		func(f, g *poly.Poly) bool {
			c, err := certify.Exact(context.Background(), f, g)
			return err == nil && c.Verdict() == certify.Equivalent
		},
		func(f, g *poly.Poly) bool {
			a, err := certify.Approx(context.Background(), f, g)
			return err == nil && a.WithinTolerance()
		},
		func(f, g *poly.Poly) bool {
			c, err := certify.Exact(context.Background(), f, g, certify.WithMethod(certify.MethodPCA))
			return err == nil && c.Verdict() == certify.Equivalent
		},
	} {
		if isPCA := i == 2; isPCA && len(pair.F.Variables()) > mostPaperVariables {
			break
		}
		var times []float64
		for start := time.Now(); len(times) < 3 || len(times) < 200 && time.Since(start) < time.Second/2; {
			f, g := sample.Must(poly.Parse(texts[0])), sample.Must(poly.Parse(texts[1]))
			begun := time.Now()
			if !succeeds(f, g) || ctx.Err() != nil {
				return medians, cmp.Or(ctx.Err(), errors.New("an equivalent pair was not matched"))
			}
			times = append(times, time.Since(begun).Seconds())
		}
		medians[i] = study.Median(times)
	}
	return medians, nil
}

// save writes a pair as the peers read it.
func save(folder string, pair sample.Pair) error {
	var matrix strings.Builder
	for _, x := range slices.Concat(pair.R.Rows()...) {
		matrix.WriteString(x.RatString() + " ")
	}
	for name, text := range map[string]string{"f.txt": pair.F.String(), "g.txt": pair.G.String(), "R.txt": matrix.String()} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text+"\n"), 0o666); err != nil {
			return err
		}
	}
	return nil
}
