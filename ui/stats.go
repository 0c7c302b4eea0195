package ui

import (
	"image"
	"time"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
)

// statsInterval is as often as a figure can change and still be read.
const statsInterval = 250 * time.Millisecond

// A statsKey is all that the small box depends on, apart from the frame time.
type statsKey struct {
	mode, problem, note, busy, notice, view string
	size                                    image.Point
	format                                  gpu.Format
	area                                    image.Rectangle
	timed                                   bool
	sides                                   [2]string
	divider                                 float64
}

// statsAreStale spares the box a layout in most frames, and so its allocations.
func (o *Overlay) statsAreStale() bool {
	s, r := o.state, o.result
	key := statsKey{
		s.Session.Overlay, s.Problem, s.Note, s.Busy, r.Notice, r.View, s.Size, r.DepthFormat,
		r.Placement.Area, s.FrameTime > 0, s.Sides, s.Renderer.Settings.Picture.Divider,
	}
	if key != o.stats {
		o.stats, o.statsRedraws = key, 2
	}
	if o.statsRedraws > 0 {
		o.statsRedraws--
		return true
	}
	return key.mode == "stats" && time.Since(o.lastUpdate) > statsInterval
}

func (o *Overlay) statsBox() {
	window("stats", xy(margin*o.scale, margin*o.scale), imgui.Vec2{}, passiveWindow, o.statsRows)
}

func (o *Overlay) statsRows() {
	imgui.Text(plain.Text(o.state.Adapter.Name))
	milliseconds := o.state.FrameTime.Seconds() * 1000
	imgui.Textf("%d × %d    %s    %.2f ms", o.state.Size.X, o.state.Size.Y, o.result.DepthFormat, milliseconds)
}
