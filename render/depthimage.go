package render

import (
	"encoding/json"
	"image"
	"math"
	"strconv"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// ZoomSettings magnify part of a depth image. They crop the camera's picture, and leave the camera where it is.
type ZoomSettings struct {
	Factor scene.Optional[float64]    `flag:"zoom" needs:"image" units:"model" unset:"off" label:"Zoom" min:"1" max:"10000" slider:"1,100" log:"true" help:"show a depth image this many times larger, to see single pixels"`
	Center scene.Optional[mgl64.Vec2] `flag:"zoom-at" needs:"image, --zoom" units:"model" label:"Zoom at" placeholder:"X,Y" help:"the position, in the image's pixels, that --zoom puts in the middle"`
}

// fitImageCamera is fitCamera for a depth image. The camera's settings describe a
// picture of the image's own size, all of which is shown whatever the frame's size.
func (r *Renderer) fitImageCamera(fit cameraFit, size image.Point) (cameraFit, error) {
	s, source := &r.Settings, r.scene.Image
	given, view := fit.given, source.View
	camera, err := r.extent.Frame(given, float64(view.Width)/float64(view.Height))
	if err != nil {
		return cameraFit{}, SettingsError{err}
	}
	ownCamera := source.SeenFrom(camera)
	if ownCamera {
		camera.Near, camera.Far = given.Near.Or(view.Near), given.Far.Or(view.Far)
		if camera.Near >= camera.Far { // Frame has refused two given planes that cross
			camera.Near, camera.Far = given.Near.Or(camera.Far/2), given.Far.Or(2*camera.Near)
		}
	}
	view.Camera, view.ReverseZ = camera, view.ReverseZ || s.Depth.ReverseZ
	center := mgl64.Vec2{float64(view.Width) / 2, float64(view.Height) / 2}
	if s.Zoom.Factor.Given {
		center = s.Zoom.Center.Or(center)
	}
	fit.framed = magnified(view, size, s.Zoom.Factor.Or(1), center)
	fit.view = fit.framed
	if !ownCamera {
		fit.view, fit.inView = r.extent.FitPlanes(fit.framed, given, fit.depthBits, 0)
	}
	return fit, nil
}

// magnified returns the view that shows all of v in a picture of another size,
// and then enlarges that about a position in v.
func magnified(v scene.View, size image.Point, zoom float64, center mgl64.Vec2) scene.View {
	width, height := float64(size.X), float64(size.Y)
	scale := zoom * min(width/float64(v.Width), height/float64(v.Height))
	if size == image.Pt(v.Width, v.Height) && scale == 1 && center == (mgl64.Vec2{width / 2, height / 2}) {
		return v
	}
	_, focal := v.Focal()
	cx, cy := v.Principal()
	v.Width, v.Height, v.Shift = size.X, size.Y, mgl64.Vec2{scale * (cx - center[0]) / width, scale * (cy - center[1]) / height}
	if v.Ortho > 0 {
		v.Ortho = height / (scale * focal)
	} else {
		v.FOV = mgl64.RadToDeg(2 * math.Atan(height/2/(scale*focal)))
	}
	return v
}

// depthFormat returns the format that the settings ask for. Left to itself, a 16-bit
// depth buffer from a file stays one, since float32 would round its codes.
func (r *Renderer) depthFormat() gpu.Format {
	s, source := &r.Settings, r.scene.Image
	if s.Depth.Format == 0 && source != nil && source.Bits == 16 && s.Picture.View.Value != "stencil" {
		return gpu.D16
	}
	return s.Depth.Format
}

// imageSun is the default light for a depth image: over the left shoulder of its own camera.
func imageSun(source *scene.DepthImage) mgl64.Vec3 {
	return mgl64.Mat3FromCols(source.View.Axes()).Mul3x1(mgl64.Vec3{-0.45, 0.55, 0.7})
}

// orbitsColoredImage reports whether the scene is a depth image with colours, and the user has moved the eye away from its own.
func (r *Renderer) orbitsColoredImage() bool {
	source := r.scene.Image
	return source != nil && source.Color != nil && r.Settings.Camera.Eye.Given && !source.SeenFrom(r.shot.Camera)
}

// updateImage hands the passes what they need to know of a depth image in this frame.
func (r *Renderer) updateImage() {
	if r.scene.Image != nil {
		r.meshes.TiltImagePixels(r.frame.hasDirections)
	}
}

// ErrNothingToTrace refuses to compare a depth image with ray tracing.
var ErrNothingToTrace = refuse("a depth image has no geometry behind it, so there is nothing to trace: to compare it with another, use \"depthlookup diff A B\"")

// UsesLens reports whether the scene is a depth image, and the prepared frame holds
// more than its z. All else, such as a normal, depends on the image's field of view.
func (r *Renderer) UsesLens() bool {
	c, source := r.frame, r.scene.Image
	if c == nil || source == nil {
		return false
	}
	showsZ := c.result.Scale != nil && c.result.Scale.Quantity <= passes.QuantityCount && c.facts.picture.Layout == "full"
	return !source.SeenFrom(r.shot.Camera) || c.request.Distance || c.request.drawsPicture() && !showsZ || c.hasDirections
}

// AssumedLens is the warning for anything that is worked out from a depth image whose lens is not known.
const AssumedLens = "a field of view of 45° is assumed, so shapes, normals and positions may be wrong: give the real one with --fov, --intrinsics or --cameras"

// A FileValue is what a depth image's file holds at a pixel, before it is turned into z.
type FileValue struct {
	// Known is false unless the scene is a depth image that is seen from its own camera.
	Known bool
	// Pixel is the image's own, which is not the picture's if their sizes differ.
	Pixel image.Point
	Value float64
}

// MarshalJSON writes the value as a number or, since JSON has none for them, NaN and infinity as text.
func (v FileValue) MarshalJSON() ([]byte, error) { return json.Marshal(jsonNumber(v.Value)) }

// UnmarshalJSON reads what [FileValue.MarshalJSON] writes.
func (v *FileValue) UnmarshalJSON(text []byte) (err error) {
	number, err := strconv.Unquote(string(text))
	if err != nil {
		number = string(text)
	}
	v.Value, err = strconv.ParseFloat(number, 64)
	v.Known = err == nil
	return err
}

// addFileValue completes a reading of a depth image that is seen from its own camera.
func (p *Probe) addFileValue(reading *Reading) {
	source := p.image
	if source == nil || !p.InScene || !source.SeenFrom(p.view.Camera) {
		return
	}
	scale, offset := source.PixelMapping(p.view)
	x := int(math.Floor((float64(reading.X)+0.5)*scale[0] + offset[0]))
	y := int(math.Floor((float64(reading.Y)+0.5)*scale[1] + offset[1]))
	if x < 0 || y < 0 || x >= source.View.Width || y >= source.View.Height {
		return
	}
	if source.FileValue != nil {
		reading.File = FileValue{true, image.Pt(x, y), source.FileValue(x, y)}
	}
	if source.Undistort != nil && !reading.Background {
		point := source.ViewPoints()(x, y, reading.Z)
		reading.Distance, reading.World = point.Len(), p.view.Eye.Add(mgl64.Mat3FromCols(p.view.Axes()).Mul3x1(point))
	}
}
