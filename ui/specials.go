package ui

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/truth"
	"github.com/depthlookup/depthlookup/scene"
)

// This file holds what a few controls need beyond their tags: knowledge of the
// device, the scene or the frame. Settings are named by their flags.

// applies hides the controls that would do nothing.
func (o *Overlay) applies(flag string) bool {
	s := &o.state.Renderer.Settings
	switch flag {
	case "divider":
		return s.Picture.Layout == "split"
	case "sample":
		return s.Depth.Samples > 1
	case "camera":
		return len(o.choicesFor(flag)) > 1
	case "mip", "channel":
		for _, t := range o.textures() {
			if t.Name() == o.result.View {
				return flag == "mip" && t.Mips() > 1 || flag == "channel" && t.Format().Channels() > 1 && o.result.Scale != nil
			}
		}
		return false
	}
	return true
}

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

// lack says why the device rules out a setting or one of its choices, or nothing.
func (o *Overlay) lack(flag, choice string) string {
	var format gpu.Format
	switch name := plain.Text(o.state.Adapter.Name); {
	case flag == "depth-bounds" && !o.state.Adapter.DepthBounds:
		return name + " lacks the depthBounds feature."
	case flag == "msaa" && choice != "":
		if n, _ := strconv.Atoi(choice); !slices.Contains(o.state.Adapter.Samples, n) {
			return fmt.Sprintf("%s cannot take %d samples a pixel.", name, n)
		}
	case (flag == "depth-format" || flag == "shadow-format") && format.UnmarshalText([]byte(choice)) == nil:
		if _, err := o.state.Adapter.DepthFormat(format, false); err != nil {
			return plain.Text(err.Error())
		}
	}
	return ""
}

// choose sets a choice, and drops the other settings that it makes wrong.
func (o *Overlay) choose(flag string, set func()) {
	s := &o.state.Renderer.Settings
	before := *s
	set()
	if flag == "view" && !slices.Contains(truth.Maps, s.Picture.View.Or("depth")) {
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
		if *far = (scene.Optional[float64]{}); infinite {
			*far = scene.Given(math.Inf(1))
		}
	}
	o.tooltip("--far inf: have no far plane. With reversed Z it costs almost no precision.")
}
