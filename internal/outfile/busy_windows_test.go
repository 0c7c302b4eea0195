package outfile

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestAFileThatIsBrieflyHeldIsStillReplaced(t *testing.T) {
	for holder, c := range map[string]struct {
		sharing uint32
		letsGo  bool
		want    string
	}{
		"a reader, which blocks the rename":   {syscall.FILE_SHARE_READ | syscall.FILE_SHARE_WRITE, true, "new"},
		"a scanner, which blocks any writing": {syscall.FILE_SHARE_READ, true, "new"},
		"a reader that stays":                 {syscall.FILE_SHARE_READ | syscall.FILE_SHARE_WRITE, false, "old"},
	} {
		folder := t.TempDir()
		path := filepath.Join(folder, "depth.png")
		if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
		name, _ := syscall.UTF16PtrFromString(path) // it holds no zero byte
		held, err := syscall.CreateFile(name, syscall.GENERIC_READ, c.sharing, nil, syscall.OPEN_EXISTING, 0, 0)
		if err != nil {
			t.Fatal(err)
		}
		release := func() { _ = syscall.CloseHandle(held) }
		if c.letsGo {
			time.AfterFunc(busyPatience/10, release)
		}
		err = Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return err
		})
		if !c.letsGo {
			release()
		}
		got, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(folder); string(got) != c.want || (err == nil) != c.letsGo || len(files) != 1 {
			t.Errorf("held by %s: the error is %v, the file holds %q, and the folder %v", holder, err, got, files)
		}
	}
}
