package camerafile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// open3DIntrinsics are a PinholeCameraIntrinsic. Open3D follows OpenCV in its
// axes and its pixel centres, and lists each matrix column by column.
type open3DIntrinsics struct {
	Width  *float64  `json:"width"`
	Height *float64  `json:"height"`
	Matrix []float64 `json:"intrinsic_matrix"`
}

func (in open3DIntrinsics) lens() (lens, error) {
	k := in.Matrix
	switch {
	case k == nil:
		return lens{Width: in.Width, Height: in.Height}, nil
	case len(k) != 9:
		return lens{}, errors.New("intrinsic_matrix must be 9 numbers")
	case k[1] != 0 || k[2] != 0 || k[5] != 0 || k[8] != 1:
		return lens{}, errors.New("intrinsic_matrix must go column by column, as fx, 0, 0, 0, fy, 0, cx, cy, 1")
	case k[3] != 0:
		return lens{}, fmt.Errorf("intrinsic_matrix has a skew of %g, which cannot be drawn", k[3])
	}
	l := Intrinsics{FX: k[0], FY: k[4], CX: k[6], CY: k[7]}.lens()
	l.Width, l.Height = in.Width, in.Height
	return l, nil
}

func (in open3DIntrinsics) contents() (contents, error) {
	l, err := in.lens()
	return contents{frames: []entry{{lens: l}}}, err
}

// An open3DCamera is a PinholeCameraParameters.
type open3DCamera struct {
	Extrinsic []*float64       `json:"extrinsic"`
	Intrinsic open3DIntrinsics `json:"intrinsic"`
}

func (c open3DCamera) entry() entry {
	if len(c.Extrinsic) != 16 {
		return entry{err: errors.New("extrinsic must be 16 numbers")}
	}
	m, err := rowsOf(c.Extrinsic).square("extrinsic")
	m = m.Transpose()
	l, lensErr := c.Intrinsic.lens()
	return entry{lens: l, toWorld: scene.Given(fromExtrinsic(m)), err: cmp.Or(err, checkRigid(m, "extrinsic"), lensErr)}
}

func (c open3DCamera) contents() (contents, error) { //nolint:unparam // parseAs needs this signature
	return contents{frames: []entry{c.entry()}}, nil
}

// An open3DTrajectory is a PinholeCameraTrajectory.
type open3DTrajectory struct {
	Cameras []open3DCamera `json:"parameters"`
}

func (t open3DTrajectory) contents() (found contents, err error) { //nolint:unparam // parseAs needs this signature
	for _, c := range t.Cameras {
		found.frames = append(found.frames, c.entry())
	}
	return found, nil
}

// A frame of a trajectory.log is a line of three whole numbers, and then the four
// rows of a camera-to-world matrix in OpenCV's axes.
var logHeading = regexp.MustCompile(`^(?:\s|#.*\n)*-?\d+[ \t]+-?\d+[ \t]+-?\d+[ \t]*\n`)

func isTrajectoryLog(text string) bool { return logHeading.MatchString(text) }

func parseTrajectoryLog(text string) (found contents, err error) {
	const heading = -1
	var m mgl64.Mat4
	row, number := heading, 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		values, err := parseNumbers(strings.Fields(line))
		switch {
		case err != nil:
			return found, fmt.Errorf("line %d: %w", number, err)
		case len(values) == 0:
			continue
		case row == heading && len(values) != 3, row != heading && len(values) != 4:
			return found, fmt.Errorf("line %d: each frame of a trajectory is a line of 3 numbers, and then 4 lines of 4", number)
		case row != heading:
			m.SetRow(row, mgl64.Vec4(values))
		}
		row++
		if row == 4 {
			found.frames = append(found.frames, entry{toWorld: scene.Given(fromOpenCVAxes(m)), err: checkRigid(m, "the matrix")})
			row = heading
		}
	}
	if row != heading {
		return found, fmt.Errorf("it is cut short in frame %d", len(found.frames))
	}
	return found, nil
}
