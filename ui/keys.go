package ui

import "github.com/inkyblackness/imgui-go/v4"

var keyList = [][2]string{
	{"Tab", "hide the overlay"},
	{"D", "depth or colour"},
	{"L", "next layout"},
	{"Space", "pause"},
	{"Drag", "orbit"},
	{"Shift-drag", "pan (or middle-drag)"},
	{"Wheel", "zoom"},
	{"Right button", "fly with W A S D Q E"},
	{"F", "frame the scene"},
	{"U", "y or z is up"},
	{"P", "pin a point"},
	{"Click", "focus the lens"},
	{"Ctrl-C", "copy as command"},
	{"F12", "screenshot"},
	{"Esc", "quit"},
}

// keys lists the keys in the top right corner, if the window has room.
func (o *Overlay) keys() {
	if columns := float32(2 + min(len(o.state.Pins), 1)); float32(o.state.Size.X) < columns*panelWidth*o.scale {
		return
	}
	window("keys", xy(float32(o.state.Size.X)-margin*o.scale, margin*o.scale), xy(1, 0), fixedWindow, func() {
		if !imgui.TreeNodeV("Keys", imgui.TreeNodeFlagsDefaultOpen|imgui.TreeNodeFlagsNoTreePushOnOpen) {
			return
		}
		list := keyList
		if o.depthImage() != nil {
			list = imageKeyList
		}
		for _, row := range list {
			o.label(dimColor, row[0], 80)
			imgui.Text(row[1])
		}
	})
}
