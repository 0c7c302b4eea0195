package viewer

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// Drags are in heights of the picture, right and down.

// orbit swings the eye about the target: half a turn for a drag as long as the picture is high.
func orbit(c *scene.Camera, drag mgl64.Vec2) {
	c.Eye = c.Target.Add(turned(c, drag.Mul(math.Pi)))
}

// look swings the target about the eye.
func look(c *scene.Camera, drag mgl64.Vec2) {
	c.Target = c.Eye.Sub(turned(c, drag.Mul(math.Pi/2)))
}

// turned returns the vector from target to eye after a turn about up and a tilt,
// which stops short of the poles so that the picture never flips.
func turned(c *scene.Camera, radians mgl64.Vec2) mgl64.Vec3 {
	const leastFromPole = 0.002
	right, _, back := c.Axes()
	up := c.Up.Normalize()
	fromPole := math.Acos(mgl64.Clamp(back.Dot(up), -1, 1))
	tilt := mgl64.Clamp(fromPole-radians.Y(), leastFromPole, math.Pi-leastFromPole) - fromPole
	return mgl64.QuatRotate(-radians.X(), up).Mul(mgl64.QuatRotate(tilt, right)).Rotate(c.Eye.Sub(c.Target))
}

// pan keeps what is at the target's distance under the pointer.
func pan(c *scene.Camera, drag mgl64.Vec2) {
	height := c.Ortho
	if height == 0 {
		height = 2 * math.Tan(mgl64.DegToRad(c.FOV)/2) * c.Eye.Sub(c.Target).Len()
	}
	slide(c, mgl64.Vec3{-drag.X() * height, drag.Y() * height, 0})
}

// slide moves the camera by a vector in view space.
func slide(c *scene.Camera, by mgl64.Vec3) {
	move := mgl64.Mat3FromCols(c.Axes()).Mul3x1(by)
	c.Eye, c.Target = c.Eye.Add(move), c.Target.Add(move)
}

// zoom closes in by a tenth for each notch.
func zoom(c *scene.Camera, notches float64) {
	factor := math.Pow(0.9, notches)
	if c.Ortho > 0 {
		c.Ortho *= factor
	} else {
		c.Eye = c.Target.Add(c.Eye.Sub(c.Target).Mul(factor))
	}
}
