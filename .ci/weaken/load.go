package main

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A guardedPackage is the part of a package that the patterns match.
type guardedPackage struct {
	folder, name string
	sources      []source
	tests        []string // the names of their functions
}

// A source is a file that is no test, with the types of its expressions.
type source struct {
	path, text string
	syntax     *ast.File
	types      *types.Info
}

// load returns the packages of the files that some patterns match.
func load(patterns []string) (packages []guardedPackage, err error) {
	var paths, folders []string
	for _, pattern := range patterns {
		matches, err := filepath.Glob(pattern)
		if err != nil || len(matches) == 0 {
			return nil, fmt.Errorf("the pattern %s matches no file", pattern)
		}
		for _, path := range matches {
			paths, folders = append(paths, path), append(folders, "./"+filepath.Dir(path))
		}
	}
	slices.Sort(folders)
	folders = slices.Compact(folders)

	files := token.NewFileSet()
	imports, err := newImporter(files, folders)
	if err != nil {
		return nil, err
	}
	for _, folder := range folders {
		p, err := loadPackage(files, imports, folder, paths)
		if err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

// newImporter returns the compiled packages that those in some folders import.
func newImporter(files *token.FileSet, folders []string) (types.Importer, error) {
	list := exec.Command("go", "list", "-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}")
	list.Args = append(list.Args, folders...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(output)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) }
	return importer.ForCompiler(files, "gc", open), nil
}

// loadPackage returns the part of a package that is among some paths.
func loadPackage(files *token.FileSet, imports types.Importer, folder string, paths []string) (guardedPackage, error) {
	listing, err := build.ImportDir(folder, 0)
	if err != nil {
		return guardedPackage{}, err
	}
	p := guardedPackage{folder: folder, name: listing.Name}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	var compiled []*ast.File
	for _, name := range slices.Concat(listing.GoFiles, listing.TestGoFiles, listing.XTestGoFiles) {
		path := filepath.Join(folder, name)
		text, err := os.ReadFile(path)
		if err != nil {
			return p, err
		}
		syntax, err := parser.ParseFile(files, path, text, 0)
		if err != nil {
			return p, err
		}
		isTest, isMatched := strings.HasSuffix(name, "_test.go"), slices.Contains(paths, path)
		if !isTest {
			compiled = append(compiled, syntax)
		}
		switch {
		case isMatched && isTest:
			p.tests = append(p.tests, testNames(syntax)...)
		case isMatched:
			p.sources = append(p.sources, source{path, string(text), syntax, info})
		}
	}
	_, err = (&types.Config{Importer: imports}).Check(folder, files, compiled, info)
	return p, err
}

func testNames(file *ast.File) (names []string) {
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Recv == nil && strings.HasPrefix(f.Name.Name, "Test") {
			names = append(names, f.Name.Name)
		}
	}
	return names
}
