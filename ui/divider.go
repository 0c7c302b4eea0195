package ui

import (
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// divider marks where a picture with two sides can be dragged, and labels two versions.
func (o *Overlay) divider() {
	if !o.state.HasDivider() || o.result.View == "error" && o.state.Sides[1] != "" {
		return
	}
	width, height := float32(o.state.Size.X), float32(o.state.Size.Y)
	x, draw := float32(o.state.Renderer.Settings.Picture.Divider)*width, imgui.BackgroundDrawList()
	fill(draw, xy(x-o.scale, 0), xy(x+o.scale, height), pack(accentColor))
	if o.state.Session.Overlay != "" {
		draw.AddRectFilledV(xy(x-4*o.scale, height/2-18*o.scale), xy(x+4*o.scale, height/2+18*o.scale), pack(accentColor), 4*o.scale, 0)
	}
	gap, pad := margin*o.scale, 4*o.scale
	for side, room := range [2]float32{x, width - x} {
		room -= 2 * (gap + pad)
		if o.state.Sides[side] == "" || room < 24*o.scale {
			continue
		}
		text := shortened(plain.Text(o.state.Sides[side]), room)
		size := xy(textWidth(text)+2*pad, imgui.FontSize()+2*pad)
		corner := xy([2]float32{x - gap - size.X, x + gap}[side], gap)
		fill(draw, corner, corner.Plus(size), pack(blackColor))
		draw.AddText(corner.Plus(xy(pad, pad)), pack(textColor), text)
	}
}
