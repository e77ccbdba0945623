package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/orthocert/orthocert/examples/internal/study"
	"github.com/orthocert/orthocert/internal/arith/integer"
)

// A solver finds the real solutions of a system.
type solver struct {
	name, program, file, install string

	write func(system) string
	run   func(ctx context.Context, limit time.Duration, path string) (string, error)
	// read returns the real solutions end to end, each with its entries by rows.
	read func(output string) ([]float64, error)
}

var errInfinite = errors.New("infinitely many complex solutions")

var solvers = []solver{
	{
		name: "Singular", program: "Singular", file: "baseline.sing",
		install: "on Debian: apt-get install singular-ui singular-modules singular-data",
		write:   singularScript, read: readSingular,
		run: func(ctx context.Context, limit time.Duration, path string) (string, error) {
			return study.Command(ctx, limit, nil, "Singular", "-q", "--no-rc", "--no-shell", path)
		},
	},
	{
		name: "msolve", program: "msolve", file: "baseline.ms",
		install: "see https://msolve.lip6.fr",
		write:   func(s system) string { return strings.Join(s.unknowns, ",") + "\n0\n" + s.list() + "\n" },
		read:    readMsolve, run: runMsolve,
	},
}

// singularScript uses modStd, which is far faster here than std.
func singularScript(s system) string {
	return `LIB "modstd.lib";
LIB "solve.lib";
ring r = 0, (` + strings.Join(s.unknowns, ",") + `), dp;
ideal equations =
` + s.list() + `;
ideal basis = modStd(equations);
int dimension = dim(basis);
if (dimension > 0) { print("infinite"); quit; }
if (dimension < 0) { print("done"); quit; }
int unknowns = nvars(r);
def numeric = solve(basis, 20, 0, 40, "nodisplay");
setring numeric;
int i, j;
list point;
for (i = 1; i <= size(SOL); i++) {
  point = SOL[i];
  for (j = 1; j <= unknowns; j++) { print("entry " + string(repart(point[j])) + " " + string(impart(point[j]))); }
}
print("done");
quit;
`
}

// readSingular ignores imaginary parts. If the solutions are finitely many and
// one is real then all are, and the caller tests the one that it takes.
func readSingular(output string) (entries []float64, err error) {
	for line := range strings.Lines(output) {
		switch words := strings.Fields(strings.NewReplacer("(", "", ")", "").Replace(line)); {
		case len(words) == 0:
		case words[0] == "?":
			return nil, fmt.Errorf("it reports %.100q", strings.TrimSpace(line))
		case words[0] == "infinite":
			return nil, errInfinite
		case words[0] == "done":
			return entries, nil
		case words[0] == "entry" && len(words) == 3:
			x, err := strconv.ParseFloat(words[1], 64)
			if err != nil {
				return nil, err
			}
			entries = append(entries, x)
		}
	}
	return nil, errors.New("its output ends early")
}

func runMsolve(ctx context.Context, limit time.Duration, path string) (string, error) {
	folder, err := os.MkdirTemp("", "orthocert")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	result := filepath.Join(folder, "result.ms")
	if _, err := study.Command(ctx, limit, nil, "msolve", "-f", path, "-o", result); err != nil {
		return "", err
	}
	data, err := os.ReadFile(result)
	return string(data), err
}

// An interval of msolve has two ends such as -3 / 2^96. It is narrow, so the first will do.
var interval = regexp.MustCompile(`\[(-?\d+)(?:/2\^(\d+))?,-?\d+(?:/2\^\d+)?\]`)

func readMsolve(output string) (entries []float64, err error) {
	output = strings.Join(strings.Fields(output), "")
	switch {
	case strings.HasPrefix(output, "[-1]"):
		return nil, nil
	case strings.HasPrefix(output, "[1,"):
		return nil, errInfinite
	case !strings.HasPrefix(output, "[0,"):
		return nil, fmt.Errorf("it wrote %.40q", output)
	}
	for _, match := range interval.FindAllStringSubmatch(output, -1) {
		num, _ := new(big.Int).SetString(match[1], 10)
		shift, err := strconv.Atoi(cmp.Or(match[2], "0"))
		if err != nil {
			return nil, err
		}
		entries = append(entries, integer.Float(num, -shift))
	}
	return entries, nil
}
