package ui

import (
	"cmp"
	"fmt"
	"math"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/passes"
)

var quantityNames = [...]string{
	passes.QuantityZ:      "distance along the view axis",
	passes.QuantityStored: "stored value",
	passes.QuantityStep:   "smallest step in distance",
	passes.QuantityCount:  "fragments",
	passes.QuantityValue:  "value",
}

// legend shows which value each colour stands for.
func (o *Overlay) legend() {
	scale := o.result.Scale
	if scale == nil || scale.Low >= scale.High {
		return
	}
	left, right := o.freeSpan()
	window("legend", xy((left+right)/2, float32(o.state.Size.Y)-margin*o.scale), xy(0.5, 1), passiveWindow, func() {
		title := cmp.Or(plain.Text(o.result.Caption), quantityNames[scale.Quantity])
		if scale.Warp == passes.WarpEqualize {
			title += ", equalized: the steps are uneven"
		}
		if score := o.result.Score; o.result.View == "error" {
			title = fmt.Sprintf("error of %s against ray tracing:  RMS %.4g,  worst %.4g", score.Map, score.RMS, score.Max)
			if score.Pixels == 0 {
				title = "no ray hits the scene, so there is nothing to score"
			}
		}
		imgui.Text(title)
		from, to := o.canvas("bar", min(400*o.scale, right-left-4*margin*o.scale), 26)
		to.Y -= imgui.FontSize() + 2*o.scale
		gradient(from, to, func(t float64) imgui.PackedColor { return packRGB(scale.ColorAt(t)) })
		o.ticks(*scale, xy(from.X, to.Y), to.X-from.X, 5)
	})
}

// gradient fills a rectangle with colours from t = 0 on the left to 1 on the right.
func gradient(from, to imgui.Vec2, color func(t float64) imgui.PackedColor) {
	const pieces = 32
	draw, width := imgui.WindowDrawList(), (to.X-from.X)/pieces
	for i := range pieces {
		left, right := color(float64(i)/pieces), color(float64(i+1)/pieces)
		draw.AddRectFilledMultiColor(xy(from.X+float32(i)*width, from.Y), xy(from.X+float32(i+1)*width, to.Y), left, right, right, left)
	}
}

// ticks writes a scale's values below an axis that starts at a point.
func (o *Overlay) ticks(scale passes.Scale, start imgui.Vec2, width float32, count int) {
	draw, digits := imgui.WindowDrawList(), digitsToTell(scale.Low, scale.High)
	if scale.Warp == passes.WarpEqualize {
		// Neighbouring ticks can be far closer in value than the two ends are.
		step := 1 / float64(count-1)
		for i := range count - 1 {
			digits = max(digits, digitsToTell(scale.ValueAt(float64(i)*step), scale.ValueAt(float64(i+1)*step)))
		}
	}
	for i := range count {
		t := float32(i) / float32(count-1)
		text, x := tickText(scale.ValueAt(float64(t)), digits), start.X+t*(width-1)
		draw.AddLine(xy(x, start.Y), xy(x, start.Y+2*o.scale), pack(dimColor))
		draw.AddText(xy(x-t*textWidth(text), start.Y+2*o.scale), pack(textColor), text)
	}
}

// tickText writes thousands in full, which reads better than an exponent and is no longer.
func tickText(value float64, digits int) string {
	if size := math.Abs(value); size >= 100 && size < 1e7 {
		digits = max(digits, int(math.Log10(size+0.5))+1)
	}
	return fmt.Sprintf("%.*g", digits, value)
}
