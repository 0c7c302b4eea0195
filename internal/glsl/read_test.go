package glsl

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// inFolder moves the test into a new folder that holds the files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o777)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestReadFileDecodes(t *testing.T) {
	inFolder(t, map[string]string{"utf16": "\xff\xfe/\x00/\x00\xe9\x00\r\x00\n\x00"})
	if got, err := ReadFile("utf16"); err != nil || got != "//é\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestReadFileRefuses(t *testing.T) {
	inFolder(t, map[string]string{"model.glb": "glTF\x02\x00\x00\x00", "vast": strings.Repeat(" ", largestFile+1)})
	for path, want := range map[string]string{
		"model.glb": "is not text", "vast": "is over 4 MiB", ".": "is a folder", os.DevNull: "is not a regular file",
	} {
		if _, err := ReadFile(path); err == nil || !strings.HasPrefix(err.Error(), path+": "+want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	if _, err := ReadFile("gone"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}
}
