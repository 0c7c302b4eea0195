package ui

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// histogram charts the visible values, with the scale's two ends to drag.
func (o *Overlay) histogram() {
	measured, shown := &o.result.Histogram, o.result.Scale
	if shown == nil {
		wrapped(dimColor, "This view has colours, not one value a pixel. Press D for depth.")
		return
	}
	from, to := o.canvas("histogram", imgui.ContentRegionAvail().X, 78)
	o.tooltip("How many visible pixels have each value. Drag the black and white points to set the range; untick Range to fit it again.")
	if measured.Visible[0] >= measured.Visible[1] || shown.Low >= shown.High {
		return
	}
	axis := passes.Scale{Warp: shown.Warp, Low: float64(measured.Visible[0]), High: float64(measured.Visible[1])}
	if axis.Warp == passes.WarpEqualize {
		axis.Warp = passes.WarpLinear // on its own axis, an equalized histogram would be flat
	}
	inset := 5 * o.scale // room for a handle at either end
	from.X, to.X, to.Y = from.X+inset, to.X-inset, to.Y-imgui.FontSize()-2*o.scale
	width := to.X - from.X
	ends := mgl64.Vec2{shown.Low, shown.High}
	places := mgl64.Vec2{mgl64.Clamp(axis.Place(ends[0]), 0, 1), mgl64.Clamp(axis.Place(ends[1]), 0, 1)}

	pointer := mgl64.Clamp(float64((imgui.MousePos().X-from.X)/width), 0, 1)
	if imgui.IsItemActivated() {
		o.draggedEnd = 0
		if pointer > (places[0]+places[1])/2 {
			o.draggedEnd = 1
		}
	}
	if imgui.IsItemActive() {
		ends[o.draggedEnd] = float64(float32(axis.ValueAt(pointer)))
		if ends[0] < ends[1] {
			o.state.Renderer.Settings.Picture.Range = scene.Given(ends)
		}
	}

	draw, strip := imgui.WindowDrawList(), 5*o.scale
	fill(draw, from, to, pack(wellColor))
	// A square root keeps a few stray pixels visible beside a wall of thousands.
	tallest, step := math.Sqrt(float64(max(slices.Max(measured.Bins[:]), 1))), width/float32(len(measured.Bins))
	for i, count := range measured.Bins {
		height := float32(math.Sqrt(float64(count))/tallest) * (to.Y - from.Y - strip)
		fill(draw, xy(from.X+float32(i)*step, to.Y-strip-height), xy(from.X+float32(i+1)*step, to.Y-strip), pack(dimColor))
	}
	gradient(xy(from.X, to.Y-strip), to, func(t float64) imgui.PackedColor {
		return packRGB(shown.ColorAt(shown.Place(axis.ValueAt(t))))
	})
	for end, place := range places {
		x := from.X + float32(place)*width
		draw.AddLineV(xy(x, from.Y), xy(x, to.Y), pack(accentColor), o.scale)
		draw.AddCircleFilled(xy(x, from.Y+inset), inset, pack(accentColor))
		draw.AddCircleFilled(xy(x, from.Y+inset), inset-1.5*o.scale, packRGB(shown.ColorAt(float64(end))))
	}
	o.ticks(axis, xy(from.X, to.Y), width, 3)
}
