package reference

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// A box is its lowest corner and its highest.
type box [2]mgl32.Vec3

func emptyBox() box {
	inf := float32(math.Inf(1))
	return box{{inf, inf, inf}, {-inf, -inf, -inf}}
}

// grow makes b hold other. It compares rather than call min and max, whose care
// for NaN would slow the whole build.
func (b *box) grow(other *box) {
	for axis := range 3 {
		if other[0][axis] < b[0][axis] {
			b[0][axis] = other[0][axis]
		}
		if other[1][axis] > b[1][axis] {
			b[1][axis] = other[1][axis]
		}
	}
}

func (b *box) center(axis int) float64 { return (float64(b[0][axis]) + float64(b[1][axis])) / 2 }

// halfArea is in proportion to the chance that a random ray meets b.
func (b *box) halfArea() float64 {
	x, y, z := float64(b[1][0]-b[0][0]), float64(b[1][1]-b[0][1]), float64(b[1][2]-b[0][2])
	return x*y + y*z + z*x
}

// entry returns where r enters b, and whether it does so within its span.
func (b *box) entry(r *ray) (float64, bool) {
	// slack outweighs rounding, so that a ray that grazes a box is let in
	// (Ize, "Robust BVH Ray Traversal", 2013).
	const slack = 1 + 1e-12
	enter, leave := r.clip(b, 0, r.near, r.far)
	enter, leave = r.clip(b, 1, enter, leave)
	enter, leave = r.clip(b, 2, enter, leave)
	return enter, enter <= leave*slack
}

// clip narrows a span of r to the part between b's two faces on one axis. A ray
// that runs within a face gives NaN, which fails both tests and narrows nothing.
func (r *ray) clip(b *box, axis int, enter, leave float64) (float64, float64) {
	first := r.firstFace[axis] & 1 // the mask spares a bounds check
	if t := (float64(b[first][axis]) - r.origin[axis]) * r.inverse[axis]; t > enter {
		enter = t
	}
	if t := (float64(b[first^1][axis]) - r.origin[axis]) * r.inverse[axis]; t < leave {
		leave = t
	}
	return enter, leave
}
