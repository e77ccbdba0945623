package proof

import (
	"go/build"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/orthocert/orthocert/internal/testkit/cases"
)

// What a referee must read for a verdict is this package and what it imports.
func TestProofRestsOnNoRouteNoLenientReaderAndNoGonum(t *testing.T) {
	const internal = "github.com/orthocert/orthocert/internal/"
	seen := map[string]bool{}
	var visit func(path string)
	visit = func(path string) {
		if seen[path] {
			return
		}
		seen[path] = true
		if strings.HasPrefix(path, "route") || strings.HasPrefix(path, "text") {
			t.Errorf("a proof rests on %s", path)
		}
		for _, imported := range cases.Must(build.ImportDir(filepath.Join("..", path), 0)).Imports {
			if below, ok := strings.CutPrefix(imported, internal); ok {
				visit(below)
			}
			// These two take guesses from gonum, and check them exactly.
			if strings.HasPrefix(imported, "gonum.org/") && path != "spectral" && path != "arith/lattice" {
				t.Errorf("a proof rests on %s, through %s", imported, path)
			}
		}
	}
	visit("proof")
	for _, entry := range cases.Must(os.ReadDir(".")) {
		if entry.IsDir() && entry.Name() != "testdata" {
			visit("proof/" + entry.Name())
		}
	}
	if !seen["spectral"] {
		t.Error("the imports were not followed")
	}
}
