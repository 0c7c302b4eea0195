package ui

import (
	"fmt"
	"math"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/passes"
)

// A curve is one way of storing depth. Reversing a fixed-point format changes
// nothing, so each of those has one curve for both directions.
type curve struct {
	name     string
	bits     int
	reversed bool
	color    imgui.Vec4
}

var curves = []curve{
	{"d16, standard or reversed", 16, false, imgui.Vec4{X: 0.95, Y: 0.42, Z: 0.38, W: 1}},
	{"d32 and d32s8, standard", 32, false, imgui.Vec4{X: 0.4, Y: 0.68, Z: 1, W: 1}},
	{"d24s8, standard or reversed", 24, false, imgui.Vec4{X: 0.95, Y: 0.8, Z: 0.3, W: 1}}, // over d32's, which it nearly matches
	{"d32 and d32s8, reversed", 32, true, imgui.Vec4{X: 0.42, Y: 0.86, Z: 0.55, W: 1}},
}

// precisionPlot charts the smallest step against distance, both on log scales.
func (o *Overlay) precisionPlot() {
	view := o.result.Shot.View
	if view.Far == 0 {
		return
	}
	far := view.Far
	if math.IsInf(far, 1) {
		far = max(view.Eye.Sub(o.result.Shot.Bounds.Center()).Len()+o.result.Shot.Bounds.Radius(), 10*view.Near)
	}
	distances := passes.Scale{Warp: passes.WarpLog, Low: max(view.Near, far*1e-9), High: far}
	// Beside a plane whose stored value is 0, a float's step shrinks without end: the foot of the chart cuts that off.
	steps := passes.Scale{Warp: passes.WarpLog, Low: distances.Low * 0x1p-26, High: 2 * view.Step(far, 16)}

	from, to := o.canvas("precision", imgui.ContentRegionAvail().X, 150)
	o.tooltip("The smallest step in distance that each format can tell apart, from the near plane to the far one. Lower is better. The thick curve is in use.")
	to.Y -= imgui.FontSize() + 2*o.scale
	draw, size := imgui.WindowDrawList(), to.Minus(from)
	fill(draw, from, to, pack(wellColor))
	for _, c := range curves {
		view.ReverseZ = c.reversed
		thickness := o.scale
		if o.inUse(c) {
			thickness *= 4
		}
		const segments = 96
		var last imgui.Vec2
		for i := range segments + 1 {
			t := float64(i) / segments
			height := min(max(steps.Place(view.Step(distances.ValueAt(t), c.bits)), 0), 1)
			point := xy(from.X+float32(t)*size.X, to.Y-float32(height)*size.Y)
			if i > 0 {
				draw.AddLineV(last, point, pack(c.color), thickness)
			}
			last = point
		}
	}
	draw.AddText(from.Plus(xy(3*o.scale, 0)), pack(textColor), fmt.Sprintf("step %.1e", steps.High))
	foot := fmt.Sprintf("%.1e", steps.Low)
	draw.AddText(to.Minus(xy(textWidth(foot)+3*o.scale, imgui.FontSize())), pack(textColor), foot)
	o.ticks(distances, xy(from.X, to.Y), size.X, 3)
	for _, c := range curves {
		if o.inUse(c) {
			c.name += "  (in use)"
		}
		colored(c.color, c.name)
	}
}

func (o *Overlay) inUse(c curve) bool {
	return c.bits == o.result.DepthFormat.DepthBits() && (c.bits < 32 || c.reversed == o.result.Shot.ReverseZ)
}
