package reference

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
)

// A ray is the points origin + t·direction for t from near to far, in the forms
// that boxes and triangles are tested against. near is never negative.
//
// Geometry is stored in float32, as the GPU has it, and tested in float64. So no
// tolerance depends on the scene's size or on the camera's distance.
type ray struct {
	origin    mgl64.Vec3
	near, far float64

	inverse   mgl64.Vec3 // of each component of the direction
	firstFace [3]int     // which of a box's two faces on each axis comes first

	// z is the axis that the ray most nearly follows. The shears lay it along z.
	x, y, z        int
	shearX, shearY float64
}

func newRay(origin, direction mgl64.Vec3, near, far float64) ray {
	r := ray{origin: origin, near: near + 0, far: far} // adding 0 turns −0 into 0, for its rank
	for axis, d := range direction {
		// Kept finite, since a ray within a box's face would multiply it by 0.
		r.inverse[axis] = mgl64.Clamp(1/d, -math.MaxFloat64, math.MaxFloat64)
		if math.Signbit(d) {
			r.firstFace[axis] = 1
		}
		if math.Abs(d) > math.Abs(direction[r.z]) {
			r.z = axis
		}
	}
	r.x, r.y = (r.z+1)%3, (r.z+2)%3
	r.shearX, r.shearY = direction[r.x]*r.inverse[r.z], direction[r.y]*r.inverse[r.z]
	return r
}
