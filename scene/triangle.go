package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// A triangle is three corners in scene space.
type triangle [3]mgl64.Vec3

// normal is as long as twice the triangle's area.
func (t *triangle) normal() mgl64.Vec3 { return t[1].Sub(t[0]).Cross(t[2].Sub(t[0])) }

func (t *triangle) bounds() Box {
	box := Box{t[0], t[0]}
	box.include(t[1])
	box.include(t[2])
	return box
}

func (t *triangle) plane() mgl64.Vec4 {
	normal := t.normal().Normalize()
	return normal.Vec4(-normal.Dot(t[0]))
}

// cosineTo returns that of the angle between the triangle and a plane. It is NaN if the triangle has no area.
func (t *triangle) cosineTo(plane *mgl64.Vec4) float64 {
	return math.Abs(t.normal().Normalize().Dot(plane.Vec3()))
}

func (t *triangle) liesIn(plane *mgl64.Vec4) bool {
	low, high := heights(plane, t[:])
	return max(-low, high) <= t.rounding()
}

// rounding returns how far float32, or the digits that a text file drops, may have moved a corner off a tilted plane.
func (t *triangle) rounding() float64 {
	radius := t.bounds().Radius()
	return min(1e-5*(radius+t[0].Len()), 0.01*radius)
}

// triangles yields each of the scene's in turn, in the same memory.
func (s *Scene) triangles(yield func(*triangle) bool) {
	var t triangle
	for _, instance := range s.Instances {
		mesh, transform := instance.Mesh, vectors.WidenMatrix(instance.Transform)
		for first := 0; mesh.Shape != Points && first+2 < mesh.Corners(); first += 3 {
			t = triangle{mesh.placed(first, &transform), mesh.placed(first+1, &transform), mesh.placed(first+2, &transform)}
			if !yield(&t) {
				return
			}
		}
	}
}
