package ui

import (
	"fmt"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

func (o *Overlay) textures() []graph.TextureInfo {
	if o.result.Plan == nil {
		return nil
	}
	return o.result.Plan.Textures()
}

// frameReport lists the frame's passes and textures.
func (o *Overlay) frameReport() {
	if o.result.Plan == nil {
		return
	}
	for i, pass := range o.result.Plan.Passes() {
		imgui.PushIDInt(i)
		open := imgui.TreeNodeV(asLabel(pass.Name), imgui.TreeNodeFlagsSpanAvailWidth)
		o.tooltip("This pass's GPU time, with its barriers. Open it to see them, and what it reads and writes.")
		rightAligned(fmt.Sprintf("%.3f ms", o.result.Times[i].Seconds()*1000))
		if open {
			for _, barrier := range pass.Barriers {
				wrapped(accentColor, plain.Text(barrier.String()))
				o.tooltip(barrier.Masks())
			}
			for _, use := range pass.Uses {
				wrapped(dimColor, plain.Text(use))
			}
			imgui.TreePop()
		}
		imgui.PopID()
	}
	imgui.Separator()
	total := 0
	for _, t := range o.textures() {
		if imgui.SelectableV(asLabel(t.Name()), t.Name() == o.result.View, 0, imgui.Vec2{}) {
			o.choose("view", func() { o.state.Renderer.Settings.Picture.View = scene.Given(t.Name()) })
		}
		memory := mebibytes(t.Bytes)
		if t.SharesWith == "" {
			total += t.Bytes
		} else {
			memory = "shared"
		}
		o.tooltip(fmt.Sprintf("%s, %s, %s. Click to show it.", t.Shape(), t.Life, mebibytes(t.Bytes)))
		rightAligned(t.Format().String() + "    " + memory)
	}
	imgui.Text("all textures")
	rightAligned(mebibytes(total))
}

// rightAligned ends the current row with text.
func rightAligned(text string) {
	imgui.SameLineV(imgui.WindowContentRegionMax().X-textWidth(text), 0)
	colored(dimColor, text)
}
