package ui

import (
	"math"

	"github.com/inkyblackness/imgui-go/v4"
)

// keyNames are the keys that edit text.
var keyNames = map[string]int{
	"left": imgui.KeyLeftArrow, "right": imgui.KeyRightArrow, "home": imgui.KeyHome, "end": imgui.KeyEnd,
	"delete": imgui.KeyDelete, "backspace": imgui.KeyBackspace, "enter": imgui.KeyEnter, "escape": imgui.KeyEscape,
	"a": imgui.KeyA, "c": imgui.KeyC, "v": imgui.KeyV, "x": imgui.KeyX, "y": imgui.KeyY, "z": imgui.KeyZ,
}

// The modifiers take key codes beyond those of ImGui's named keys.
const (
	controlCode = 100 + iota
	shiftCode
)

// MoveMouse gives the pointer's position in pixels.
func (o *Overlay) MoveMouse(x, y float32) { o.io.SetMousePosition(imgui.Vec2{X: x, Y: y}) }

// LoseMouse says that the pointer has left the window.
func (o *Overlay) LoseMouse() { o.MoveMouse(-math.MaxFloat32, -math.MaxFloat32) }

// SetButton presses or releases button 0 (left), 1 (right) or 2 (middle). ImGui sees
// only the state at each update, so call [Overlay.Update] after each change, or a quick click is lost.
func (o *Overlay) SetButton(button int, down bool) { o.io.SetMouseButtonDown(button, down) }

// Scroll turns the wheel by a number of notches.
func (o *Overlay) Scroll(notches float32) { o.io.AddMouseWheelDelta(0, notches) }

// Type enters a character.
func (o *Overlay) Type(r rune) { o.io.AddInputCharacters(string(r)) }

// SetKey presses or releases a key: a letter, or left, right, home, end, delete,
// backspace, enter or escape. It ignores any other. Update after it, as after [Overlay.SetButton].
func (o *Overlay) SetKey(name string, down bool) {
	if code, ok := keyNames[name]; ok {
		o.setCode(code, down)
	}
}

// SetModifiers says which modifier keys are held.
func (o *Overlay) SetModifiers(control, shift bool) {
	o.setCode(controlCode, control)
	o.setCode(shiftCode, shift)
	o.io.KeyCtrl(controlCode, controlCode)
	o.io.KeyShift(shiftCode, shiftCode)
}

func (o *Overlay) setCode(code int, down bool) {
	if down {
		o.io.KeyPress(code)
	} else {
		o.io.KeyRelease(code)
	}
}

// A Clipboard serves the text fields.
type Clipboard interface {
	Text() (string, error)
	SetText(text string)
}

// SetClipboard connects the system's clipboard.
func (o *Overlay) SetClipboard(clipboard Clipboard) { o.io.SetClipboard(clipboard) }

// TakesMouse reports whether the pointer belonged to a panel at the last update.
func (o *Overlay) TakesMouse() bool { return o.interactive() && o.io.WantCaptureMouse() }

// TakesKeys reports whether text was being typed at the last update.
func (o *Overlay) TakesKeys() bool { return o.interactive() && o.io.WantCaptureKeyboard() }

func (o *Overlay) interactive() bool { return o.state != nil && o.state.Session.Overlay == "full" }
