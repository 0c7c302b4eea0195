package scene

import (
	"image"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// quads is two squares, one above the other. The lower is drawn last, so only
// the depth test keeps it from covering the upper.
func quads() *Scene {
	mesh := &Mesh{Material: &Material{Color: mgl32.Vec4{1, 1, 1, 1}, Texture: checkerboard()}}
	for _, z := range []float32{0, -0.5} {
		mesh.addSquare(z)
		mesh.UVs = append(mesh.UVs, []mgl32.Vec2{{0, 1}, {1, 1}, {1, 0}, {0, 0}}...)
		mesh.Colors = append(mesh.Colors, []color.NRGBA{
			{R: 255, A: 255}, {G: 255, A: 255}, {B: 255, A: 255}, {R: 255, G: 255, B: 255, A: 255},
		}...)
	}
	return &Scene{
		Instances: []Instance{{mesh, mgl32.Ident4()}},
		Framing: Framing{
			Eye:    Given(mgl64.Vec3{2, 2, 2}),
			Target: Given(mgl64.Vec3{}),
			Up:     Given(mgl64.Vec3{0, 0, 1}),
		},
	}
}

func checkerboard() *Texture {
	const size, cell = 256, 32
	img := image.NewNRGBA(image.Rect(0, 0, size, size))
	for y := range size {
		for x := range size {
			gray := [2]uint8{255, 170}[(x/cell+y/cell)%2]
			img.SetNRGBA(x, y, color.NRGBA{R: gray, G: gray, B: gray, A: 255})
		}
	}
	return &Texture{Name: "checkerboard", Image: img, WrapU: Clamp, WrapV: Clamp}
}
