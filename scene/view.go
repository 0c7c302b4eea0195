package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
)

// A View is a camera behind a grid of pixels and a depth buffer. Row 0 is the
// top, and the centre of pixel (x, y) is at (x+0.5, y+0.5).
//
// Throughout, z is the positive distance along the view axis, and stored is the
// value from 0 to 1 in the depth buffer.
type View struct {
	Camera
	Width, Height int
	// ReverseZ stores 1 at the near plane and 0 at the far one.
	ReverseZ bool
}

// Focal returns the focal lengths in pixels; for an orthographic camera, the
// pixels to a model unit.
func (v View) Focal() (x, y float64) {
	if v.Ortho > 0 {
		y = float64(v.Height) / v.Ortho
	} else {
		y = float64(v.Height) / 2 / math.Tan(mgl64.DegToRad(v.FOV)/2)
	}
	if v.PixelAspect > 0 {
		return y / v.PixelAspect, y
	}
	return y, y
}

// Principal returns where the view axis meets the picture, in pixels.
func (v View) Principal() (x, y float64) {
	return (0.5 + v.Shift[0]) * float64(v.Width), (0.5 + v.Shift[1]) * float64(v.Height)
}

// Projection returns the map from view space to Vulkan's clip space, where depth
// runs from 0 to 1 and y points down. mathgl's own projections give OpenGL's.
func (v View) Projection() mgl64.Mat4 {
	w := mgl64.Vec4{0, 0, -1, 0}
	if v.Ortho > 0 {
		w = mgl64.Vec4{0, 0, 0, 1}
	}
	// Each form is written out, since deriving one from another by subtraction
	// would lose the very precision that reversing is for.
	var depth mgl64.Vec4
	span, ratio := v.Far-v.Near, v.Near/v.Far
	switch {
	case v.Ortho > 0 && v.ReverseZ:
		depth = mgl64.Vec4{0, 0, 1 / span, v.Far / span}
	case v.Ortho > 0:
		depth = mgl64.Vec4{0, 0, -1 / span, -v.Near / span}
	case v.ReverseZ:
		depth = mgl64.Vec4{0, 0, ratio / (1 - ratio), v.Near / (1 - ratio)}
	default:
		depth = mgl64.Vec4{0, 0, -1 / (1 - ratio), -v.Near / (1 - ratio)}
	}
	fx, fy := v.Focal()
	return mgl64.Mat4FromRows(
		mgl64.Vec4{2 * fx / float64(v.Width), 0, 0, 0}.Add(w.Mul(2*v.Shift[0])),
		mgl64.Vec4{0, -2 * fy / float64(v.Height), 0, 0}.Add(w.Mul(2*v.Shift[1])),
		depth,
		w,
	)
}

// Background returns the stored value of a pixel where nothing was drawn.
func (v View) Background() float64 {
	if v.ReverseZ {
		return 0
	}
	return 1
}

// Z turns a stored value into distance along the view axis.
func (v View) Z(stored float64) float64 { return v.Linearizer().Z(stored) }

// A Linearizer is [View.Z] with all that is the same for every pixel worked out.
type Linearizer struct {
	background, atFar, slope float64
	perspective              bool
}

// Linearizer returns the view's. Stored depth is linear in z if the view is orthographic, and otherwise in 1/z.
func (v View) Linearizer() Linearizer {
	if v.Ortho > 0 {
		return Linearizer{v.Background(), v.Far, v.Near - v.Far, false}
	}
	return Linearizer{v.Background(), 1 / v.Far, 1/v.Near - 1/v.Far, true}
}

// Z turns a stored value into distance along the view axis.
func (l Linearizer) Z(stored float64) float64 {
	value := l.atFar + math.Abs(stored-l.background)*l.slope
	if l.perspective {
		return 1 / value
	}
	return value
}

// Stored is the inverse of [View.Z]. It leaves 0…1 where z is clipped.
func (v View) Stored(z float64) float64 {
	fromFar := (1/z - 1/v.Far) / (1/v.Near - 1/v.Far)
	if v.Ortho > 0 {
		fromFar = (v.Far - z) / (v.Far - v.Near)
	}
	if v.ReverseZ {
		return fromFar
	}
	return 1 - fromFar
}

// Step returns the smallest change in z that a depth buffer can tell apart at z.
// Bits is 16 or 24 for the fixed-point formats, and 32 for floating point.
func (v View) Step(z float64, bits int) float64 {
	quantum := 1 / (math.Exp2(float64(bits)) - 1)
	if bits == 32 {
		// The spacing of float32 doubles at each power of two; 1 itself counts
		// with the values below it, since nothing is stored above.
		_, exponent := math.Frexp(mgl64.Clamp(v.Stored(z), 0x1p-126, 0.75))
		quantum = math.Ldexp(1, exponent-24)
	}
	if v.Ortho > 0 {
		return quantum * (v.Far - v.Near)
	}
	return quantum * z * z * (1/v.Near - 1/v.Far)
}

// ViewPoint returns the point in view space that lies at z behind position
// (x, y) of the picture.
func (v View) ViewPoint(x, y, z float64) mgl64.Vec3 {
	fx, fy := v.Focal()
	cx, cy := v.Principal()
	spread := z
	if v.Ortho > 0 {
		spread = 1
	}
	return mgl64.Vec3{(x - cx) / fx * spread, (cy - y) / fy * spread, -z}
}

// Point is [View.ViewPoint] in model space.
func (v View) Point(x, y, z float64) mgl64.Vec3 {
	right, up, back := v.Axes()
	p := v.ViewPoint(x, y, z)
	return v.Eye.Add(right.Mul(p[0]).Add(up.Mul(p[1])).Add(back.Mul(p[2])))
}

// Distance returns how far the ray through (x, y) travels to reach z.
func (v View) Distance(x, y, z float64) float64 {
	if v.Ortho > 0 {
		return z
	}
	return v.ViewPoint(x, y, z).Len()
}
