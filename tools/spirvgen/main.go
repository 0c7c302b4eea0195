// Spirvgen keeps a folder's committed SPIR-V in step with its GLSL.
//
//	//go:generate go run ../tools/spirvgen
//
// It compiles each NAME.vert, NAME.frag and NAME.comp in the working directory to
// spirv/NAME.EXT.spv, with the folder "include" as the library. A shader whose own
// text has the line "#pragma variant(WORD)" is compiled again with WORD defined, to
// spirv/NAME.EXT.word.spv. Files that are up to date are left alone, and those
// that have lost their source are removed.
//
// With -check it changes nothing and needs no compiler: it names the files that
// are out of step, and exits with status 1 if there are any.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/depthlookup/depthlookup/internal/glsl"
)

func main() {
	checkOnly := flag.Bool("check", false, "name stale files and change nothing")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	run := generate
	if *checkOnly {
		run = check
	}
	if err := run("."); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func check(dir string) error {
	work, err := findStale(dir)
	if err != nil {
		return err
	}
	var errs []error
	for _, t := range work.stale {
		errs = append(errs, fmt.Errorf("%s is stale: it is missing, or was not compiled from the current %s; run make generate", t.output, t.source.Name))
	}
	for _, path := range work.orphans {
		errs = append(errs, fmt.Errorf("%s is stale: it has no source; run make generate", path))
	}
	return errors.Join(errs...)
}

func generate(dir string) error {
	work, err := findStale(dir)
	if err != nil {
		return err
	}
	errs := make([]error, len(work.stale))
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	var builds sync.WaitGroup
	for i, t := range work.stale {
		builds.Go(func() {
			cores <- struct{}{}
			errs[i] = t.build()
			<-cores
		})
	}
	builds.Wait()
	for _, path := range work.orphans {
		errs = append(errs, os.Remove(path))
	}
	return errors.Join(distinct(errs)...)
}

func (t target) build() error {
	code, err := glsl.Compile(context.Background(), t.source)
	if err != nil {
		return err
	}
	code, err = stamp(code, t.expanded)
	if err != nil {
		return fmt.Errorf("%s: %w", t.source.Name, err)
	}
	if err := os.MkdirAll(filepath.Dir(t.output), fs.ModePerm); err != nil {
		return err
	}
	// A write that is cut short fails the stamp, so the next run mends it.
	return os.WriteFile(t.output, code, 0o666)
}

// distinct drops repeats: a fault in an include fails every shader that uses it.
func distinct(errs []error) []error {
	var kept []error
	seen := map[string]bool{}
	for _, err := range errs {
		if err != nil && !seen[err.Error()] {
			seen[err.Error()] = true
			kept = append(kept, err)
		}
	}
	return kept
}
