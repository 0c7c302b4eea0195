package viewer

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A gesture is what a held button is doing.
type gesture uint8

const (
	none gesture = iota
	orbiting
	panning
	looking
	dividing
	movingLight
	aimingLight
)

// In pixels at scale 1.
const (
	clickThreshold = 3 // a press that moves no further is a click
	dividerReach   = 8
)

// flyKeys go by their place on the keyboard, in pairs: right and left, up and down, back and forward.
var flyKeys = [6]glfw.Key{glfw.KeyD, glfw.KeyA, glfw.KeyE, glfw.KeyQ, glfw.KeyS, glfw.KeyW}

type pointer struct {
	at, pressedAt mgl64.Vec2
	inside        bool
	gesture       gesture
	button        glfw.MouseButton
	dragged       bool
	held          [len(flyKeys)]bool
	// grabbedZ is the distance of the light's marker that is being dragged.
	grabbedZ float64
}

// steer notes a key's state, and reports whether it is one that flies.
func (p *pointer) steer(k glfw.Key, down bool) bool {
	i := slices.Index(flyKeys[:], k)
	if i >= 0 {
		p.held[i] = down
	}
	return i >= 0
}

func (p *pointer) flying() bool { return p.gesture == looking && slices.Contains(p.held[:], true) }

func (v *viewer) pressButton(e event) {
	if e.button > glfw.MouseButtonMiddle {
		return
	}
	p, down := &v.pointer, e.action == glfw.Press
	v.updateOverlay() // it must see the pointer arrive before it sees the button
	taken := v.overlay.TakesMouse()
	v.overlay.SetModifiers(e.mods&(glfw.ModControl|glfw.ModSuper) != 0, e.mods&glfw.ModShift != 0)
	v.overlay.SetButton(int(e.button), down)
	v.updateOverlay()

	switch {
	case down && !taken && p.gesture == none:
		p.gesture, p.button, p.pressedAt, p.dragged = v.gestureFor(e), e.button, p.at, false
	case !down && p.gesture != none && e.button == p.button:
		if p.gesture == orbiting && !p.dragged {
			v.click()
		}
		p.gesture = none
	}
}

func (v *viewer) gestureFor(e event) gesture {
	picture := &v.Renderer.Settings.Picture
	fromDivider := math.Abs(v.pointer.at.X() - picture.Divider*float64(v.Size.X))
	switch {
	case e.button == glfw.MouseButtonRight:
		return looking
	case e.button == glfw.MouseButtonMiddle || e.mods&glfw.ModShift != 0:
		return panning
	case v.HasDivider() && fromDivider <= dividerReach*float64(v.window.scale):
		return dividing
	}
	return cmp.Or(v.grabLight(), orbiting)
}

func (v *viewer) movePointer(to mgl64.Vec2) {
	p := &v.pointer
	from := p.at
	if !p.inside && !p.dragged {
		p.pressedAt = to // on Wayland a button can be pressed before any position is known
	}
	p.at, p.inside = to, true
	if p.gesture == none {
		return
	}
	if !p.dragged {
		p.dragged = to.Sub(p.pressedAt).Len() > clickThreshold*float64(v.window.scale)
		if !p.dragged {
			return
		}
		from = p.pressedAt
	}
	// A drag is measured in heights of the picture, so it feels the same at any size.
	drag := to.Sub(from).Mul(1 / float64(max(v.Size.Y, 1)))
	switch p.gesture {
	case orbiting:
		v.moveCamera(func(c *scene.Camera) { orbit(c, drag) })
	case panning:
		if zoom := v.Renderer.Settings.Zoom.Factor; zoom.Given && v.magnifies() {
			v.magnify(zoom.Value, from, to)
		} else {
			v.moveCamera(func(c *scene.Camera) { pan(c, drag) })
		}
	case looking:
		v.moveCamera(func(c *scene.Camera) { look(c, drag) })
	case movingLight, aimingLight:
		v.dragLight()
	default:
		v.Renderer.Settings.Picture.Divider = mgl64.Clamp(to.X()/float64(v.Size.X), 0, 1)
	}
}

func (v *viewer) leaveWindow() {
	v.pointer.inside = false
	// A drag goes on outside the window, and the overlay's own needs the position.
	if v.window.GetMouseButton(glfw.MouseButtonLeft) == glfw.Release {
		v.overlay.LoseMouse()
	}
}

// fly moves the camera by the keys that are held. It crosses the scene in about four seconds.
func (v *viewer) fly(elapsed time.Duration) {
	if !v.pointer.flying() {
		return
	}
	var direction mgl64.Vec3
	for i, held := range v.pointer.held {
		if held {
			direction[i/2] += float64(1 - i%2*2)
		}
	}
	distance := v.Renderer.Result().Shot.Bulk.Radius() / 2 * min(elapsed.Seconds(), 0.25)
	v.moveCamera(func(c *scene.Camera) { slide(c, direction.Mul(distance)) })
}

// moveCamera applies a motion to the camera, and makes the settings say where it now is.
func (v *viewer) moveCamera(move func(*scene.Camera)) {
	framing, c := &v.Renderer.Settings.Camera, v.Renderer.Result().Shot.Camera
	// Several motions can come between two frames, so the settings may be ahead of the shot.
	c.Eye, c.Target, c.Ortho = framing.Eye.Or(c.Eye), framing.Target.Or(c.Target), framing.Ortho.Or(c.Ortho)
	if own := v.scene.Framing; !framing.Eye.Given && v.Renderer.Settings.FileCamera == "" {
		kept := framing.Or(own) // a built-in scene's planes are part of what it shows
		framing.Near, framing.Far = kept.Near, kept.Far
	}
	move(&c)
	framing.Eye, framing.Target = scene.Given(c.Eye), scene.Given(c.Target)
	if v.scene.Image != nil { // its lens says what the file means, so that stays
		if c.Ortho == 0 {
			v.Renderer.Settings.Zoom = render.ZoomSettings{}
		}
	} else if c.Ortho > 0 {
		framing.Ortho = scene.Given(c.Ortho)
	}
}

// frameScene goes back to the camera that is fitted to the scene, or to a depth image's own.
func (v *viewer) frameScene() {
	s := &v.Renderer.Settings
	s.FileCamera, s.Camera.Eye, s.Camera.Target = "", scene.Optional[mgl64.Vec3]{}, scene.Optional[mgl64.Vec3]{}
	if v.scene.Image != nil {
		s.Camera.Up, s.Zoom = scene.Optional[mgl64.Vec3]{}, render.ZoomSettings{}
	} else if s.Camera.Ortho.Given {
		s.Camera.Ortho.Value = 2.1 * v.Renderer.Result().Shot.Bulk.Radius()
	}
}

// switchUp makes z the up direction, or y if z already is.
func (v *viewer) switchUp() {
	up, y, z := &v.Renderer.Settings.Camera.Up, mgl64.Vec3{0, 1, 0}, mgl64.Vec3{0, 0, 1}
	if up.Or(v.Renderer.Result().Shot.Up).Normalize() == z {
		*up = scene.Given(y)
		v.note("Up is y.")
	} else {
		*up = scene.Given(z)
		v.note("Up is z.")
	}
}
