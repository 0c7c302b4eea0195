package job

import (
	"cmp"
	"context"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/ui"
)

// addOverlay lays out the overlay as a window would show it for a request, and adds it to the request.
func (j *Job) addOverlay(ctx context.Context, device *gpu.Device, r *render.Renderer, request *render.Request) error {
	session := j.Session
	if request.WindowFormat != 0 {
		session.Overlay = cmp.Or(session.Overlay, "full")
	}
	if session.Overlay == "" && j.side == nil || session.Overlay == "off" || !drawsPicture(*request) {
		return nil
	}
	overlay := ui.New(1)
	defer overlay.Close()
	state := &ui.State{Session: session, Image: j.Image, Renderer: r, Adapter: device.Adapter(), Size: request.Size, Sides: j.side.Labels(j.shader)}
	overlay.Ask(state, request)

	if session.Overlay == "" { // only the divider and its labels
		overlay.Update(state)
		return nil
	}

	// The panels report on a frame, so draw one: twice, since the first compiles pipelines.
	rehearsal := *request
	rehearsal.WindowFormat, rehearsal.Picture, rehearsal.DrawOnly = 0, true, true
	for range 2 {
		start := time.Now()
		if _, err := r.RenderContext(ctx, rehearsal); err != nil {
			return err
		}
		state.FrameTime = time.Since(start)
		overlay.Update(state)
	}
	overlay.Update(state)
	r.ClearHistory() // the rehearsals do not count among --frames
	return nil
}
