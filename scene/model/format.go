package model

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/depthlookup/depthlookup/scene/model/internal/foreign"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/gltf"
	"github.com/depthlookup/depthlookup/scene/model/internal/obj"
	"github.com/depthlookup/depthlookup/scene/model/internal/ply"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/stl"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// A reader reads one format, and adds the images that it needs to textures.
type reader func(file *source.File, textures *texture.Set) (*geometry.Model, error)

func readSTL(file *source.File, _ *texture.Set) (*geometry.Model, error) { return stl.Read(file) }

// impostors are what often stands in a model's place, by how they start in lower case.
var impostors = []struct {
	start, explanation string
	archive            bool
}{
	{"version https://git-lfs", `a Git LFS pointer: fetch the model with "git lfs pull"`, false},
	{"<!doctype html", "a web page: download the raw file", false},
	{"<html", "a web page: download the raw file", false},
	{"pk\x03\x04", "a ZIP archive: unpack it", true},
	{"\x1f\x8b", "compressed with gzip: unpack it", true},
}

// readerFor goes by a file's content, and by its extension only where that says nothing.
func readerFor(file *source.File) (reader, error) {
	const headBytes = 16 << 10
	head, err := file.Head(headBytes)
	if err != nil {
		return nil, err
	}
	if len(head) == 0 {
		return nil, errors.New("no geometry: the file is empty")
	}
	start := text.Lower(bytes.Clone(text.Decode(head)))
	if read := readerByContent(head, start, file.Size); read != nil {
		return read, nil
	}
	if err := nameOtherContent(file.Path, bytes.TrimSpace(start)); err != nil {
		return nil, err
	}
	switch extension := strings.ToLower(filepath.Ext(file.Path)); {
	case extension == ".stl":
		return readSTL, nil
	case extension == ".ply":
		return ply.Read, nil
	case extension == ".obj" && text.IsText(head), hasOBJVertex(start):
		return obj.Read, nil
	case extension == ".gltf" && text.IsText(head):
		return gltf.Read, nil
	}
	return nil, errors.New("byte 0: the content is not glTF, GLB, OBJ, PLY or STL")
}

// nameOtherContent returns an error if it knows what a file that is not read is.
func nameOtherContent(path string, start []byte) error {
	format := cmp.Or(foreign.ByContent(start), foreign.ByExtension(path))
	for _, impostor := range impostors {
		// Several formats are archives inside, and unpacking those is no help.
		if bytes.HasPrefix(start, []byte(impostor.start)) && (!impostor.archive || format == nil) {
			return fmt.Errorf("the file is %s", impostor.explanation)
		}
	}
	if format != nil {
		return format.Refuse(path)
	}
	return nil
}

// readerByContent returns nil if it is unsure. Start is head as lower-case text.
func readerByContent(head, start []byte, size int64) reader {
	start = bytes.TrimSpace(start)
	firstLine := start
	if end := bytes.IndexAny(start, "\r\n"); end >= 0 {
		firstLine = bytes.TrimSpace(start[:end])
	}
	// The header of a binary STL is free text, which may well start "glTF" or "ply".
	switch {
	case bytes.HasPrefix(head, []byte("glTF")) && (len(head) < 8 || string(head[5:8]) == "\x00\x00\x00" && head[4] != 0):
		return gltf.Read
	case string(firstLine) == "ply":
		return ply.Read
	case stl.IsBinary(head, size), bytes.HasPrefix(start, []byte("solid")):
		return readSTL
	case !text.IsText(head):
		return nil
	case bytes.HasPrefix(start, []byte("{")):
		return gltf.Read
	case hasOBJVertex(start):
		return obj.Read
	}
	return nil
}

// hasOBJVertex reports whether some line is "v" and then what could be three numbers.
func hasOBJVertex(start []byte) bool {
	for line := range bytes.FieldsFuncSeq(start, func(r rune) bool { return r == '\n' || r == '\r' }) {
		words := bytes.Fields(line)
		if len(words) >= 4 && string(words[0]) == "v" && bytes.ContainsAny(words[1][:1], "+-.0123456789") {
			return true
		}
	}
	return false
}
