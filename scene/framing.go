package scene

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl64"
)

// A Framing is as much of a camera as someone cared to give, in model space.
// [Framing.Fit] chooses the rest.
type Framing struct {
	Eye         Optional[mgl64.Vec3] `flag:"eye" help:"where the camera is"`
	Target      Optional[mgl64.Vec3] `flag:"target" help:"the point that the camera looks at"`
	Up          Optional[mgl64.Vec3] `flag:"up" nonzero:"true" axes:"true" help:"the direction that is up in the picture, as an axis such as z or -y, or as X,Y,Z; y for a model"`
	FOV         Optional[float64]    `flag:"fov" needs:"--ortho=off|--eye=auto" otherwise:"--ortho has no angle of view" label:"Field of view" above:"0" below:"180" slider:"5,150" help:"vertical field of view in degrees; 45 for a model"`
	Ortho       Optional[float64]    `flag:"ortho" label:"Ortho height" above:"0" unset:"off" help:"project orthographically, showing this height in model units"`
	Near        Optional[float64]    `flag:"near" min:"0" help:"distance to the near plane"`
	Far         Optional[float64]    `flag:"far" above:"0" inf:"true" help:"distance to the far plane, or inf"`
	Shift       Optional[mgl64.Vec2] `flag:"lens-shift" unset:"off" help:"the principal point's offset right and down, in picture widths and heights"`
	PixelAspect Optional[float64]    `flag:"pixel-aspect" above:"0" unset:"off" help:"the vertical focal length over the horizontal one"`
}

const (
	defaultFOV = 45
	// margin is the room left around the bounding sphere, at the sides and in depth.
	margin = 1.05
	// widestDepthRatio bounds far/near when the camera is inside the scene. At
	// this ratio a 24-bit buffer still resolves 1 part in 16,000 at the far plane.
	widestDepthRatio = 1000
)

// Or returns f with whatever it leaves out taken from fallback.
func (f Framing) Or(fallback Framing) Framing {
	// Planes that were chosen for one place and projection are wrong for another.
	if !f.Ortho.Given && (!f.Eye.Given || f.Eye == fallback.Eye) {
		becomesPerspective := f.FOV.Given && fallback.Ortho.Given
		if f.Far.Or(math.Inf(1)) > fallback.Near.Value && !becomesPerspective {
			f.Near.defaultTo(fallback.Near)
		}
		if f.Near.Or(0) < fallback.Far.Value {
			f.Far.defaultTo(fallback.Far)
		}
	}
	if !f.FOV.Given {
		f.Ortho.defaultTo(fallback.Ortho)
	}
	f.Eye.defaultTo(fallback.Eye)
	f.Target.defaultTo(fallback.Target)
	f.Up.defaultTo(fallback.Up)
	f.FOV.defaultTo(fallback.FOV)
	f.Shift.defaultTo(fallback.Shift)
	f.PixelAspect.defaultTo(fallback.PixelAspect)
	return f
}

// Fit completes the camera so that it sees all of bounds, in a three-quarter
// view, in a picture whose width over height is aspect. Its planes come from
// the box alone, so the near one can cut off what is close to a camera inside
// the box. [Extent.FitPlanes] corrects that.
func (f Framing) Fit(bounds Box, aspect float64) (Camera, error) {
	return f.fit(bounds, bounds, aspect)
}

// fit points the camera at subject, and puts its planes around bounds.
func (f Framing) fit(subject, bounds Box, aspect float64) (Camera, error) {
	c := Camera{
		Target:      f.Target.Or(subject.Center()),
		Up:          f.Up.Or(mgl64.Vec3{0, 1, 0}),
		FOV:         f.FOV.Or(defaultFOV),
		Ortho:       f.Ortho.Or(0),
		Shift:       f.Shift.Or(mgl64.Vec2{}),
		PixelAspect: f.PixelAspect.Or(1),
	}
	if c.Up.Len() == 0 {
		return Camera{}, errors.New("--up is zero: give a direction, such as 0,1,0")
	}
	halfAngle := math.Atan(math.Tan(mgl64.DegToRad(c.FOV)/2) * min(aspect*cmp.Or(c.PixelAspect, 1), 1))
	reach := subject.Radius()*margin + c.Target.Sub(subject.Center()).Len()
	threeQuarter := Upright(c.Up, mgl64.Vec3{0.55, 0.45, 0.8})
	c.Eye = f.Eye.Or(c.Target.Add(threeQuarter.Mul(reach / math.Sin(halfAngle))))
	if c.Eye.Sub(c.Target).Len() == 0 {
		return Camera{}, errors.New("--eye equals --target, so the camera has no direction: move one of them")
	}

	_, _, back := c.Axes()
	center, radius := c.Eye.Sub(bounds.Center()).Dot(back), bounds.Radius()*margin
	sceneEnd := max(center+radius, radius)
	c.Far = f.Far.Or(max(sceneEnd, 2*f.Near.Or(0)))
	nearest := min(c.Far, sceneEnd) / widestDepthRatio
	if sceneStart := center - radius; sceneStart < c.Far {
		nearest = max(nearest, sceneStart)
	}
	c.Near = f.Near.Or(nearest)
	return c, c.check()
}

func (c Camera) check() error {
	switch {
	case c.Near >= c.Far:
		return fmt.Errorf("--near %g is not less than --far %g: move one of them", c.Near, c.Far)
	case c.Ortho > 0 && math.IsInf(c.Far, 1):
		return errors.New("--ortho cannot be used with --far inf: orthographic depth is linear, so it needs a finite far plane")
	case c.Ortho == 0 && c.Near <= 0:
		return fmt.Errorf("--near %g is too close: a perspective camera needs a near plane above 0", c.Near)
	}
	for _, v := range [...]float64{c.Eye.Len(), c.Target.Len(), c.Near, 1 / c.Far} {
		if !(v < math.MaxFloat32) {
			return errors.New("--eye, --target, --near or --far is beyond what float32 holds: use smaller numbers")
		}
	}
	return nil
}

// Upright turns a direction given for a y-up world to one where up is up, and
// returns it at unit length.
func Upright(up, direction mgl64.Vec3) mgl64.Vec3 {
	right, top, back := Camera{Eye: level(up.Normalize()), Up: up}.Axes()
	return right.Mul(direction[0]).Add(top.Mul(direction[1])).Add(back.Mul(direction[2])).Normalize()
}

// level returns a unit vector at right angles to up: +z for y up, and −y for z up.
func level(up mgl64.Vec3) mgl64.Vec3 {
	side := mgl64.Vec3{1, 0, 0}
	if math.Abs(up[0]) > 0.9 {
		side = mgl64.Vec3{0, -1, 0}
	}
	return side.Cross(up).Normalize()
}
