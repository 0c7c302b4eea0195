package main

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/internal/outside"
)

// A roof of two planes, each at 45° to the camera, with its ridge down the middle of the picture.
const roof = "v -2 -2 -2\nv 0 -2 0\nv 0 2 0\nv -2 2 -2\nv 2 -2 -2\nv 2 2 -2\nf 1 2 3 4\nf 2 5 6 3\n"

func TestAnOutsideEffectGetsItsFlagItsExportAndItsScore(t *testing.T) {
	program, folder := outside.Build(t), t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "roof.obj"), []byte(roof), 0o600); err != nil {
		t.Fatal(err)
	}
	const side = 16
	run := func(flags string) []byte {
		args := strings.Fields(flags + " --validate --size 16x16 --eye 0,0,5 --target 0,0,0 --ortho 2 --curvature-gain 0.25 roof.obj")
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Dir = folder
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v: %s", flags, err, out)
		}
		return out
	}

	if out := run("render --curvature-out c.npy"); len(out) > 0 {
		t.Errorf("the export printed %q", out)
	}
	file, err := os.ReadFile(filepath.Join(folder, "c.npy"))
	if err != nil {
		t.Fatal(err)
	}
	var got [side][side]float32
	if _, err := binary.Decode(file[len(file)-4*side*side:], binary.LittleEndian, &got); err != nil {
		t.Fatal(err)
	}
	// Across the ridge the normal's x goes from −sin 45° to sin 45°.
	onRidge := 0.5 + 0.25*math.Sqrt2
	for x, want := range map[int]float64{3: 0.5, 7: onRidge, 8: onRidge, 12: 0.5} {
		if math.Abs(float64(got[side/2][x])-want) > 0.005 {
			t.Errorf("column %d has %g, want %g", x, got[side/2][x], want)
		}
	}

	var score struct {
		View    string
		RMS     float64
		Without float64 `json:"rms_without"`
	}
	if err := json.Unmarshal(run("compare --view curvature --json"), &score); err != nil {
		t.Fatal(err)
	}
	if score.View != "curvature" || score.RMS > 0.005 || score.Without < 0.4 {
		t.Errorf("the score is %+v, want almost no error", score)
	}

	if out := string(run("graph")); !strings.Contains(out, "ignoring --curvature-gain: the map curvature is not drawn") {
		t.Errorf("a flag that plays no part was not reported:\n%s", out)
	}
}
