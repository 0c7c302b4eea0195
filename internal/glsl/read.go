package glsl

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/depthlookup/depthlookup/internal/textfile"
)

// largestFile is far above any shader, and stops a model given by mistake from being read whole.
const largestFile = 4 << 20

// ReadFile returns a source file as UTF-8 with \n line ends, however its editor
// saved it. The error reads "PATH: cause", and wraps the cause.
func ReadFile(path string) (string, error) {
	text, err := readFile(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return text, nil
}

func readFile(path string) (string, error) {
	// Look before opening: to open a named pipe is to wait for a writer.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("is a folder, not a file")
	case !info.Mode().IsRegular():
		return "", errors.New("is not a regular file")
	case info.Size() > largestFile:
		return "", fmt.Errorf("is over %d MiB, too large to be a shader", largestFile>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return decode(data)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func decode(data []byte) (string, error) {
	text, isText := textfile.Decode(data)
	if !isText {
		return "", errors.New("is not text: give GLSL source, saved as UTF-8")
	}
	return text, nil
}
