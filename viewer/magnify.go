package viewer

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// From a depth image's own camera, the wheel and a pan crop the picture and leave
// the camera in place. So every pixel on show is still one of the file's.

const (
	// zoomPerNotch reaches single pixels in about ten notches.
	zoomPerNotch = 1.3
	// A pixel of the image is at most largestPixel of the window's wide, and closePixel after the key Z.
	closePixel, largestPixel = 16, 128
)

// magnifies reports whether zooming and panning crop a depth image, rather than move the camera.
func (v *viewer) magnifies() bool {
	source := v.scene.Image
	if source == nil {
		return false
	}
	own, given := source.View.Camera, &v.Renderer.Settings.Camera
	own.Eye, own.Target, own.Up = given.Eye.Or(own.Eye), given.Target.Or(own.Target), given.Up.Or(own.Up)
	return own.Ortho > 0 || source.SeenFrom(own) // moving an orthographic camera closer would change nothing
}

// imageFit returns the image's size, and how many of the window's pixels each of its own covers with no zoom.
func (v *viewer) imageFit() (size mgl64.Vec2, scale float64) {
	view := &v.scene.Image.View
	size = mgl64.Vec2{float64(view.Width), float64(view.Height)}
	return size, min(float64(v.Size.X)/size[0], float64(v.Size.Y)/size[1])
}

// magnify sets the zoom, and moves what was at one position in the window to another.
func (v *viewer) magnify(factor float64, from, to mgl64.Vec2) {
	zoom := &v.Renderer.Settings.Zoom
	size, scale := v.imageFit()
	factor = min(factor, largestPixel/scale)
	if factor < 1.001 {
		*zoom = render.ZoomSettings{}
		return
	}
	middle := v.windowMiddle()
	held := zoom.Center.Or(size.Mul(0.5)).Add(from.Sub(middle).Mul(1 / (scale * zoom.Factor.Or(1))))
	center := held.Sub(to.Sub(middle).Mul(1 / (scale * factor)))
	center = mgl64.Vec2{mgl64.Clamp(center[0], 0, size[0]), mgl64.Clamp(center[1], 0, size[1])}
	*zoom = render.ZoomSettings{Factor: scene.Given(factor), Center: scene.Given(center)}
}

func (v *viewer) windowMiddle() mgl64.Vec2 {
	return mgl64.Vec2{float64(v.Size.X) / 2, float64(v.Size.Y) / 2}
}

// zoomAboutPointer keeps the same pixel under the pointer.
func (v *viewer) zoomAboutPointer(factor float64) {
	at := v.pointer.at
	if !v.pointer.inside {
		at = v.windowMiddle()
	}
	v.magnify(factor, at, at)
}

func (v *viewer) turnWheel(notches float64) {
	if v.magnifies() {
		v.zoomAboutPointer(v.Renderer.Settings.Zoom.Factor.Or(1) * math.Pow(zoomPerNotch, notches))
	} else {
		v.moveCamera(func(c *scene.Camera) { zoom(c, notches) })
	}
}

// togglePixels goes in close to a depth image's pixels under the pointer, or back out.
func (v *viewer) togglePixels() {
	if v.scene.Image == nil {
		return
	}
	if v.Renderer.Settings.Zoom.Factor.Given {
		v.zoomAboutPointer(1)
		return
	}
	v.frameScene()
	_, scale := v.imageFit()
	v.zoomAboutPointer(max(closePixel/scale, 2))
}
