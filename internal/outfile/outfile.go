// Package outfile writes files whole or not at all.
//
//	err := outfile.Write("camera.json", func(w io.Writer) error {
//		return json.NewEncoder(w).Encode(camera)
//	})
//
// Every error is one line that names the path as it was given, and the cause.
package outfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

const (
	bufferSize = 256 << 10
	// maxLinks is how many symbolic links Linux follows before it gives up.
	maxLinks = 40
)

// Write gives the file at path the contents that write produces. If anything
// fails, a file that was there stays as it was, and nothing new is left behind.
//
// A file that is replaced keeps its permissions, and a symbolic link is followed.
// A device or a pipe cannot be replaced, so it is written to directly.
func Write(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return describe(path, stream(path, write))
	}
	return describe(path, replace(path, write))
}

// Create is [Write] for a name that must be new. If the name is taken, the
// error matches [fs.ErrExist].
func Create(path string, write func(io.Writer) error) error {
	// An empty file holds the name meanwhile. Linking the finished file to the
	// name would need none, but FAT and many network shares have no hard links.
	placeholder, err := createNew(path)
	if err != nil {
		return describe(path, err)
	}
	if err = placeholder.Close(); err == nil {
		err = replace(path, write)
	}
	if err != nil {
		_ = os.Remove(path) // the first failure is the one to report
	}
	return describe(path, err)
}

func stream(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return fillAndClose(file, write)
}

func replace(path string, write func(io.Writer) error) error {
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	draft, err := createDraft(target)
	if err != nil {
		return err
	}
	defer discard(draft) // finds nothing to do once the draft has been renamed
	if err := fillAndClose(draft, write); err != nil {
		return err
	}
	return retryWhileBusy(func() error { return os.Rename(draft.Name(), target) })
}

// createDraft makes the temporary file that will become target. It lies in the
// same folder, because a rename is atomic only within one file system.
func createDraft(target string) (*os.File, error) {
	old, err := statWritable(target)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	// The name leaves out target's own, which may be as long as a name can be.
	folder, _ := filepath.Split(target)
	draft, err := createNew(folder + "." + strconv.FormatUint(rand.Uint64(), 36) + ".tmp")
	if err == nil && old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	return draft, err
}

// statWritable is os.Stat for a file that may be written to. A rename asks only
// the folder's permission, so it alone would replace a write-protected file.
func statWritable(path string) (fs.FileInfo, error) {
	var file *os.File
	err := retryWhileBusy(func() (err error) {
		file, err = os.OpenFile(path, os.O_WRONLY, 0)
		return err
	})
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return file.Stat()
}

// createNew leaves the permissions to the umask, which os.CreateTemp does not.
func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func discard(draft *os.File) {
	_ = draft.Close()
	_ = os.Remove(draft.Name())
}

func fillAndClose(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, bufferSize)
	err := write(buffered)
	if err == nil {
		err = buffered.Flush()
	}
	if closeErr := file.Close(); err == nil {
		return closeErr
	}
	return err
}

// followLinks returns the name that path finally stands for. Unlike
// filepath.EvalSymlinks, it accepts a link whose target is yet to be made.
func followLinks(path string) (string, error) {
	for range maxLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // opening the file reports whatever is wrong with it
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(target) {
			// filepath.Join would cancel ".." against a folder that may itself be a link.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", errors.New("its symbolic links form a loop")
}

// describe puts the user's path in place of the temporary one in err.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
