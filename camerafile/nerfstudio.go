package camerafile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A transformsFile is a transforms.json. Like nerfstudio's other files, it has
// camera-to-world matrices in OpenGL's axes: x right, y up, looking down −z.
type transformsFile struct {
	lens
	// These are decoded only when they are to be undone. Until then, they cannot be wrong.
	AppliedTransform json.RawMessage `json:"applied_transform,omitempty"`
	AppliedScale     json.RawMessage `json:"applied_scale,omitempty"`

	Frames []transformsFrame `json:"frames"`
}

type transformsFrame struct {
	Image string `json:"file_path,omitempty"`
	Depth string `json:"depth_file_path,omitempty"`
	lens
	Matrix matrix `json:"transform_matrix"`
}

func (f transformsFile) contents() (found contents, err error) {
	for _, frame := range f.Frames {
		m, err := frame.Matrix.rigid("transform_matrix")
		found.frames = append(found.frames, entry{frame.Image, frame.Depth, frame.or(f.lens), scene.Given(m), err})
	}
	if m, err := f.toOriginal(); err != nil || m != mgl64.Ident4() {
		found.toOriginal = f.toOriginal
	}
	return found, f.otherLenses.check()
}

// toOriginal inverts what nerfstudio did to the poses: applied_transform, and then applied_scale.
func (f transformsFile) toOriginal() (mgl64.Mat4, error) {
	m, scale := mgl64.Ident4(), 1.0
	if f.AppliedScale != nil && (json.Unmarshal(f.AppliedScale, &scale) != nil || scale < 1/maxEntry || scale > maxEntry) {
		return m, errors.New("applied_scale must be a number above 0")
	}
	var rows matrix
	if f.AppliedTransform != nil && json.Unmarshal(f.AppliedTransform, &rows) != nil {
		return m, errors.New("applied_transform must be 3 or 4 rows of 4 numbers")
	}
	if rows != nil {
		var err error
		if m, err = rows.rigid("applied_transform"); errors.Is(err, errLost) {
			return m, errors.New("applied_transform holds NaN, an infinity or null")
		} else if err != nil {
			return m, err
		}
	}
	return invert(mgl64.Scale3D(scale, scale, scale).Mul4(m)), nil
}

// A cameraPath is the flight that nerfstudio's viewer saves for ns-render.
type cameraPath struct {
	Type   string   `json:"camera_type"`
	Width  *float64 `json:"render_width"`
	Height *float64 `json:"render_height"`
	Frames []struct {
		Matrix []*float64 `json:"camera_to_world"`
		// FOV is vertical. Pixels are square: ns-render does not read the aspect beside it.
		FOV *float64 `json:"fov"`
	} `json:"camera_path"`
}

func (p cameraPath) contents() (found contents, err error) {
	if p.Type != "" && !strings.EqualFold(p.Type, "perspective") {
		return found, fmt.Errorf("camera_type %.40q cannot be drawn: save the path with a perspective camera", p.Type)
	}
	for _, frame := range p.Frames {
		m, err := rowsOf(frame.Matrix).rigid("camera_to_world")
		err = cmp.Or(err, require(func(v float64) bool { return v > 0 && v < 180 }, "give an angle in degrees, between 0 and 180", key{"fov", frame.FOV}))
		found.frames = append(found.frames, entry{lens: lens{Width: p.Width, Height: p.Height, DegreesY: frame.FOV}, toWorld: scene.Given(m), err: err})
	}
	return found, nil
}

// exportedPoses are what "ns-export cameras" writes. They have no lens.
type exportedPoses []struct {
	Image  string `json:"file_path"`
	Matrix matrix `json:"transform"`
}

func (poses exportedPoses) contents() (found contents, err error) {
	for _, pose := range poses {
		if pose.Matrix == nil {
			return found, errors.New(`a JSON list is read as nerfstudio's exported poses, but an entry has no "transform"`)
		}
		m, err := pose.Matrix.rigid("transform")
		found.frames = append(found.frames, entry{image: pose.Image, toWorld: scene.Given(m), err: err})
	}
	return found, nil
}
