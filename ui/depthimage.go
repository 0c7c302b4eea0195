package ui

import (
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// imageKeyList takes the place of keyList for a depth image, which does not move.
var imageKeyList = [][2]string{
	{"Tab", "hide the overlay"},
	{"D", "depth or colour"},
	{"L", "next layout"},
	{"Wheel", "zoom"},
	{"Z", "single pixels, and back"},
	{"Shift-drag", "pan (or middle-drag)"},
	{"Drag", "orbit the surface"},
	{"Right button", "fly with W A S D Q E"},
	{"F", "its own camera"},
	{"P", "pin a point"},
	{"Click", "focus the lens"},
	{"Ctrl-C", "copy as command"},
	{"F12", "screenshot"},
	{"Esc", "quit"},
}

// depthImage returns the depth image on show, or nil for any other scene.
func (o *Overlay) depthImage() *scene.DepthImage {
	if s := o.result.Shot.Scene; s != nil {
		return s.Image
	}
	return nil
}

// lensWarning returns a warning if the picture depends on a field of view that is only a guess.
func (o *Overlay) lensWarning() string {
	if source := o.depthImage(); source != nil && source.LensAssumed && o.state.Renderer.UsesLens() {
		return render.AssumedLens
	}
	return ""
}
