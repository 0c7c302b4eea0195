//go:build platforms

package platforms

import (
	"debug/elf"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestTheHeadlessBuildNeedsNoDisplayLibrary(t *testing.T) {
	if packages := (command{"go", "list", "-deps", "-tags=headless", "./cmd/depthlookup"}).run(t, root); strings.Contains(packages, "glfw") {
		t.Error("it compiles GLFW, which needs X11's headers")
	}
	forDisplay := regexp.MustCompile(`^lib(X|xcb|GL|wayland)`)
	for program, want := range map[string]bool{headless[0]: false, native[0]: true} {
		file := must(elf.Open(program))
		if libraries := must(file.ImportedLibraries()); slices.ContainsFunc(libraries, forDisplay.MatchString) != want {
			t.Errorf("%s links to %v", program, libraries)
		}
		_ = file.Close()
	}
}

func TestTheHeadlessBuildGivesTheSameResults(t *testing.T) {
	got, want := t.TempDir(), t.TempDir()
	for _, line := range []string{
		"render --size=96x64 --scene=courtyard --shadows --ao --depth-out=depth.npy --camera-out=camera.json -o picture.png",
		"graph --overlay=full",
		"info",
		"new ao mine.glsl",
		"render --size=96x64 --shader=mine.glsl --shader-as=ao -o mine.png",
		"compare --size=48x32 -o error.png",
	} {
		args := strings.Fields(line)
		said, expected := headless.under("env", "-u", "DISPLAY").with(args...).run(t, got), native.with(args...).run(t, want)
		if said != expected && args[0] != "compare" { // which also prints times
			t.Errorf("%s printed %q, want %q", line, said, expected)
		}
	}
	expectSameFiles(t, got, want)
	if got, want := headless.with("--help").run(t, root), native.with("--help").run(t, root); got != want {
		t.Errorf("the help is %s\nwant %s", got, want)
	}
}

func TestTheHeadlessBuildChecksTheDevice(t *testing.T) {
	said := headless.under("env", "-u", "DISPLAY").with("check").run(t, t.TempDir())
	if !regexp.MustCompile(`(?s)^passed +depth .*, 0 failed, .*\nvalidation +on\n.*\ndriver .*\nframe .* ms `).MatchString(said) {
		t.Errorf("it printed %s", said)
	}
}

func TestTheHeadlessBuildSaysWhichBuildHasAWindow(t *testing.T) {
	headless.failsWith(t, "the default build")
}
