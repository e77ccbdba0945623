package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orthocert/orthocert/certify"
	"github.com/orthocert/orthocert/internal/testkit/cases"
	"github.com/orthocert/orthocert/internal/testkit/sample"
)

var update = flag.Bool("update", false, "rewrite the transcripts with the present output")

var word = regexp.MustCompile(`'[^']*'|\S+`)

// play runs a line such as "equiv -f 'x' - <<< y | verify -", and returns what a
// terminal would show. Standard error is marked with "! ".
func play(ctx context.Context, line string) string {
	var input, shown string
	for command := range strings.SplitSeq(line, " | ") {
		if before, text, found := strings.Cut(command, " <<< "); found {
			command, input = before, text
		}
		args := word.FindAllString(command, -1)
		for i, arg := range args {
			args[i] = strings.Trim(arg, "'")
		}
		var out, complaints bytes.Buffer
		status := run(ctx, args[1:], streams{in: strings.NewReader(input), out: &out, err: &complaints})
		input, shown = out.String(), out.String()
		for line := range strings.Lines(complaints.String()) {
			shown += "! " + line
		}
		shown += fmt.Sprintf("[exit %d]\n", status)
	}
	return shown
}

func TestTranscripts(t *testing.T) {
	for _, path := range cases.Must(filepath.Glob("testdata/*.transcript")) {
		var got strings.Builder
		for _, entry := range strings.Split("\n"+string(cases.Must(os.ReadFile(path))), "\n$ ")[1:] {
			line, want, _ := strings.Cut(entry, "\n")
			shown := play(t.Context(), line)
			if fmt.Fprintf(&got, "$ %s\n%s\n", line, shown); strings.TrimSpace(shown) != strings.TrimSpace(want) && !*update {
				t.Errorf("$ %s\n%s\nwant:\n%s", line, shown, want)
			}
		}
		if *update {
			if err := os.WriteFile(path, []byte(strings.TrimSuffix(got.String(), "\n")), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestInterruptAndTimeoutWhileReading(t *testing.T) {
	in, writer := io.Pipe() // never written, so that the command waits
	defer writer.Close()
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for want, ctx := range map[string]context.Context{"interrupted": stopped, "stopped at the timeout": t.Context()} {
		var out, complaints bytes.Buffer
		status := run(ctx, []string{"parse", "--timeout", "10ms", "-"}, streams{in: in, out: &out, err: &complaints})
		if status != exitError || out.Len() > 0 || complaints.String() != "orthocert: "+want+"\n" {
			t.Errorf("exit %d with %q and %q; want %s", status, &out, &complaints, want)
		}
	}
}

type screen chan string

func (s screen) Write(p []byte) (int, error) {
	s <- string(p)
	return len(p), nil
}

func TestMeterShowsTheStageAndClearsIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		lines := make(screen, 10)
		m := newMeter(lines, true)
		m.show(certify.Progress{Stage: "searching for R", Effort: 0.25})
		if time.Sleep(990 * time.Millisecond); len(lines) > 0 {
			t.Error("a short run is not silent")
		}
		time.Sleep(20 * time.Millisecond)
		m.stop()
		if shown, last := <-lines, <-lines; shown != "\r1 s: searching for R, 25% of the effort spent" || last != "\r"+strings.Repeat(" ", len(shown)-1)+"\r" {
			t.Errorf("the terminal gets %q and %q", shown, last)
		}
	})
}

// BenchmarkReach runs equiv on the largest pairs that the default limits are meant for.
func BenchmarkReach(b *testing.B) {
	for _, size := range [][2]int{{100, 3}, {6, 20}} {
		b.Run(fmt.Sprintf("n=%d,d=%d", size[0], size[1]), func(b *testing.B) {
			pair, f, g := sample.Benchmark(size[0], size[1], 1), filepath.Join(b.TempDir(), "f"), filepath.Join(b.TempDir(), "g")
			if err := errors.Join(os.WriteFile(f, []byte(pair.F.String()), 0o666), os.WriteFile(g, []byte(pair.G.String()), 0o666)); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if status := run(b.Context(), []string{"equiv", f, g}, streams{out: io.Discard, err: os.Stderr}); status != exitYes {
					b.Fatalf("exit %d", status)
				}
			}
		})
	}
}

// Help names no type of Go's, and no flag that its command lacks.
func TestHelpIsInTheUsersWords(t *testing.T) {
	typeName, flagName := regexp.MustCompile(`--[a-z-]+ (string\w*|u?int|float|duration)\b|\[\]`), regexp.MustCompile(`--[a-z][a-z-]*`)
	for _, command := range []string{"equiv", "symmetry", "classify", "verify", "pca", "parse"} {
		help := play(t.Context(), "orthocert "+command+" --help")
		if found := typeName.FindString(help); found != "" || !strings.HasSuffix(help, "[exit 0]\n") {
			t.Errorf("the help of %s has %q:\n%s", command, found, help)
		}
		for _, name := range flagName.FindAllString(help, -1) {
			if strings.Contains(play(t.Context(), "orthocert "+command+" "+name+"=1 --help"), "unknown flag") {
				t.Errorf("the help of %s cites %s", command, name)
			}
		}
	}
}
