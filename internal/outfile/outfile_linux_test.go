package outfile

import (
	"io"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func wantMode(t *testing.T, path string, want fs.FileMode) {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	if info.Mode() != want {
		t.Errorf("%s has mode %v, want %v", path, info.Mode(), want)
	}
}

func TestPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	must(t, Write("file", text("new")))
	wantMode(t, "file", 0o640)
	must(t, os.Chmod("file", 0o606))
	must(t, Write("file", text("replaced")))
	wantMode(t, "file", 0o606)
}

func TestWriteFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/folder", 0o777))
	must(t, os.Symlink("deep/folder", "shortcut"))
	must(t, os.Symlink("../target", "shortcut/link"))
	for _, contents := range []string{"the link dangles", "its target exists"} {
		must(t, Write("shortcut/link", text(contents)))
		wantContents(t, "deep/target", contents)
		wantMode(t, "shortcut/link", fs.ModeSymlink|0o777)
	}
	must(t, os.Symlink("loop", "loop"))
	if Check("loop", nil) == nil || Write("loop", text("")) == nil {
		t.Error("a link to itself was accepted")
	}
}

func TestWriteStreamsIntoAPipe(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	must(t, Check("pipe", nil))
	reader, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	must(t, Write("pipe", text("streamed")))
	if got, err := io.ReadAll(reader); err != nil || string(got) != "streamed" {
		t.Errorf("read %q, %v", got, err)
	}
	must(t, reader.Close())
	wantMode(t, "pipe", fs.ModeNamedPipe|0o600)
}

// A limit on file size stands in for a full disk: both fail a write part way.
func TestRunningOutOfRoomKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("map", text("old")))
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 4, Max: limit.Max}))
	err := Write("map", text("more than four bytes"))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if want := "cannot write map: file too large"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	wantContents(t, "map", "old")
	wantFiles(t, "map")
}
