package source

import (
	"errors"
	"fmt"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// mostWarnings keeps a model that lost a thousand textures from flooding the terminal.
const mostWarnings = 25

// Warnf reports a fault that the load survives. It says nothing twice.
func (f *File) Warnf(format string, args ...any) {
	j := f.Job
	message := plain.Text(f.Path + ": " + fmt.Sprintf(format, args...))
	if j.Warn == nil || j.Context.Err() != nil || j.warned[message] || len(j.warned) > mostWarnings {
		return
	}
	if j.warned == nil {
		j.warned = map[string]bool{}
	}
	j.warned[message] = true
	if len(j.warned) > mostWarnings {
		message = plain.Text(f.Path) + ": further warnings are not shown"
	}
	j.Warn(message)
}

// Blame returns err as one line of plain text that starts with a file's path.
func Blame(path string, err error) error { return &fileError{path, err} }

type fileError struct {
	path string
	err  error
}

func (e *fileError) Error() string { return plain.Text(e.path + ": " + e.err.Error()) }
func (e *fileError) Unwrap() error { return e.err }

// ErrTruncated is the cause of errors about data that stops early.
var ErrTruncated = errors.New("the file is truncated")

// Quote returns text from a file in quotes, cut to a length that suits a message.
func Quote[S string | []byte](s S) string {
	const longest = 120
	if len(s) > longest {
		return `"` + string(s[:longest]) + `"...`
	}
	return `"` + string(s) + `"`
}

// Count returns a number with its noun, as in "1 line" and "2 lines".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
