//go:build unix

package model

import (
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// Opening a pipe that nothing writes to would block for ever.
func TestPipesAreNotOpened(t *testing.T) {
	dir := files{"a.gltf": triangleAsset().with("buffers", `[{"byteLength":36,"uri":"pipe"}]`).String()}.write(t)
	if err := syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a.gltf", "pipe"} {
		if _, err := Load(filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), "is not a regular file") {
			t.Errorf("%s gave the error %v", name, err)
		}
	}
}
