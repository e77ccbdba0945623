package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"time"

	"github.com/orthocert/orthocert/examples/internal/study"

	_ "embed"
)

//go:embed peers/paper.gp
var paperSource []byte

//go:embed peers/flint_check.c
var flintSource []byte

//go:embed peers/hosvd.py
var hosvdSource []byte

//go:embed peers/qqbar_tasks.c
var qqbarSource []byte

// A peer is a program that prints its own time, in seconds, for the pair in a folder.
type peer struct {
	name, needs   string
	mostVariables int
	approximate   bool // whether it is set beside Approx, and not Exact
	prepare       func(ctx context.Context, folder string) error
	run           func(ctx context.Context, limit time.Duration, folder string, n int) (string, error)
	missing       error
	about         string // a line that says what it runs on, or ""
}

func (p *peer) time(ctx context.Context, limit time.Duration, folder string, n int) (seconds float64, err error) {
	out, err := p.run(ctx, limit, folder, n)
	if err != nil {
		return 0, err
	}
	if _, err := fmt.Sscan(out, &seconds); err != nil {
		return 0, fmt.Errorf("it printed %.80q", out)
	}
	return seconds, nil
}

func paperPeer() *peer {
	return &peer{
		name: "paper.gp", needs: "PARI/GP",
		mostVariables: 6, // it squares f, and tries all 2ⁿ signs
		prepare: func(_ context.Context, folder string) error {
			_, err := exec.LookPath("gp")
			return cmp.Or(err, os.WriteFile(filepath.Join(folder, "paper.gp"), paperSource, 0o666))
		},
		run: func(ctx context.Context, limit time.Duration, folder string, n int) (string, error) {
			return study.Command(ctx, limit, []string{"N=" + strconv.Itoa(n), "PAIR=" + folder}, "gp", "-q", "-f", filepath.Join(folder, "paper.gp"))
		},
	}
}

func hosvdPeer(python string) *peer {
	p := &peer{name: "hosvd.py", needs: "Python with NumPy", mostVariables: math.MaxInt, approximate: true}
	p.prepare = func(ctx context.Context, folder string) (err error) {
		p.about, err = study.Command(ctx, time.Minute, nil, python, "-c", aboutNumPy)
		return cmp.Or(err, os.WriteFile(filepath.Join(folder, "hosvd.py"), hosvdSource, 0o666))
	}
	p.run = func(ctx context.Context, limit time.Duration, folder string, n int) (string, error) {
		return study.Command(ctx, limit, nil, python, filepath.Join(folder, "hosvd.py"), strconv.Itoa(n), folder)
	}
	return p
}

// aboutNumPy prints its version and its BLAS, which changes its times several-fold.
const aboutNumPy = `
import numpy
try:
    from threadpoolctl import threadpool_info
    found = [i for i in threadpool_info() if i["user_api"] == "blas"]
    names = ["%s %s, kernel %s" % (i["internal_api"], i["version"], i.get("architecture")) for i in found]
    print("NumPy", numpy.__version__, "on", "; ".join(names) or "no optimised BLAS that threadpoolctl knows")
except ImportError:
    print("NumPy", numpy.__version__, "on an unknown BLAS; install threadpoolctl to see which")
`

// compile builds a program against the FLINT under a prefix, or against the system's if that is empty.
func compile(ctx context.Context, program string, source []byte, prefix string) error {
	if err := os.WriteFile(program+".c", source, 0o666); err != nil {
		return err
	}
	args := []string{"-O2", program + ".c", "-o", program}
	if prefix != "" {
		lib := filepath.Join(prefix, "lib")
		args = append(args, "-I"+filepath.Join(prefix, "include"), "-L"+lib, "-Wl,-rpath,"+lib)
	}
	_, err := study.Command(ctx, time.Minute, nil, "cc", append(args, "-lflint", "-lgmp")...)
	return err
}

func flintPeer(prefix string) *peer {
	return &peer{
		name: "flint_check", needs: "FLINT and a C compiler", mostVariables: math.MaxInt,
		prepare: func(ctx context.Context, folder string) error {
			return compile(ctx, filepath.Join(folder, "flint_check"), flintSource, prefix)
		},
		run: func(ctx context.Context, limit time.Duration, folder string, n int) (string, error) {
			return study.Command(ctx, limit, nil, filepath.Join(folder, "flint_check"), strconv.Itoa(n), folder)
		},
	}
}
