//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/depthlookup/depthlookup/internal/xtest"
)

// runIn runs a command in a folder, and returns all that it printed.
func runIn(t *testing.T, folder, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", name, args, err, out)
	}
	return string(out)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestTheManualsPythonLandsOnASurveyMesh(t *testing.T) {
	page, err := os.ReadFile("../../docs/export.md")
	if err != nil {
		t.Fatal(err)
	}
	python := string(regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)[1])
	folder := t.TempDir()
	// A square of the plane z = x/2, four million units from the origin.
	write(t, filepath.Join(folder, "site.obj"), "v 4000000 0 2000000\nv 4000001 0 2000000.5\nv 4000001 1 2000000.5\nv 4000000 1 2000000\nf 1 2 3 4\n")
	for _, camera := range []string{"--fov=50", "--ortho=2", "--lens-shift=0.1,-0.2"} {
		runIn(t, folder, "depthlookup", "render", "--size=160x120", camera, "--depth-out=depth.npy", "--camera-out=camera.json", "site.obj")
		runIn(t, folder, "/usr/bin/python3", "-c", python+`
assert len(points) > 500, len(points)
off = abs(points[:, 2] - points[:, 0] / 2).max()
assert off < 2e-4, off  # half a pixel would be 1e-2
`)
	}
}

func TestAnInterruptedBatchLeavesOnlyWholeFiles(t *testing.T) {
	folder := t.TempDir()
	pose := `{"transform_matrix": [[1,0,0,0],[0,1,0,0],[0,0,1,3],[0,0,0,1]]}`
	write(t, filepath.Join(folder, "poses.json"), fmt.Sprintf(`{"w": 256, "h": 256, "fl_x": 200, "frames": [%s%s]}`, strings.Repeat(pose+",", 4999), pose))
	p := start(t, folder, "depthlookup", "render", "--cameras=poses.json", "--depth-out=%d.npy")
	xtest.Eventually(t, "some files are written", func() bool {
		_, err := os.Stat(filepath.Join(folder, "3.npy"))
		return err == nil
	})
	if status := p.end(syscall.SIGINT); status != 1 || p.output.String() != "depthlookup: interrupted\n" {
		t.Errorf("the status is %d after %q", status, &p.output)
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		info, err := entry.Info()
		if whole := err == nil && filepath.Ext(entry.Name()) == ".npy" && info.Size() > 256*256*4; !whole && entry.Name() != "poses.json" {
			t.Errorf("%s is not a whole map", entry.Name())
		}
	}
}

func TestAFullDiskLeavesTheOldOutputWhole(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "depth.npy"), "old")
	// A limit on a file's size fails a write part of the way, as a full disk does.
	p := start(t, folder, "sh", "-c", `trap '' XFSZ; ulimit -f 64; MESA_SHADER_CACHE_DISABLE=true exec depthlookup render --size=400x300 --depth-out=depth.npy`)
	if status := p.end(0); status != 1 || !regexp.MustCompile(`^depthlookup: .*depth.npy.*\n$`).MatchString(p.output.String()) {
		t.Errorf("the status is %d after %q", status, &p.output)
	}
	entries, _ := os.ReadDir(folder)
	if kept, _ := os.ReadFile(filepath.Join(folder, "depth.npy")); string(kept) != "old" || len(entries) != 1 {
		t.Errorf("the folder has %d files, and depth.npy is %d bytes", len(entries), len(kept))
	}
}
