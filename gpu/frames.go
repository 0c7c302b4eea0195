package gpu

import (
	"context"
	"errors"
	"slices"

	vk "github.com/vulkan-go/vulkan"
)

// FramesInFlight is how many frames may be submitted and not yet finished.
const FramesInFlight = 2

// frames counts frames, so that a resource outlives the last one that could use it.
type frames struct {
	slots           [FramesInFlight]*Commands
	begun, finished uint64
	garbage         []garbage // oldest first
}

type garbage struct {
	lastFrame uint64
	destroy   func()
}

// destroyLater calls destroy once every frame begun so far has finished.
func (f *frames) destroyLater(destroy func()) {
	if f.finished == f.begun {
		destroy()
		return
	}
	f.garbage = append(f.garbage, garbage{f.begun, destroy})
}

// retire notes that all frames up to the given one have finished.
func (f *frames) retire(frame uint64) {
	f.finished = max(f.finished, frame)
	n := 0
	for ; n < len(f.garbage) && f.garbage[n].lastFrame <= f.finished; n++ {
		f.garbage[n].destroy()
	}
	f.garbage = slices.Delete(f.garbage, 0, n)
}

func (f *frames) active() bool { return f.slots[f.begun%FramesInFlight].active }

// Ready waits until [Device.Begin] would not have to. A window calls it before it
// reads input, so that the input is fresh when it is drawn.
func (d *Device) Ready() error {
	next := d.frames.slots[(d.frames.begun+1)%FramesInFlight]
	if err := next.wait(); err != nil {
		return err
	}
	d.frames.retire(next.frame)
	return nil
}

// Begin starts a frame, once the one that last used its slot has finished. End
// it with [Commands.Submit].
func (d *Device) Begin() (*Commands, error) { return d.BeginContext(context.Background()) }

// BeginContext is Begin for a frame that can be cancelled. Once ctx has ended no more
// of the frame goes to the device, and [Commands.Submit] returns the context's error.
func (d *Device) BeginContext(ctx context.Context) (*Commands, error) {
	if d.frames.active() {
		return nil, errors.New("a frame is already being recorded: submit it first")
	}
	if err := d.Ready(); err != nil {
		return nil, err
	}
	c := d.frames.slots[(d.frames.begun+1)%FramesInFlight]
	if err := c.begin(ctx); err != nil {
		return nil, err
	}
	d.frames.begun++
	c.frame = d.frames.begun
	return c, nil
}

// Wait returns when every submitted frame has finished.
func (d *Device) Wait() error {
	for _, c := range d.frames.slots {
		if err := c.wait(); err != nil {
			return err
		}
	}
	if !d.frames.active() {
		d.frames.retire(d.frames.begun)
	}
	return nil
}

// idle waits for all work, after a failure that leaves the fences in doubt. A
// lost device counts as idle, so there is nothing to report.
func (d *Device) idle() { vk.DeviceWaitIdle(d.handle) }
