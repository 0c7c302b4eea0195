package ui

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// HandleRadius is that of a light's marker, in pixels at scale 1.
const HandleRadius = 9

// A Handle is a point of a light that can be dragged.
type Handle struct {
	// Point is in model space.
	Point mgl64.Vec3
	// At is where its marker is in the picture, and Z its distance along the view axis. A point
	// that is out of view has its marker on that side of the picture, so that it can be fetched back.
	At     mgl64.Vec2
	Z      float64
	InView bool
}

// LightHandles returns the markers that are on show: none for the sun, a point light's
// position, or a spot's position and then the point that it is aimed at.
func (s *State) LightHandles() []Handle {
	shot := &s.Renderer.Result().Shot
	if shot.Light.Type == passes.Sun || s.Session.Overlay != "full" {
		return nil
	}
	if idle, _ := s.Renderer.Idle("", "light-position"); idle != "" {
		return nil
	}
	handles := []Handle{handleAt(shot, shot.Light.Position)}
	if shot.Light.Type == passes.SpotLight {
		reach := max(shot.Subject().Center().Sub(shot.Light.Position).Len(), shot.Subject().Radius()/4)
		handles = append(handles, handleAt(shot, shot.Light.Position.Sub(shot.ToLight.Mul(reach))))
	}
	return handles
}

func handleAt(shot *passes.Shot, point mgl64.Vec3) Handle {
	inView := toView(shot.View, point)
	h := Handle{Point: point, Z: -inView.Z()}
	if h.Z < shot.Near { // behind the camera: it comes back as far off as the target is
		h.Z = shot.Target.Sub(shot.Eye).Len()
		inView[2] = -shot.Near
	} else {
		h.InView = true
	}
	size := mgl64.Vec2{float64(shot.Width), float64(shot.Height)}
	h.At = project(shot.View, inView)
	h.InView = h.InView && h.At.X() >= 0 && h.At.Y() >= 0 && h.At.X() <= size.X() && h.At.Y() <= size.Y()
	if offset := h.At.Sub(size.Mul(0.5)); !h.InView && offset.Len() > 0 { // panels cover the edges
		h.At = size.Mul(0.5).Add(offset.Mul(0.4 * min(size.X(), size.Y()) / offset.Len()))
	}
	return h
}

// light draws the markers of a spot or point light, which are hollow while they are out of view.
func (o *Overlay) light() {
	handles, draw := o.state.LightHandles(), imgui.BackgroundDrawList()
	if len(handles) == 2 {
		o.cone(handles[0].Point, handles[1].Point)
	}
	for i, h := range handles {
		center, radius := onScreen(h.At), o.scale*HandleRadius/float32(i+1)
		draw.AddCircleFilled(center, radius+o.scale, pack(blackColor))
		draw.AddCircleFilled(center, radius, pack(accentColor))
		if !h.InView {
			draw.AddCircleFilled(center, 0.6*radius, pack(blackColor))
		}
	}
}

// cone draws a spot's axis, the rim of its cone as far off as its aim, and four lines to that.
func (o *Overlay) cone(apex, aim mgl64.Vec3) {
	const sides = 32
	axis := aim.Sub(apex)
	right, up, back := scene.Camera{Eye: apex, Target: aim, Up: mgl64.Vec3{0, 1, 0}}.Axes()
	sin, cos := math.Sincos(mgl64.DegToRad(o.result.Shot.Light.Angle) / 2)
	rim := func(i int) mgl64.Vec3 {
		y, x := math.Sincos(2 * math.Pi * float64(i) / sides)
		return apex.Add(right.Mul(x * sin).Add(up.Mul(y * sin)).Sub(back.Mul(cos)).Mul(axis.Len()))
	}
	o.line(apex, aim)
	for i := range sides {
		o.line(rim(i), rim(i+1))
		if i%(sides/4) == 0 {
			o.line(apex, rim(i))
		}
	}
}

// line draws the part of a line in model space that is in front of the camera.
func (o *Overlay) line(from, to mgl64.Vec3) {
	view := o.result.Shot.View
	near, far := toView(view, from), toView(view, to)
	if near.Z() < far.Z() {
		near, far = far, near
	}
	if far.Z() > -view.Near {
		return
	}
	if near.Z() > -view.Near {
		near = near.Add(far.Sub(near).Mul((-view.Near - near.Z()) / (far.Z() - near.Z())))
	}
	imgui.BackgroundDrawList().AddLineV(onScreen(project(view, near)), onScreen(project(view, far)), pack(accentColor), o.scale)
}
