package render

import (
	"fmt"
	"image"
	"strconv"
	"strings"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

// A cameraFit is the frame's view, and what its planes were fitted from.
type cameraFit struct {
	// framed has planes that come from the scene's box alone.
	framed    scene.View
	given     scene.Framing
	depthBits int

	view scene.View
	// inView is the span of the geometry in view, or zero if framed's planes were good enough.
	inView scene.Span
}

// fitCamera completes the camera's settings for a picture of the given size.
func (r *Renderer) fitCamera(size image.Point) (cameraFit, error) {
	s := &r.Settings
	base, err := r.baseFraming()
	if err != nil {
		return cameraFit{}, err
	}
	fit := cameraFit{given: s.Camera.Or(base), depthBits: 32}
	// A format that the device lacks is refused when the frame is compiled.
	if format, err := r.device.Adapter().DepthFormat(r.depthFormat(), s.Picture.View.Value == "stencil"); err == nil {
		fit.depthBits = format.DepthBits()
	}
	if r.scene.Image != nil {
		return r.fitImageCamera(fit, size)
	}
	camera, err := r.extent.Frame(fit.given, float64(size.X)/float64(size.Y))
	if err != nil {
		return cameraFit{}, SettingsError{err}
	}
	fit.framed = scene.View{Camera: camera, Width: size.X, Height: size.Y, ReverseZ: s.Depth.ReverseZ}
	fit.view, fit.inView = r.extent.FitPlanes(fit.framed, fit.given, fit.depthBits, s.Time)
	return fit, nil
}

// spinMovedPlanes reports whether the scene has turned so far since the last frame
// that it needs other planes.
func (r *Renderer) spinMovedPlanes() bool {
	if r.Settings.Time == r.shot.Time || r.scene.Spin.Len() == 0 {
		return false
	}
	fit := &r.camera
	view, _ := r.extent.FitPlanes(fit.framed, fit.given, fit.depthBits, r.Settings.Time)
	return view != fit.view
}

// baseFraming returns what the camera's settings fall back on.
func (r *Renderer) baseFraming() (scene.Framing, error) {
	want, cameras := r.Settings.FileCamera, r.scene.Cameras
	if want == "" {
		return r.scene.Framing, nil
	}
	for i := range cameras {
		if cameras[i].Name == want {
			return cameras[i].Framing, nil
		}
	}
	if i, err := strconv.Atoi(want); err == nil && i >= 0 && i < len(cameras) {
		return cameras[i].Framing, nil
	}
	if len(cameras) == 0 {
		return scene.Framing{}, refuse("--camera %q: %s has no cameras of its own", want, plain.Text(r.scene.Name))
	}
	names := make([]string, len(cameras))
	for i, camera := range cameras {
		names[i] = fmt.Sprintf("%d (%s)", i, plain.Text(camera.Name))
	}
	return scene.Framing{}, refuse("--camera %q is not in %s: choose from %s", want, plain.Text(r.scene.Name), strings.Join(names, ", "))
}
