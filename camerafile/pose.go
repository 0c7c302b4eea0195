// Package camerafile reads the camera files of nerfstudio, Instant NGP, the
// Blender NeRF data sets, COLMAP and Open3D, and writes transforms.json.
//
//	poses, err := camerafile.Reader{}.Read("sparse/0")
//	camera, err := poses[0].Framing(800, 600).Fit(bounds, 800.0/600)
//
// Each format has its own axes and its own idea of where a pixel's centre is.
// A [Pose] is always in those of package scene. docs/cameras.md describes the
// formats.
package camerafile

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A Pose is one frame's camera.
type Pose struct {
	// Number is the frame's place in the file, from 0. Frames that were skipped count too.
	Number int
	// Image is the path of the frame's photograph as the file gives it, or empty.
	Image string
	// Width and Height are the picture's size. Both are 0 if the file does not say.
	Width, Height int
	// Distortion is the part of the lens that [Pose.Framing] leaves out.
	Distortion Distortion

	depthImage string
	toWorld    scene.Optional[mgl64.Mat4]
	lens       lens
}

// Framing returns the pinhole camera for a picture of the given size. Whatever
// that size, the picture shows what one of the file's own size would. Where the
// file has no size, its lengths in pixels are taken to be in this picture's.
//
// Eye, Target and Up are not given if the file holds intrinsics alone.
func (p Pose) Framing(width, height int) scene.Framing {
	w, h := float64(cmp.Or(p.Width, width)), float64(cmp.Or(p.Height, height))
	fx := focalLength(p.lens.FocalX, p.lens.AngleX, p.lens.DegreesX, w)
	fy := focalLength(p.lens.FocalY, p.lens.AngleY, p.lens.DegreesY, h)
	fx, fy = cmp.Or(fx, fy), cmp.Or(fy, fx)
	stretchX, stretchY := float64(width)/w, float64(height)/h

	framing := scene.Framing{
		Shift:       scene.Given(mgl64.Vec2{shift(p.lens.CenterX, w), shift(p.lens.CenterY, h)}),
		PixelAspect: scene.Given(fy * stretchY / (fx * stretchX)),
	}
	if p.lens.orthographic() {
		framing.Ortho = scene.Given(h / fy)
	} else {
		framing.FOV = scene.Given(mgl64.RadToDeg(2 * math.Atan(h/2/fy)))
	}
	if m := p.toWorld.Value; p.toWorld.Given {
		eye, up, back := m.Col(3).Vec3(), m.Col(1).Vec3().Normalize(), m.Col(2).Vec3().Normalize()
		framing.Eye, framing.Target, framing.Up = scene.Given(eye), scene.Given(eye.Sub(back)), scene.Given(up)
	}
	return framing
}

// focalLength returns one axis's focal length in pixels, or 0 if it has none.
func focalLength(pixels, radians, degrees *float64, size float64) float64 {
	switch {
	case pixels != nil:
		return *pixels
	case radians != nil:
		return size / 2 / math.Tan(*radians/2)
	case degrees != nil:
		return size / 2 / math.Tan(mgl64.DegToRad(*degrees)/2)
	}
	return 0
}

func shift(center *float64, size float64) float64 {
	if center == nil {
		return 0
	}
	return *center/size - 0.5
}
