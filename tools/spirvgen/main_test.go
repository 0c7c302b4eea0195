package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const shader = `#pragma variant(ALPHA_TEST)
#include <value.glsl>
void main() {
#ifdef ALPHA_TEST
	if (value < 0.5) discard;
#endif
}`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

func wantStale(t *testing.T, want ...string) {
	t.Helper()
	var got []string
	if err := check("."); err != nil {
		for line := range strings.Lines(err.Error()) {
			name, _, _ := strings.Cut(strings.TrimPrefix(line, "spirv/"), " is stale")
			got = append(got, name)
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the stale files are %q, want %q", got, want)
	}
}

func TestLifeOfAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.frag", shader)
	write(t, "b.comp", "void main() {}")
	write(t, "include/value.glsl", "#pragma variant(NOT_ITS_OWN)\nfloat value = 1;")
	wantStale(t, "a.frag.spv", "a.frag.alpha_test.spv", "b.comp.spv")
	must(t, generate("."))

	const opKill = 252
	for path, want := range map[string]bool{"spirv/a.frag.spv": false, "spirv/a.frag.alpha_test.spv": true} {
		code, err := os.ReadFile(path)
		must(t, err)
		if _, discards := find(code, opKill); discards != want {
			t.Errorf("%s discards: %v, want %v", path, discards, want)
		}
		if output, err := exec.Command("spirv-val", "--target-env", "vulkan1.0", path).CombinedOutput(); err != nil {
			t.Errorf("spirv-val %s: %v\n%s", path, err, output)
		}
	}

	t.Setenv("PATH", "") // nothing below may need a compiler
	write(t, "b.comp", "// Only the comments and line ends differ.\r\nvoid main() {}")
	wantStale(t)
	must(t, generate("."))

	must(t, os.Remove("b.comp"))
	wantStale(t, "b.comp.spv")
	must(t, generate("."))
	wantStale(t)

	write(t, "include/value.glsl", "#pragma variant(NOT_ITS_OWN)\nfloat value = 0;")
	wantStale(t, "a.frag.spv", "a.frag.alpha_test.spv")
}

func TestAnyChangeBreaksTheStamp(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.vert", "void main() {}")
	must(t, generate("."))
	code, err := os.ReadFile("spirv/a.vert.spv")
	must(t, err)
	const source = "#version 450\nvoid main() {}\n"
	if !isStamped(code, source) {
		t.Fatal("the fresh file is not stamped")
	}
	for i := range code {
		tampered := slices.Clone(code)
		tampered[i] ^= 1
		if isStamped(tampered, source) || isStamped(code[:i], source) {
			t.Fatalf("a change at byte %d goes unnoticed", i)
		}
	}
	write(t, "spirv/a.vert.spv", string(code)+"\x00\x00\x01\x00")
	wantStale(t, "a.vert.spv")
}

func TestFaultsAreReportedOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	for text, want := range map[string]string{
		"#pragma variant(a b)":                   "a.frag:1: a variant needs one macro name",
		"#pragma variant(A)\n#pragma variant(a)": "a.frag:2: variant a is declared twice",
		"#pragma variant(A)\n#error broken":      "a.frag:2: '#error' : broken",
	} {
		write(t, "a.frag", text)
		if err := generate("."); err == nil || strings.Count(err.Error(), want) != 1 {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
