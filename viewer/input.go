package viewer

import (
	"slices"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/depthlookup/depthlookup/scene"
)

var (
	layouts   = []string{"full", "split", "inset"}
	namedKeys = map[glfw.Key]string{
		glfw.KeyLeft: "left", glfw.KeyRight: "right", glfw.KeyHome: "home", glfw.KeyEnd: "end", glfw.KeyDelete: "delete",
		glfw.KeyBackspace: "backspace", glfw.KeyEnter: "enter", glfw.KeyKPEnter: "enter", glfw.KeyEscape: "escape",
	}
)

// handleEvents offers each event to the overlay, and acts on those that it does not take.
func (v *viewer) handleEvents() {
	if v.accepted == nil {
		return // input waits for the first frame, which places the camera
	}
	for _, e := range v.window.events {
		if e.kind != moved && e.kind != left || v.pointer.gesture != none || v.Session.Overlay == "full" {
			v.pace.wake()
		}
		switch e.kind {
		case moved:
			v.overlay.MoveMouse(float32(e.at.X()), float32(e.at.Y()))
			v.movePointer(e.at)
		case left:
			v.leaveWindow()
		case button:
			v.pressButton(e)
		case wheel:
			v.updateOverlay()
			if v.overlay.TakesMouse() {
				v.overlay.Scroll(float32(e.at.Y()))
			} else {
				v.turnWheel(e.at.Y())
			}
		case key:
			v.pressKey(e)
		case typed:
			if v.overlay.TakesKeys() {
				v.overlay.Type(e.char)
			}
		case dropped:
			v.openDropped(e.paths)
		case rescaled:
			v.newOverlay()
		case exposed:
		}
	}
	v.window.events = v.window.events[:0]
}

func (v *viewer) pressKey(e event) {
	down, control := e.action != glfw.Release, e.mods&(glfw.ModControl|glfw.ModSuper) != 0
	taken := v.overlay.TakesKeys()
	v.overlay.SetModifiers(control, e.mods&glfw.ModShift != 0)
	v.overlay.SetKey(namedKeys[e.key]+e.letter, down && taken)
	if taken {
		v.updateOverlay()
	}
	if v.pointer.steer(e.key, down && !taken) && v.pointer.gesture == looking || taken || e.action != glfw.Press {
		return
	}
	switch {
	case control && e.letter == "c":
		v.copyCommand()
	case !control && e.mods&glfw.ModAlt == 0:
		v.shortcut(e)
	}
}

func (v *viewer) shortcut(e event) {
	s := &v.Renderer.Settings
	switch {
	case e.key == glfw.KeyEscape:
		v.window.SetShouldClose(true)
	case e.key == glfw.KeyTab && v.Session.Overlay == "off":
		v.Session.Overlay = v.hiddenOverlay
	case e.key == glfw.KeyTab:
		v.Session.Overlay, v.hiddenOverlay = "off", v.Session.Overlay
	case e.key == glfw.KeySpace:
		v.Session.Paused = !v.Session.Paused
	case e.key == glfw.KeyF12:
		v.screenshot()
	case e.letter == "d":
		v.switchDepthAndColor()
	case e.letter == "l":
		s.Picture.Layout = layouts[(slices.Index(layouts, s.Picture.Layout)+1)%len(layouts)]
	case e.letter == "f":
		v.frameScene()
	case e.letter == "u" && v.scene.Image == nil:
		v.switchUp()
	case e.letter == "z":
		v.togglePixels()
	case e.letter == "p":
		v.pick(v.pin)
	}
}

func (v *viewer) switchDepthAndColor() {
	picture := &v.Renderer.Settings.Picture
	v.Session.Trace = false // its heat map would hide the view
	switch picture.View.Or(v.Renderer.Result().View) {
	case "depth":
		picture.View = scene.Given("color")
	case "color":
		picture.View = scene.Given("depth")
	default:
		picture.View, picture.Range.Given = scene.Given("depth"), false // the range was in other units
	}
}
