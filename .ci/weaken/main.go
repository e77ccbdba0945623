// Weaken shows that the tests guard the proofs. It weakens a view of the source in one place at a
// time, and fails if the tests still pass. The files themselves are never changed.
//
// The weakenings of the terms of bounds are listed in .ci/weakenings. Those of the guards are
// generated, and one that changes nothing has its reason in .ci/survivors.
//
//	go run ./.ci/weaken              all of them
//	go run ./.ci/weaken TEXT...      only those whose title holds a TEXT, such as a file's name
//	go run ./.ci/weaken -only listed|generated [TEXT...]
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// guarded matches the files whose guards are weakened. The tests in the files that it matches must notice.
var guarded = []string{
	"internal/proof/*.go", "internal/proof/*/*.go", "certify/read*.go", "certify/verify*.go",
	"internal/cite/check*.go",
}

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "try only the `listed` or only the generated weakenings")
	flag.Parse()
	if !slices.Contains([]string{"", "listed", "generated"}, *only) {
		log.Fatalf("-only takes listed or generated, and not %q", *only)
	}
	isWanted := func(title string) bool {
		isInTitle := func(text string) bool { return strings.Contains(title, text) }
		return flag.NArg() == 0 || slices.ContainsFunc(flag.Args(), isInTitle)
	}

	var errListed, errGenerated error
	if *only != "generated" {
		errListed = tryListed(".ci/weakenings", isWanted)
	}
	if *only != "listed" {
		errGenerated = tryGenerated(guarded, ".ci/survivors", isWanted)
	}
	if err := errors.Join(errListed, errGenerated); err != nil {
		log.Fatal(err)
	}
}

// onAllCores calls f for each index below count, and returns all its errors, in their order.
func onAllCores(count int, f func(i int) error) error {
	failures := make([]error, count)
	cores := make(chan struct{}, runtime.NumCPU())
	var group sync.WaitGroup
	for i := range count {
		cores <- struct{}{}
		group.Go(func() {
			defer func() { <-cores }()
			failures[i] = f(i)
		})
	}
	group.Wait()
	return errors.Join(failures...)
}

// writeOverlay saves new texts for some paths in a folder, and returns the file for the go command's -overlay.
func writeOverlay(folder string, texts map[string]string) (string, error) {
	replace := map[string]string{}
	for path, text := range texts {
		replace[path] = filepath.Join(folder, fmt.Sprintf("%d.go", len(replace)))
		if err := os.WriteFile(replace[path], []byte(text), 0o666); err != nil {
			return "", err
		}
	}
	mapping, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(folder, "overlay.json")
	return overlay, os.WriteFile(overlay, mapping, 0o666)
}
