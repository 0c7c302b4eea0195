package viewer

import (
	"errors"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
)

// loop runs until the window closes or, if frames is set, has drawn that many.
func (v *viewer) loop(frames int) error {
	for drawn := 0; !v.closing() && (frames == 0 || drawn < frames); {
		if frames > 0 {
			v.pace.wake()
		}
		drew, err := v.turn()
		if err != nil {
			return err
		}
		if drew {
			drawn++
		}
	}
	return nil
}

func (v *viewer) closing() bool { return v.window.ShouldClose() || v.tasks.ctx.Err() != nil }

func (v *viewer) hasWork() bool { return v.window.visible() && v.pace.busy() }

// turn is one pass of the loop. It handles input and draws a frame. If there is
// nothing to draw, it first sleeps until something happens.
func (v *viewer) turn() (drew bool, err error) {
	// Waiting for the device first, and reading input last, keeps the input fresh.
	if err := v.device.Ready(); err != nil {
		return false, err
	}
	if err := v.receiveEvents(); err != nil {
		return false, err
	}
	v.handleEvents()
	if delivered, expired := v.tasks.deliver(), v.expireNote(); delivered || expired || v.animating() || v.pointer.flying() || v.Renderer.Unsettled() {
		v.pace.wake()
	}
	if !v.hasWork() || v.closing() {
		return false, nil
	}
	err = v.frame()
	if v.swapchain.Stale() {
		v.pace.wake()
	}
	if errors.Is(err, gpu.ErrOutOfDate) {
		glfw.WaitEventsTimeout(0.005) // the window is changing, and the next frame will catch up
		return false, nil
	}
	return err == nil, err
}

// receiveEvents lets GLFW queue the window's events. On systems where that blocks
// for the whole of a resize, frames are drawn from the refresh callback meanwhile.
func (v *viewer) receiveEvents() error {
	if v.window.resizeBlocksEvents && v.window.redraw == nil {
		v.window.redraw = v.redraw
	}
	v.window.mayRedraw = true
	if v.hasWork() {
		glfw.PollEvents()
	} else {
		v.sleep()
	}
	v.window.mayRedraw = false
	v.window.applyRequestedSize()
	return v.window.redrawErr
}

// redraw draws a frame at the window's present size, and leaves input queued.
func (v *viewer) redraw() error {
	if !v.window.visible() {
		return nil
	}
	if err := v.frame(); !errors.Is(err, gpu.ErrOutOfDate) {
		return err
	}
	return nil // the next refresh will catch up
}

// sleep blocks until there is input, a task ends or the note is due to go.
func (v *viewer) sleep() {
	if v.Note != "" {
		glfw.WaitEventsTimeout(max(time.Until(v.noteExpires).Seconds(), 0.001))
	} else {
		glfw.WaitEvents()
	}
	v.pace.slept()
}

// animating reports whether time passes.
func (v *viewer) animating() bool {
	return !v.Session.Paused && !v.Session.Trace && v.Renderer.Animated()
}

func (v *viewer) frame() error {
	elapsed := v.pace.tick()
	v.FrameTime = v.pace.frameTime
	if v.animating() {
		v.Renderer.Settings.Time += elapsed.Seconds()
	}
	v.fly(elapsed)
	if err := v.swapchain.Update(v.window.size, v.Session.VSync); err != nil {
		return err
	}
	v.Size = v.swapchain.Size()
	if v.accepted == nil { // the overlay needs a frame to report on, and an update to size its panels
		if err := v.prepare(0); err != nil {
			return err
		}
		v.updateOverlay()
	}
	v.resolvePick()
	v.reportNonFinite(&v.shader)
	v.reportNonFinite(&v.secondShader)
	v.updateOverlay()
	if err := v.prepare(v.pace.smoothing(elapsed)); err != nil {
		return err
	}

	v.followImageSettings()

	cmd, image, err := v.swapchain.Begin()
	if err != nil {
		return err
	}
	if err := v.Renderer.Draw(cmd, image); err != nil {
		return err
	}
	if v.pace.drew() {
		return v.Renderer.Finish() // nothing is moving, so let the overlay catch up
	}
	return nil
}

func (v *viewer) request(smoothing float64) render.Request {
	request := render.Request{Size: v.Size, WindowFormat: v.swapchain.Format(), Coarse: true, Smoothing: smoothing, Probe: v.probeAt()}
	v.overlay.Ask(&v.State, &request)
	request.Reference = v.trace.answerFor(v.Size)
	return request
}

func (v *viewer) updateOverlay() {
	actions := v.overlay.Update(&v.State)
	if actions.CopyCommand {
		v.copyCommand()
	}
	if actions.Export {
		v.export()
	}
	if actions.Scene != "" {
		v.openBuiltin(actions.Scene)
	}
}

// note shows news for a few seconds.
func (v *viewer) note(text string) { v.Note, v.noteExpires = text, time.Now().Add(6*time.Second) }

func (v *viewer) expireNote() bool {
	expired := v.Note != "" && time.Now().After(v.noteExpires)
	if expired {
		v.Note = ""
	}
	return expired
}
