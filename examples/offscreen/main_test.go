package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/depthlookup/depthlookup"

// The example is copied to a module of its own, where it can reach only what is exported.
func TestItBuildsAndRunsOutsideTheCheckout(t *testing.T) {
	checkout, outside := must(filepath.Abs("../..")), t.TempDir()
	// The checkout's requirements are those that the module cache is sure to hold.
	goMod := strings.Replace(string(must(os.ReadFile("../../go.mod"))), module, "example.com/outside", 1) +
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, checkout)
	var err error
	for name, text := range map[string]string{
		"go.mod":     goMod,
		"go.sum":     string(must(os.ReadFile("../../go.sum"))),
		"main.go":    string(must(os.ReadFile("main.go"))),
		"square.obj": "v -3 -4 0\nv 3 -4 0\nv 3 4 0\nv -3 4 0\nf 1 2 3 4\n",
	} {
		err = errors.Join(err, os.WriteFile(filepath.Join(outside, name), []byte(text), 0o600))
	}
	if err != nil {
		t.Fatal(err)
	}

	run := exec.CommandContext(t.Context(), "go", "run", ".", "square.obj")
	run.Dir, run.Env, run.Stderr = outside, append(os.Environ(), "GOPROXY=off", "GOWORK=off"), t.Output()
	got, err := run.Output()

	// The camera looks at the square's centre, and fits its radius of 5, with a margin of 5%, into 45°.
	want := fmt.Sprintf("%d values; the middle one is %.3f\n", 641*481, 5*1.05/math.Sin(math.Pi/8))
	if err != nil || string(got) != want {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
}
