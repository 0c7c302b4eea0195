package scene

import "github.com/go-gl/mathgl/mgl64"

// A Camera is a complete position and lens, in model space. In its own view
// space it looks down −z, with x right and y up. [Framing.Fit] makes one.
type Camera struct {
	Eye, Target, Up mgl64.Vec3
	// FOV is the vertical field of view in degrees, when Ortho is zero.
	FOV float64
	// Ortho is the height that an orthographic camera sees, or zero for perspective.
	Ortho float64
	// Near and Far are distances along the view axis. Far may be infinite.
	Near, Far float64
	// Shift moves the principal point right and down, in picture widths and heights.
	Shift mgl64.Vec2
	// PixelAspect is the vertical focal length over the horizontal one. Zero means 1.
	PixelAspect float64
}

// Axes returns view space's x, y and z axes in model space.
func (c Camera) Axes() (right, up, back mgl64.Vec3) {
	back = c.Eye.Sub(c.Target).Normalize()
	up = c.Up.Normalize()
	right = up.Cross(back)
	if right.Len() < 1e-9 {
		// Looking along Up leaves the roll open: arrive as if tilted from the front.
		right = up.Cross(level(up))
	}
	right = right.Normalize()
	return right, back.Cross(right), back
}

// ViewMatrix returns the map to view space from a space whose zero lies at
// origin in model space. Pass [Scene.Origin] for scene space.
func (c Camera) ViewMatrix(origin mgl64.Vec3) mgl64.Mat4 {
	right, up, back := c.Axes()
	eye := c.Eye.Sub(origin)
	return mgl64.Mat4FromRows(
		right.Vec4(-right.Dot(eye)),
		up.Vec4(-up.Dot(eye)),
		back.Vec4(-back.Dot(eye)),
		mgl64.Vec4{0, 0, 0, 1},
	)
}
