package transforms

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"reflect"
	"strings"

	"github.com/depthlookup/depthlookup/internal/textfile"
)

// maxFileSize leaves room for about 300,000 frames.
const maxFileSize = 256 << 20

type document struct {
	lens
	Frames []frame `json:"frames"`
}

type frame struct {
	Picture string `json:"file_path,omitempty"`
	lens
	Matrix matrix `json:"transform_matrix"`
}

// Read returns a file's poses in order; there is at least one. An error names
// the file, and the line or the frame, counting frames from 0.
func Read(path string) ([]Pose, error) {
	data, err := readFile(path)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	poses, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return poses, nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("it is larger than %d MiB: split its frames among several files", maxFileSize>>20)
	}
	return data, err
}

func parse(data []byte) ([]Pose, error) {
	text, isText := textfile.Decode(data)
	if !isText {
		return nil, errors.New("it is not text: give a transforms.json")
	}
	var doc document
	if err := json.Unmarshal([]byte(text), &doc); err != nil {
		return nil, locate(err, text)
	}
	if len(doc.Frames) == 0 {
		return nil, errors.New(`there are no cameras: "frames" must list at least one transform_matrix`)
	}
	poses := make([]Pose, len(doc.Frames))
	for i, f := range doc.Frames {
		var err error
		if poses[i], err = newPose(f.or(doc.lens), f.Matrix); err != nil {
			return nil, fmt.Errorf("frame %d: %w", i, err)
		}
	}
	return poses, nil
}

func newPose(l lens, rows matrix) (Pose, error) {
	m, err := rows.square()
	if err := cmp.Or(err, checkRigid(m), l.check()); err != nil {
		return Pose{}, err
	}
	pose := Pose{
		eye:     m.Col(3).Vec3(),
		forward: m.Col(2).Vec3().Normalize().Mul(-1),
		up:      m.Col(1).Vec3().Normalize(),
		lens:    l,
	}
	if l.Width != nil {
		pose.Width, pose.Height = int(*l.Width), int(*l.Height)
	}
	return pose, nil
}

// locate rewords an error from encoding/json with a line number, and without
// the names of Go's types.
func locate(err error, text string) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not valid JSON: %w", lineAt(text, syntax.Offset), err)
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	name := cmp.Or(mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:], "the file")
	wanted := map[reflect.Kind]string{
		reflect.Bool:    "true or false",
		reflect.Float64: "a finite number",
		reflect.Slice:   "an array",
		reflect.String:  "a string",
		reflect.Struct:  "an object",
	}[mismatch.Type.Kind()]
	return fmt.Errorf("line %d: %s has a JSON %.40s where %s belongs", lineAt(text, mismatch.Offset), name, mismatch.Value, wanted)
}

// lineAt returns the line of the last byte that was read.
func lineAt(text string, read int64) int {
	return 1 + strings.Count(text[:max(min(int(read), len(text))-1, 0)], "\n")
}
