package ui

import (
	"image"
	"math"
	"strconv"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
)

// probe shows the readings under the pointer, on whichever side has room.
func (o *Overlay) probe() {
	p, pointer := &o.result.Probe, imgui.MousePos()
	if p.Patch.Empty() || o.TakesMouse() || imgui.IsAnyMouseDown() || pointer.X < 0 {
		return
	}
	var pivot imgui.Vec2
	offset := xy(18*o.scale, 18*o.scale)
	if pointer.X > float32(o.state.Size.X)-400*o.scale {
		pivot.X, offset.X = 1, -offset.X
	}
	if pointer.Y > float32(o.state.Size.Y)-180*o.scale {
		pivot.Y, offset.Y = 1, -offset.Y
	}
	window("probe", pointer.Plus(offset), pivot, passiveWindow|onTop, func() {
		o.magnifier(p)
		imgui.SameLine()
		imgui.BeginGroup()
		o.figure("pixel", "%d, %d", p.X, p.Y)
		if file := p.File; file.Known {
			o.figure("file", "%.9g  at %d, %d", file.Value, file.Pixel.X, file.Pixel.Y)
		}
		if texel := &p.Texel; texel.Channels > 0 {
			o.figure("texel", "%.5g", texel.Values[:texel.Channels])
		}
		o.figure("stored", "%.9g", p.Stored)
		o.figure("code", "%d  (0x%X)", p.Code, p.Code)
		if p.Background {
			colored(dimColor, "nothing was drawn here")
		} else {
			o.figure("z", "%.7g", p.Z)
			if p.InScene {
				digits := worldDigits(p.World.Len(), p.Distance)
				o.figure("distance", "%.7g", p.Distance)
				o.figure("world", "%.*g, %.*g, %.*g", digits, p.World[0], digits, p.World[1], digits, p.World[2])
				if source := o.depthImage(); source != nil && source.LensAssumed {
					colored(dimColor, "(these two assume the field of view)")
				}
			}
			o.figure("step", "%.3g", p.Step)
		}
		imgui.EndGroup()
	})
}

// worldDigits returns enough significant digits for a position to be as fine as its
// distance from the camera. A survey's coordinates need more than a model's at zero.
func worldDigits(fromZero, fromCamera float64) int {
	const fewest, most = 5, 15 // a float64 holds no more
	if fromZero <= fromCamera {
		return fewest
	}
	return int(min(fewest+math.Log10(fromZero/fromCamera), most))
}

// magnifier draws the pixels around the probe. Their greys span just their own
// depths, so that single steps of the format show.
func (o *Overlay) magnifier(p *render.Probe) {
	const cells, cell = 11, 10
	scale := passes.Scale{Low: math.Inf(1), High: math.Inf(-1)}
	each := func(do func(at image.Point, r render.Reading)) {
		for y := p.Patch.Min.Y; y < p.Patch.Max.Y; y++ {
			for x := p.Patch.Min.X; x < p.Patch.Max.X; x++ {
				do(image.Pt(x-p.X+cells/2, y-p.Y+cells/2), p.Around(image.Pt(x, y)))
			}
		}
	}
	each(func(_ image.Point, r render.Reading) {
		if !r.Background {
			scale.Low, scale.High = min(scale.Low, r.Z-r.Step), max(scale.High, r.Z+r.Step)
		}
	})
	side := float32(math.Round(float64(cell * o.scale)))
	from, _ := o.canvas("magnifier", cells*side, cells*side/o.scale)
	draw := imgui.WindowDrawList()
	each(func(at image.Point, r render.Reading) {
		color, corner := mgl32.Vec3{1, 1, 1}, from.Plus(vec(at).Times(side))
		if !r.Background {
			color = scale.ColorAt(0.1 + 0.7*scale.Place(r.Z))
		}
		fill(draw, corner, corner.Plus(xy(side, side)), packRGB(color))
	})
	center := from.Plus(xy(cells/2*side, cells/2*side))
	draw.AddRectV(center, center.Plus(xy(side, side)), pack(accentColor), 0, 0, 1.5*o.scale)
}

// pins marks the pinned points where the camera now sees them, and measures between them.
func (o *Overlay) pins() {
	shot, draw := &o.result.Shot, imgui.BackgroundDrawList()
	if len(o.state.Pins) == 0 || shot.Scene == nil {
		return
	}
	var seen []imgui.Vec2
	for i, pin := range o.state.Pins {
		point := toView(shot.View, pin.World)
		if shot.Ortho == 0 && point.Z() >= 0 {
			continue
		}
		at := onScreen(project(shot.View, point))
		seen = append(seen, at)
		if len(seen) == 2 {
			draw.AddLineV(seen[0], seen[1], pack(accentColor), 2*o.scale)
		}
		number := strconv.Itoa(i + 1)
		draw.AddCircleFilled(at, 8*o.scale, pack(accentColor))
		draw.AddText(at.Minus(xy(textWidth(number), imgui.FontSize()).Times(0.5)), pack(blackColor), number)
	}
	left, _ := o.freeSpan()
	window("pins", xy(left+margin*o.scale, margin*o.scale), imgui.Vec2{}, fixedWindow, func() {
		for i, pin := range o.state.Pins {
			o.figure("pin "+strconv.Itoa(i+1), "%.8g, %.8g, %.8g", pin.World[0], pin.World[1], pin.World[2])
		}
		if len(o.state.Pins) == 2 {
			o.figure("apart", "%.7g", o.state.Pins[0].World.Sub(o.state.Pins[1].World).Len())
		} else {
			colored(dimColor, "Press P on a second point to measure.")
		}
		if imgui.Button("Clear") {
			o.state.Pins = nil
		}
		o.tooltip("Remove the pins.")
	})
}
