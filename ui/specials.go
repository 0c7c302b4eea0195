package ui

import (
	"math"
	"slices"
	"strconv"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/scene"
)

// This file holds what a few controls need beyond their tags: knowledge of the
// device, the scene or the frame. Settings are named by their flags.

// choicesFor returns the choices that only the frame knows, or nil.
func (o *Overlay) choicesFor(flag string) (choices []string) {
	switch s := o.result.Shot.Scene; {
	case flag == "view":
		return o.result.Views
	case flag == "camera" && s != nil:
		choices = []string{""}
		for i, camera := range s.Cameras {
			if slices.Contains(choices, camera.Name) {
				camera.Name = strconv.Itoa(i)
			}
			choices = append(choices, camera.Name)
		}
	}
	return choices
}

// caption is how a choice reads.
func (o *Overlay) caption(flag, choice string) string {
	var format gpu.Format
	switch {
	case flag == "camera" && choice == "":
		return "none"
	case flag == "depth-format" && format.UnmarshalText([]byte(choice)) == nil && format != 0:
		return choice + "    " + mebibytes(o.state.Size.X*o.state.Size.Y*o.state.Renderer.Settings.Depth.Samples*format.Bytes())
	}
	return choice
}

// unsupported says why the device rules out one value of a setting, or nothing.
func (o *Overlay) unsupported(s *setting.Setting, value string) (reason string) {
	s.Try(value, func() {
		if err := o.state.Renderer.CheckDevice(o.state.Adapter); err != nil {
			reason = plain.Text(err.Error())
		}
	})
	return reason
}

// choose sets a choice, and drops the other settings that it makes wrong.
func (o *Overlay) choose(flag string, set func()) {
	s := &o.state.Renderer.Settings
	before := *s
	set()
	if m, _ := o.state.Renderer.Map(s.Picture.View.Value); flag == "view" && s.Picture.View.Given && m.Truth == nil {
		o.state.Session.Trace = false // its heat map would hide the view
	}
	switch {
	case flag == "camera": // a given position would hide the file's
		s.Camera = scene.Framing{}
	case flag == "view" && s.Picture.View != before.Picture.View,
		flag == "mapping" && (s.Picture.Mapping == "raw") != (before.Picture.Mapping == "raw"):
		s.Picture.Range = scene.Optional[mgl64.Vec2]{} // it was in other units
	}
}

// infiniteFar offers the one value of --far that no drag can reach.
func (o *Overlay) infiniteFar() {
	far := &o.state.Renderer.Settings.Camera.Far
	imgui.AlignTextToFramePadding()
	o.label(textColor, "Infinite far", labelWidth)
	if infinite := math.IsInf(far.Value, 1); imgui.Checkbox("##infinite", &infinite) {
		*far = (scene.Optional[float64]{})
		if infinite {
			*far = scene.Given(math.Inf(1))
		}
	}
	o.tooltip("--far inf: have no far plane. With reversed Z it costs almost no precision.")
}

// upAxis offers the six axes as values of --up.
func (o *Overlay) upAxis(up control) {
	axes, current := []string{"x", "y", "z", "-x", "-y", "-z"}, "other"
	for i, axis := range axes {
		var direction mgl64.Vec3
		direction[i%3] = float64(1 - i/3*2)
		if o.result.Shot.Up.Normalize() == direction {
			current = axis
		}
	}
	imgui.AlignTextToFramePadding()
	o.label(textColor, "Up axis", labelWidth)
	imgui.SetNextItemWidth(-1)
	if imgui.BeginCombo("##up-axis", current) {
		for _, axis := range axes {
			if imgui.SelectableV(axis, axis == current, 0, imgui.Vec2{}) {
				o.refuse(up, up.Set(axis))
			}
		}
		imgui.EndCombo()
	}
	o.tooltip("--up: the model's axis that points up. The key U steps between y and z.")
}
