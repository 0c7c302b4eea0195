package scene

import (
	"image"
	"math"
	"slices"
	"sync"

	"github.com/go-gl/mathgl/mgl64"
)

// A DepthImage is what one camera saw of a scene that is otherwise unknown. From
// that camera it is drawn pixel for pixel, and from any other as its [DepthImage.Surface].
type DepthImage struct {
	// View is the image's own camera and size. Its planes cut off no pixel.
	View View
	// Z holds each pixel's distance along the view axis, row by row, or 0 where nothing was seen.
	Z []float32
	// Range holds the least and greatest Z, apart from a few outliers.
	Range mgl64.Vec2
	// Color is a picture of the same view, at any size. It may be nil.
	Color *image.NRGBA

	// Undistort, if the lens is not a pinhole, turns a pixel's offset from the
	// principal point, in focal lengths right and down, into that of its ray.
	Undistort func(u, v float64) (x, y float64, ok bool)
	// FileValue, if the image came from a file, returns what that holds at a pixel.
	FileValue func(x, y int) float64
	// Bits is 16 if Z came from a 16-bit depth buffer with View's planes, and otherwise 0.
	Bits int
	// LensAssumed says that View's field of view is a guess.
	LensAssumed bool

	surface struct {
		once  sync.Once
		scene *Scene
	}
}

// Scene returns a scene that holds the image and no instances.
func (d *DepthImage) Scene(name string) *Scene {
	c := d.View.Camera
	framing := Framing{
		Eye: Given(c.Eye), Target: Given(c.Target), Up: Given(c.Up), FOV: Given(c.FOV),
		Ortho: Optional[float64]{c.Ortho, c.Ortho > 0}, Shift: Given(c.Shift), PixelAspect: Given(c.PixelAspect),
	}
	return &Scene{Name: name, Image: d, Origin: d.origin(), Framing: framing}
}

// origin is the eye, if that is so far out that float32 would blur what it sees.
func (d *DepthImage) origin() mgl64.Vec3 {
	if d.View.Eye.Len() > 100*d.Range[1] {
		return d.View.Eye
	}
	return mgl64.Vec3{}
}

// SeenFrom reports whether c stands and points as the image's own camera does.
// Whatever its lens, such a camera sees only what the image holds.
func (d *DepthImage) SeenFrom(c Camera) bool {
	own := d.View.Camera
	if c.Eye != own.Eye || (c.Ortho > 0) != (own.Ortho > 0) {
		return false
	}
	const rounding = 1e-7 // radians
	_, up, back := c.Axes()
	_, ownUp, ownBack := own.Axes()
	return up.Sub(ownUp).Len() < rounding && back.Sub(ownBack).Len() < rounding
}

// PixelMapping returns the scale and offset that turn a position in v's picture
// into one in the image. v is a view for which [DepthImage.SeenFrom] holds.
func (d *DepthImage) PixelMapping(v View) (scale, offset mgl64.Vec2) {
	fx, fy := v.Focal()
	cx, cy := v.Principal()
	ownFX, ownFY := d.View.Focal()
	ownCX, ownCY := d.View.Principal()
	scale = mgl64.Vec2{ownFX / fx, ownFY / fy}
	return scale, mgl64.Vec2{ownCX - scale[0]*cx, ownCY - scale[1]*cy}
}

// ViewPoints returns a function that places the centre of a pixel, at z, in view
// space. It is [View.ViewPoint] through the image's lens, and quick enough for every pixel.
func (d *DepthImage) ViewPoints() func(x, y int, z float64) mgl64.Vec3 {
	fx, fy := d.View.Focal()
	cx, cy := d.View.Principal()
	return func(x, y int, z float64) mgl64.Vec3 {
		u, v := (float64(x)+0.5-cx)/fx, (float64(y)+0.5-cy)/fy
		if d.View.Ortho > 0 {
			return mgl64.Vec3{u, -v, -z}
		}
		if d.Undistort != nil {
			u, v, _ = d.Undistort(u, v) // a pixel with no ray has no Z
		}
		return mgl64.Vec3{u * z, -v * z, -z}
	}
}

// Bounds returns a box in model space around the pixels whose Z is from low to high.
func (d *DepthImage) Bounds(low, high float64) Box {
	inView, place := EmptyBox(), d.ViewPoints()
	for y := range d.View.Height {
		for x, z := range d.Z[y*d.View.Width:][:d.View.Width] {
			if z := float64(z); z > 0 && z >= low && z <= high {
				// Branches beat min and max here: they are almost never taken.
				if p := place(x, y, z); p[0] < inView.Min[0] || p[0] > inView.Max[0] ||
					p[1] < inView.Min[1] || p[1] > inView.Max[1] || p[2] < inView.Min[2] || p[2] > inView.Max[2] {
					inView.include(p)
				}
			}
		}
	}
	return inView.Transform(d.toModel(mgl64.Vec3{}))
}

// medianZ goes by a sample of the pixels that saw something. It is 0 if there are none.
func (d *DepthImage) medianZ() float64 {
	const wanted, scatter = 1024, 2654435761
	var sample []float32
	for i := range min(wanted, uint64(len(d.Z))) {
		if z := d.Z[i*scatter%uint64(len(d.Z))]; z > 0 {
			sample = append(sample, z)
		}
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	return float64(sample[len(sample)/2])
}

// toModel returns the map from view space to a space whose zero lies at origin in model space.
func (d *DepthImage) toModel(origin mgl64.Vec3) mgl64.Mat4 {
	right, up, back := d.View.Axes()
	return mgl64.Mat4FromCols(right.Vec4(0), up.Vec4(0), back.Vec4(0), d.View.Eye.Sub(origin).Vec4(1))
}

// allBounds returns the box around every pixel.
func (d *DepthImage) allBounds() Box { return d.Bounds(0, math.Inf(1)) }
