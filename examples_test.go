package orthocert_test

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

// These two are meant to be copied into another module, with their tests.
func TestExamplesImportNothingInternal(t *testing.T) {
	for _, folder := range []string{"examples/running", "examples/precision"} {
		p, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range slices.Concat(p.Imports, p.TestImports, p.XTestImports) {
			if strings.Contains(path+"/", "/internal/") {
				t.Errorf("%s imports %s", folder, path)
			}
		}
	}
}
