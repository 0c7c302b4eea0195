package passes

import (
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A frustum is the six planes of clip space, each positive on the inside.
type frustum [6]mgl64.Vec4

// nearPlane is the index of the plane at depth 0.
const nearPlane = 4

type overlap uint8

const (
	outside overlap = iota
	partly
	inside
)

// frustumOf reads the planes off a matrix's rows, after Gribb and Hartmann.
func frustumOf(toClip mgl64.Mat4) frustum {
	x, y, z, w := toClip.Rows()
	return frustum{w.Add(x), w.Sub(x), w.Add(y), w.Sub(y), z, w.Sub(z)}
}

// frustumOfView returns a view's frustum in model space.
func frustumOfView(view scene.View) frustum {
	return frustumOf(view.Projection().Mul4(view.ViewMatrix(mgl64.Vec3{})))
}

// overlap may say partly for a box that is just outside a corner, and never the reverse.
func (f *frustum) overlap(box *scene.Box) overlap {
	result := inside
	for i := range f {
		plane := &f[i]
		least, most := plane[3], plane[3]
		for axis := range 3 {
			a, b := plane[axis]*box.Min[axis], plane[axis]*box.Max[axis]
			if a > b {
				a, b = b, a
			}
			least, most = least+a, most+b
		}
		if most < 0 {
			return outside
		}
		if least < 0 {
			result = partly
		}
	}
	return result
}

// A solid is the corners of a box, or of a slice of a view. An edge joins two whose indices differ in one bit.
type solid [8]mgl64.Vec3

func cornersOf(box scene.Box) (corners solid) {
	ends := [2]mgl64.Vec3{box.Min, box.Max}
	for i := range corners {
		corners[i] = mgl64.Vec3{ends[i&1][0], ends[i>>1&1][1], ends[i>>2][2]}
	}
	return corners
}

// cornersBetween returns what a camera sees within a span, in model space.
func cornersBetween(camera *Shot, span scene.Span) (corners solid) {
	toModel := viewToWorld(camera, mgl64.Vec3{})
	for i := range corners {
		corner := camera.ViewPoint(float64(i&1*camera.Width), float64(i>>1&1*camera.Height), [2]float64{span.Near, span.Far}[i>>2])
		corners[i] = mgl64.TransformCoordinate(corner, toModel)
	}
	return corners
}
