package transforms

import (
	"errors"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// slack admits a rotation that was typed to two or three decimals.
	slack = 0.01
	// maxEntry is about where float64 loses a unit step from the eye to the target.
	maxEntry = 1e15
)

// A matrix is a list of rows. Its entries are pointers because encoding/json
// would read null, which is how JavaScript writes NaN, as 0.
type matrix [][]*float64

func cameraToWorld(c scene.Camera) matrix {
	right, up, back := c.Axes()
	m := mgl64.Mat4FromCols(right.Vec4(0), up.Vec4(0), back.Vec4(0), c.Eye.Vec4(1))
	rows := make(matrix, 4)
	for i := range rows {
		for _, v := range m.Row(i) {
			rows[i] = append(rows[i], new(v+0)) // adding 0 turns −0 into 0
		}
	}
	return rows
}

// square returns the matrix as 4×4, supplying the last row if it is left out.
func (rows matrix) square() (mgl64.Mat4, error) {
	m := mgl64.Ident4()
	if rows == nil {
		return m, errors.New("transform_matrix is missing")
	}
	malformed := func(row []*float64) bool { return len(row) != 4 || slices.Contains(row, nil) }
	if len(rows) != 3 && len(rows) != 4 || slices.ContainsFunc(rows, malformed) {
		return m, errors.New("transform_matrix must be 3 or 4 rows of 4 numbers")
	}
	for i, row := range rows {
		for j, v := range row {
			if math.Abs(*v) > maxEntry {
				return m, errors.New("transform_matrix holds a number too large to place a camera by")
			}
			m.Set(i, j, *v)
		}
	}
	return m, nil
}

// checkRigid accepts a rotation and a translation. It also accepts the even
// scale that a camera inherits from a scaled parent, which changes no ray.
func checkRigid(m mgl64.Mat4) error {
	if m.Row(3).Sub(mgl64.Vec4{0, 0, 0, 1}).Len() > 1e-5 {
		return errors.New("transform_matrix does not end in the row 0, 0, 0, 1: if it is written by columns, transpose it")
	}
	scale := m.Col(2).Vec3().Len()
	if scale < 1/maxEntry {
		return errors.New("transform_matrix has no view direction: its third column is zero")
	}
	rotation := m.Mat3().Mul(1 / scale)
	for _, deviation := range rotation.Transpose().Mul3(rotation).Sub(mgl64.Ident3()) {
		if math.Abs(deviation) > 2*slack { // squaring a length doubles its error
			return errors.New("transform_matrix is sheared or stretched: its first three columns must be at right angles and equally long")
		}
	}
	if rotation.Det() < 0 {
		return errors.New("transform_matrix is mirrored: its columns must be the camera's right, up and backward axes")
	}
	return nil
}
