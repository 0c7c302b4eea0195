// Package transforms reads and writes cameras as transforms.json, the format of
// nerfstudio, Instant NGP and the Blender NeRF data sets.
//
//	poses, err := transforms.Read("transforms.json")
//	camera, err := poses[0].Framing(800, 600).Fit(bounds, 800.0/600)
//
// A frame's matrix takes camera space to model space, in OpenGL's axes: x right,
// y up, looking down −z. docs/export.md lists the keys.
package transforms

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A Pose is one frame's camera.
type Pose struct {
	// Width and Height are the picture's size. Both are 0 if the file does not say.
	Width, Height int

	eye, forward, up mgl64.Vec3
	lens             lens
}

// Framing returns the camera for a picture of the given size. Whatever that
// size, the picture shows what one of the file's own size would. Where the file
// has no size, its lengths in pixels are taken to be in this picture's.
func (p Pose) Framing(width, height int) scene.Framing {
	w, h := float64(cmp.Or(p.Width, width)), float64(cmp.Or(p.Height, height))
	fx := focalLength(p.lens.FocalX, p.lens.AngleX, w)
	fy := focalLength(p.lens.FocalY, p.lens.AngleY, h)
	fx, fy = cmp.Or(fx, fy), cmp.Or(fy, fx)
	stretchX, stretchY := float64(width)/w, float64(height)/h

	framing := scene.Framing{
		Eye:         scene.Given(p.eye),
		Target:      scene.Given(p.eye.Add(p.forward)),
		Up:          scene.Given(p.up),
		Shift:       scene.Given(mgl64.Vec2{shift(p.lens.CenterX, w), shift(p.lens.CenterY, h)}),
		PixelAspect: scene.Given(fy * stretchY / (fx * stretchX)),
	}
	if p.lens.orthographic() {
		framing.Ortho = scene.Given(h / fy)
	} else {
		framing.FOV = scene.Given(mgl64.RadToDeg(2 * math.Atan(h/2/fy)))
	}
	return framing
}

// focalLength returns one axis's focal length in pixels, or 0 if it has none.
func focalLength(pixels, angle *float64, size float64) float64 {
	switch {
	case pixels != nil:
		return *pixels
	case angle != nil:
		return size / 2 / math.Tan(*angle/2)
	}
	return 0
}

func shift(center *float64, size float64) float64 {
	if center == nil {
		return 0
	}
	return *center/size - 0.5
}
