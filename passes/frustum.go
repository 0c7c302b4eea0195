package passes

import (
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A frustum is the six planes of clip space, each positive on the inside.
type frustum [6]mgl64.Vec4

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
