package ui

import (
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

// panel is the column of controls on the left.
func (o *Overlay) panel() {
	o.bound.refresh(o.state, o.result)
	width, edge := panelWidth*o.scale, margin*o.scale
	imgui.SetNextWindowSizeConstraints(xy(width, 0), xy(width, max(float32(o.state.Size.Y)-2*edge, 1)))
	window("panel", xy(edge, edge), imgui.Vec2{}, fixedWindow, func() {
		imgui.PushTextWrapPos()
		o.statsRows()
		imgui.PopTextWrapPos()
		o.buttons()
		for i, group := range o.bound.groups {
			if group.own && group.title == imageGroup && o.depthImage() == nil {
				continue
			}
			imgui.PushIDInt(i)
			if section(asLabel(group.title), group.open) {
				o.controls(&group)
			}
			imgui.PopID()
			o.sectionAfter(group.title)
		}
		o.wantTimes = section("Passes and textures", false)
		if o.wantTimes {
			o.frameReport()
		}
	})
}

// sectionAfter puts each chart below the settings that it explains.
func (o *Overlay) sectionAfter(title string) {
	switch title {
	case "Picture":
		o.wantHistogram = section("Histogram", true)
		if o.wantHistogram {
			o.histogram()
		}
	case "Depth buffer":
		if section("Precision", false) {
			o.precisionPlot()
		}
	}
}

func (o *Overlay) buttons() {
	o.actions.CopyCommand = imgui.Button("Copy as command")
	o.tooltip("Put on the clipboard a command line that renders this picture.")
	imgui.SameLine()
	o.actions.Export = imgui.Button("Export")
	o.tooltip("Write the picture, depth as .npy and .exr, and the camera, under a new name in the working folder.")
	imgui.SameLine()
	imgui.SetNextItemWidth(-1)
	name := ""
	if s := o.result.Shot.Scene; s != nil {
		name = s.Name
	}
	if imgui.BeginCombo("##scene", shortened(asLabel(name), comboRoom())) {
		for _, builtin := range scene.BuiltinNames() {
			if imgui.SelectableV(builtin, builtin == name, 0, imgui.Vec2{}) {
				o.actions.Scene = builtin
			}
		}
		imgui.EndCombo()
	}
	o.tooltip(plain.Text(name) + "\nChoose a built-in scene, or drop a model, a depth image or a shader on the window.")
}
