package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/depthlookup/depthlookup/internal/outside"
)

func TestItBuildsAndRunsOutsideTheCheckout(t *testing.T) {
	square := filepath.Join(t.TempDir(), "square.obj")
	if err := os.WriteFile(square, []byte("v -3 -4 0\nv 3 -4 0\nv 3 4 0\nv -3 4 0\nf 1 2 3 4\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), outside.Build(t), square)
	run.Stderr = t.Output()
	got, err := run.Output()

	// The camera looks at the square's centre, and fits its radius of 5, with a margin of 5%, into 45°.
	want := fmt.Sprintf("%d values; the middle one is %.3f\n", 641*481, 5*1.05/math.Sin(math.Pi/8))
	if err != nil || string(got) != want {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
}
