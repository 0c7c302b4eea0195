package glsl

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

// A location is a file on disk or in the library.
type location struct {
	path      string
	inLibrary bool
}

// String returns the name that messages show.
func (l location) String() string {
	if l.inLibrary {
		return "<" + l.path + ">"
	}
	return l.path
}

// identity is the same for every spelling of one file's path.
func (l location) identity() location {
	if l.inLibrary {
		return l
	}
	if absolute, err := filepath.Abs(l.path); err == nil {
		l.path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(l.path); err == nil {
		l.path = resolved
	}
	return l
}

// resolve finds the file that the operand of an #include in l refers to.
func (l location) resolve(operand string) (location, error) {
	if name, ok := between(operand, "<", ">"); ok {
		return location{path.Clean(name), true}, nil
	}
	name, ok := between(operand, `"`, `"`)
	switch {
	case !ok:
		return location{}, errors.New(`#include needs one file name: write #include "FILE" or #include <FILE>`)
	case l.inLibrary:
		return location{path.Join(path.Dir(l.path), name), true}, nil
	case filepath.IsAbs(name):
		return location{path: filepath.Clean(name)}, nil
	default:
		return location{path: filepath.Join(filepath.Dir(l.path), name)}, nil
	}
}

func between(text, opening, closing string) (inside string, ok bool) {
	text, opened := strings.CutPrefix(text, opening)
	inside, after, closed := strings.Cut(text, closing)
	return inside, opened && closed && inside != "" && after == ""
}

func (l location) read(library fs.FS) (string, error) {
	if !l.inLibrary {
		return ReadFile(l.path)
	}
	if library == nil {
		return "", fmt.Errorf("%v: there is no library; put your own files' names in quotes", l)
	}
	data, err := fs.ReadFile(library, l.path)
	if err != nil {
		names, _ := fs.Glob(library, "*") // the pattern is well formed
		return "", fmt.Errorf("%v: the library has only %s; put your own files' names in quotes", l, strings.Join(names, ", "))
	}
	return string(data), nil
}
