package gpu

import "errors"

// A Recording is commands that are recorded once and run in frame after frame.
// See [Commands.Replay].
type Recording struct {
	device *Device
	// A frame in flight needs a copy to itself, and commands name the swapchain's image.
	takes [FramesInFlight][]take // by the image's index
}

type take struct {
	commandBuffer
	image     *Texture
	recorded  bool
	lastFrame uint64
}

// NewRecording returns an empty recording.
func (d *Device) NewRecording() *Recording { return &Recording{device: d} }

// Replay adds a recording to the frame, outside a pass. It calls record for the
// commands only if the recording has none for this frame's slot and swapchain image.
// No pipeline, binding or other state carries into a recording, or out of it.
func (c *Commands) Replay(r *Recording, record func()) {
	if c.inPass || c.replaying || c == c.device.uploads {
		c.Fail(errors.New("only a frame can replay a recording, outside any pass or other recording"))
	}
	t, image := r.takeFor(c)
	if t.lastFrame == c.frame {
		c.Fail(errors.New("a frame can replay a recording only once: make a second"))
	}
	c.end()
	if c.err != nil {
		return
	}
	t.lastFrame = c.frame
	if t.recorded && t.image == image {
		c.batch = append(c.batch, t.handle)
		return
	}
	if c.start(&t.commandBuffer, false) {
		c.replaying = true
		record()
		c.replaying = false
		c.end()
	}
	t.recorded, t.image = c.err == nil, image
}

func (r *Recording) takeFor(c *Commands) (t *take, image *Texture) {
	takes, index := &r.takes[c.Slot()], 0
	if s := c.swapchain; s != nil {
		index, image = int(s.index), s.images[s.index].texture
	}
	for len(*takes) <= index {
		*takes = append(*takes, take{})
	}
	return &(*takes)[index], image
}

// Forget empties the recording, as it must be when something that it names is
// released. That is safe while frames are in flight.
func (r *Recording) Forget() {
	for _, takes := range r.takes {
		for i := range takes {
			takes[i].recorded = false
		}
	}
}

// Release destroys the recording once the frames in flight have finished.
func (r *Recording) Release() {
	if r == nil {
		return
	}
	r.device.frames.destroyLater(func() {
		for _, takes := range r.takes {
			for i := range takes {
				takes[i].release(r.device)
			}
		}
		clear(r.takes[:])
	})
}
