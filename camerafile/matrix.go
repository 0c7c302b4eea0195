package camerafile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"
)

const (
	// slack admits a rotation that was typed to two or three decimals.
	slack = 0.01
	// maxEntry is about where float64 loses a unit step from the eye to the target.
	maxEntry = 1e15
)

// errLost marks a frame for which tracking failed. Such frames are skipped.
var errLost = errors.New("the pose is not finite")

// fromOpenCVAxes turns a camera-to-world matrix for x right, y down and z forward
// into one for x right, y up and z backward.
func fromOpenCVAxes(m mgl64.Mat4) mgl64.Mat4 { return m.Mul4(mgl64.Scale3D(1, -1, -1)) }

// fromExtrinsic returns the pose for OpenCV's world-to-camera matrix, which must be rigid.
func fromExtrinsic(m mgl64.Mat4) mgl64.Mat4 { return fromOpenCVAxes(invert(m)) }

// invert inverts a matrix that has passed checkRigid. mathgl's Inv gives zeros for a small scale.
func invert(m mgl64.Mat4) mgl64.Mat4 {
	scale := m.Col(2).Vec3().Len()
	rotation := m.Mat3().Mul(1 / scale).Inv().Mul(1 / scale)
	inverse := rotation.Mat4()
	inverse.SetCol(3, rotation.Mul3x1(m.Col(3).Vec3()).Mul(-1).Vec4(1))
	return inverse
}

// A matrix is a list of rows. Its entries are pointers because encoding/json
// would read null, which is how JavaScript writes NaN, as 0.
type matrix [][]*float64

// rowsOf cuts a flat list into rows of four.
func rowsOf(entries []*float64) matrix { return slices.Collect(slices.Chunk(entries, 4)) }

// square returns the matrix as 4×4, supplying the last row if it is left out.
// Errors call the matrix by name.
func (rows matrix) square(name string) (mgl64.Mat4, error) {
	m := mgl64.Ident4()
	if rows == nil {
		return m, fmt.Errorf("%s is missing", name)
	}
	if len(rows) != 3 && len(rows) != 4 || slices.ContainsFunc(rows, func(row []*float64) bool { return len(row) != 4 }) {
		return m, fmt.Errorf("%s must be 3 or 4 rows of 4 numbers", name)
	}
	for i, row := range rows {
		for j, v := range row {
			if v == nil {
				return m, errLost
			}
			m.Set(i, j, *v)
		}
	}
	return m, nil
}

// rigid is square, for a matrix that must pass checkRigid.
func (rows matrix) rigid(name string) (mgl64.Mat4, error) {
	m, err := rows.square(name)
	if err != nil {
		return m, err
	}
	return m, checkRigid(m, name)
}

// checkRigid accepts a rotation and a translation. It also accepts the even
// scale that a camera inherits from a scaled parent, which changes no ray.
func checkRigid(m mgl64.Mat4, name string) error {
	if slices.ContainsFunc(m[:], func(v float64) bool { return !finite(v) }) {
		return errLost
	}
	if slices.ContainsFunc(m[:], func(v float64) bool { return math.Abs(v) > maxEntry }) {
		return fmt.Errorf("%s holds a number too large to place a camera by", name)
	}
	if m.Row(3).Sub(mgl64.Vec4{0, 0, 0, 1}).Len() > 1e-5 {
		return fmt.Errorf("%s does not end in the row 0, 0, 0, 1: if its rows and columns are swapped, transpose it", name)
	}
	scale := m.Col(2).Vec3().Len()
	if scale < 1/maxEntry {
		return fmt.Errorf("%s has no view direction: its third column is zero", name)
	}
	rotation := m.Mat3().Mul(1 / scale)
	for _, deviation := range rotation.Transpose().Mul3(rotation).Sub(mgl64.Ident3()) {
		if math.Abs(deviation) > 2*slack { // squaring a length doubles its error
			return fmt.Errorf("%s is sheared or stretched: its first three columns must be at right angles and equally long", name)
		}
	}
	if rotation.Det() < 0 {
		return fmt.Errorf("%s is mirrored: its first three columns must be right-handed axes", name)
	}
	return nil
}
