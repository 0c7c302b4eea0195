package source

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// A File is an open model or side file.
type File struct {
	Job  *Job
	Path string
	Size int64
	Data io.ReaderAt

	side bool // reading it does not count as progress
}

// Open opens a model's main file.
func (j *Job) Open(path string) (*File, error) {
	// Look before opening: opening a pipe blocks, and opening a device can act on it.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case info.IsDir():
		return nil, errors.New("is a directory")
	case !info.Mode().IsRegular():
		return nil, errors.New("is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	if j.Opened != nil {
		j.Opened(path)
	}
	return &File{Job: j, Path: path, Size: info.Size(), Data: file}, nil
}

// Close releases the file.
func (f *File) Close() {
	if closer, ok := f.Data.(io.Closer); ok {
		_ = closer.Close() // nothing was written, so nothing can be lost
	}
}

// Head returns the first n bytes, or all of a shorter file.
func (f *File) Head(n int64) ([]byte, error) {
	head := make([]byte, min(n, f.Size))
	_, err := io.ReadFull(io.NewSectionReader(f.Data, 0, f.Size), head)
	return head, withoutPath(err)
}

// Bytes is like Head for a long read: it reports progress and can be cancelled.
func (f *File) Bytes(n int64) ([]byte, error) {
	n = max(0, min(n, f.Size))
	if err := limit.Check(n, limit.WholeFileBytes, "bytes in a file"); err != nil {
		return nil, err
	}
	data := make([]byte, n)
	_, err := io.ReadFull(f.From(0), data)
	return data, err
}

// From returns a reader that starts at offset, reports progress, and fails once
// the job is cancelled.
func (f *File) From(offset int64) io.Reader { return &reader{f, offset} }

type reader struct {
	file   *File
	offset int64
}

func (r *reader) Read(p []byte) (int, error) {
	const longestRead = 4 << 20 // so that a cancellation is seen soon
	f := r.file
	done := r.offset
	if f.side {
		done = 0
	}
	if err := f.Job.Advance(Reading, done, f.Size); err != nil {
		return 0, err
	}
	if r.offset >= f.Size {
		return 0, io.EOF
	}
	n, err := f.Data.ReadAt(p[:min(int64(len(p)), f.Size-r.offset, longestRead)], r.offset)
	r.offset += int64(n)
	return n, withoutPath(err)
}

// withoutPath drops the operation and path, which the caller words better.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
