package camerafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"
)

// parseJSON tells the JSON formats apart by the keys at their top.
func parseJSON(text string) (contents, error) {
	text = replaceNonFinite(text)
	if strings.HasPrefix(strings.TrimSpace(text), "[") {
		return parseAs[exportedPoses](text)
	}
	var has struct {
		Frames     present `json:"frames"`
		Path       present `json:"camera_path"`
		Parameters present `json:"parameters"`
		Extrinsic  present `json:"extrinsic"`
		Intrinsics present `json:"intrinsic_matrix"`
		Class      any     `json:"class_name"`
	}
	if err := decode(text, &has); err != nil {
		return contents{}, err
	}
	switch {
	case bool(has.Frames):
		return parseAs[transformsFile](text)
	case bool(has.Path):
		return parseAs[cameraPath](text)
	case bool(has.Parameters):
		return parseAs[open3DTrajectory](text)
	case bool(has.Extrinsic):
		return parseAs[open3DCamera](text)
	case bool(has.Intrinsics):
		return parseAs[open3DIntrinsics](text)
	case has.Class == "ViewTrajectory":
		return contents{}, errors.New("an Open3D ViewTrajectory is not read: save the view as PinholeCameraParameters, with the key P in Open3D's window")
	}
	return contents{}, errors.New(`there are no cameras: it has none of "frames", "camera_path", "parameters", "extrinsic" and "intrinsic_matrix"`)
}

// present records that a key is there, whatever its value.
type present bool

func (p *present) UnmarshalJSON([]byte) error {
	*p = true
	return nil
}

func parseAs[Format interface{ contents() (contents, error) }](text string) (contents, error) {
	var file Format
	if err := decode(text, &file); err != nil {
		return contents{}, err
	}
	return file.contents()
}

// Strings are matched too, so that a picture called NaN.png keeps its name.
var stringOrNonFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?(?:NaN|Infinity)`)

// replaceNonFinite makes Python's NaN and Infinity valid JSON. They become the
// largest float64, which finite rejects.
func replaceNonFinite(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	return stringOrNonFinite.ReplaceAllStringFunc(text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return fmt.Sprint(math.MaxFloat64)
	})
}

func finite(v float64) bool { return math.Abs(v) < math.MaxFloat64 }

// decode is json.Unmarshal, with errors that give a line and leave out the names of Go's types.
func decode(text string, into any) error {
	err := json.Unmarshal([]byte(text), into)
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
