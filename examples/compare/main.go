// Compare times certify.Exact beside two peers on the same pairs: the paper's
// algorithm in floating point on PARI/GP, and FLINT only checking an R that it
// is given. A peer that is not installed is skipped.
//
//	go run ./examples/compare          four sizes
//	go run ./examples/compare -all     the paper's twelve sizes and three larger ones
//
// On Debian the peers need pari-gp, libflint-dev and gcc.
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
	peers, header := []*peer{paperPeer(), flintPeer()}, []string{"n", "d", "terms", "Exact"}
	for _, p := range peers {
		if p.missing = p.prepare(s.Ctx, folder); p.missing != nil {
			fmt.Fprintf(s.Out, "%s is skipped; it needs %s (%v)\n", p.name, p.needs, p.missing)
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
	return s.Table("compare", header, rows)
}

// measure returns one row of the table.
func measure(s *study.Study, peers []*peer, folder string, n, d, pairs int, limit time.Duration) ([]string, error) {
	var ours []float64
	theirs, terms := make([][]float64, len(peers)), 0
	for seed := range pairs {
		pair := sample.Benchmark(n, d, uint64(seed+1))
		seconds, err := timeExact(s.Ctx, pair)
		if err != nil {
			return nil, err
		}
		if err := save(folder, pair); err != nil {
			return nil, err
		}
		ours, terms = append(ours, seconds), pair.F.Len()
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
	row := []string{strconv.Itoa(n), strconv.Itoa(d), strconv.Itoa(terms), study.Milliseconds(study.Median(ours))}
	for _, times := range theirs {
		row = append(row, study.Milliseconds(study.Median(times)), study.Number(study.Median(times)/study.Median(ours)))
	}
	return row, nil
}

// timeExact returns the median seconds of Exact, each time on freshly parsed polynomials.
func timeExact(ctx context.Context, pair sample.Pair) (float64, error) {
	var times []float64
	for start, texts := time.Now(), [2]string{pair.F.String(), pair.G.String()}; len(times) < 3 || len(times) < 200 && time.Since(start) < time.Second/2; {
		f, g := sample.Must(poly.Parse(texts[0])), sample.Must(poly.Parse(texts[1]))
		seconds, err := study.Time(func() error {
			c, err := certify.Exact(context.Background(), f, g)
			if err == nil && c.Verdict() != certify.Equivalent {
				return fmt.Errorf("the verdict is %v", c.Verdict())
			}
			return err
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		times = append(times, seconds)
	}
	return study.Median(times), nil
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
