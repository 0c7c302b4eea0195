package scene

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// cube is a unit cube that turns about (1,1,1) at 3° a second.
func cube() *Scene {
	mesh := &Mesh{Shape: UnitCube, Material: &Material{Color: mgl32.Vec4{0.8, 0.42, 0.16, 1}}}
	for axis := range 3 {
		for _, side := range []float32{-0.5, 0.5} {
			for _, corner := range [6][2]float32{{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}} {
				var p mgl32.Vec3
				p[axis], p[(axis+1)%3], p[(axis+2)%3] = side, corner[0]*side, corner[1]/2
				mesh.Positions = append(mesh.Positions, p)
			}
		}
	}
	return &Scene{
		Instances: []Instance{{mesh, mgl32.Ident4()}},
		Spin:      mgl64.Vec3{1, 1, 1}.Normalize().Mul(mgl64.DegToRad(3)),
	}
}
