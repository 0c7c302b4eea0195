package glsl

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func TestACompilerInTheWorkingFolderIsPassedOver(t *testing.T) {
	name := "glslangValidator"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	working, installed := t.TempDir(), t.TempDir()
	for _, folder := range []string{working, installed} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(working)
	t.Setenv("PATH", "."+string(filepath.ListSeparator)+installed) // Windows implies the dot
	if cmd, err := compilerCommand(t.Context(), "frag"); err != nil || cmd.Path != filepath.Join(installed, name) {
		t.Errorf("the command is %v, and the error %v", cmd, err)
	}
}
