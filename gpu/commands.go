package gpu

import (
	"context"
	"errors"
	"time"

	vk "github.com/vulkan-go/vulkan"
)

// Commands records one frame. Recording allocates nothing and returns no errors:
// after the first failure it does nothing, and [Commands.Submit] reports it.
type Commands struct {
	device   *Device
	fence    vk.Fence
	acquired vk.Semaphore

	// The frame is a batch of command buffers: recordings, and between them its own.
	batch   []vk.CommandBuffer
	own     []commandBuffer
	ownUsed int
	handle  vk.CommandBuffer // the open one, or nil
	// flushed is what own was at the last Flush. The device may still be running those.
	flushed []commandBuffer
	ctx     context.Context
	waited  time.Duration

	frame             uint64
	active, pending   bool
	inPass, replaying bool
	err               error
	swapchain         *Swapchain // that this frame presents to, if any
	pipeline          *Pipeline

	stream     *Buffer
	streamUsed int

	scratch        *scratch
	imageBarriers  []imageMemoryBarrier
	bufferBarriers []bufferMemoryBarrier
}

// scratch holds the arguments that go to C by pointer, which would otherwise be
// allocated at each call. cgo requires that it hold no Go pointer.
type scratch struct {
	clears [attachmentSlots]clearValue
	push   [maxPushBytes]byte
	fence  [1]vk.Fence
	set    [1]vk.DescriptorSet
	buffer [1]vk.Buffer
	offset [1]vk.DeviceSize
	image  uint32
}

// newCommands returns what it could make even when it fails, for Close to destroy.
func (d *Device) newCommands() (c *Commands, err error) {
	c = &Commands{device: d, scratch: new(scratch)}
	if c.fence, err = create("vkCreateFence", vk.CreateFence, d.handle, &vk.FenceCreateInfo{SType: vk.StructureTypeFenceCreateInfo}); err != nil {
		return c, err
	}
	c.scratch.fence[0] = c.fence
	c.acquired, err = d.newSemaphore()
	return c, err
}

func (d *Device) newSemaphore() (vk.Semaphore, error) {
	return create("vkCreateSemaphore", vk.CreateSemaphore, d.handle, &vk.SemaphoreCreateInfo{SType: vk.StructureTypeSemaphoreCreateInfo})
}

func (c *Commands) destroy() {
	if c == nil {
		return
	}
	c.stream.Release()
	vk.DestroySemaphore(c.device.handle, c.acquired, nil)
	vk.DestroyFence(c.device.handle, c.fence, nil)
	for _, buffer := range append(c.own, c.flushed...) {
		buffer.release(c.device)
	}
}

// wait returns when the device has finished with what was last submitted.
func (c *Commands) wait() error {
	if !c.pending {
		return nil
	}
	device, fence := c.device.handle, c.scratch.fence[:]
	if err := call("vkWaitForFences", func() vk.Result { return vk.WaitForFences(device, 1, fence, vk.True, vk.MaxUint64) }); err != nil {
		return err
	}
	if err := call("vkResetFences", func() vk.Result { return vk.ResetFences(device, 1, fence) }); err != nil {
		return err
	}
	c.pending = false
	return nil
}

func (c *Commands) begin(ctx context.Context) error {
	if err := c.wait(); err != nil {
		return err
	}
	c.batch, c.ownUsed, c.handle, c.streamUsed = c.batch[:0], 0, nil, 0
	c.ctx, c.waited = ctx, 0
	c.active, c.inPass, c.err, c.swapchain, c.pipeline = true, false, nil, nil, nil
	return nil
}

// open reports whether commands can be recorded, and begins a buffer for them if none is open.
func (c *Commands) open() bool { return c.err == nil && (c.handle != nil || c.startOwn()) }

func (c *Commands) startOwn() bool {
	c.ownUsed++
	if c.ownUsed > len(c.own) {
		c.own = append(c.own, commandBuffer{})
	}
	return c.start(&c.own[c.ownUsed-1], true)
}

func (c *Commands) start(b *commandBuffer, once bool) bool {
	c.err = b.begin(c.device, once)
	c.handle = b.handle
	return c.err == nil
}

// end adds the open buffer, if there is one, to the batch.
func (c *Commands) end() {
	if c.err == nil && c.handle != nil {
		c.err = call("vkEndCommandBuffer", func() vk.Result { return endCommandBuffer(c.handle) })
		c.batch, c.handle, c.pipeline = append(c.batch, c.handle), nil, nil
	}
}

// Slot is below [FramesInFlight]. What the last frame with the same slot used is free again.
func (c *Commands) Slot() int { return int(c.frame % FramesInFlight) }

// Fail abandons the frame if err is not nil, and reports whether it has been abandoned.
func (c *Commands) Fail(err error) bool {
	if c.err == nil {
		c.err = err
	}
	return c.err != nil
}

// Flush sends what has been recorded so far to the device, outside a pass. Use it to divide a
// long frame: Windows resets a GPU that spends two seconds on one submission, and none can be cancelled.
//
// It first waits for the part before, and fails the frame if its context has ended by then.
// A swapchain's frame is not divided, since all of it must wait for the image.
func (c *Commands) Flush() {
	if c.inPass || c.replaying {
		c.Fail(errors.New("commands can be flushed only outside any pass or recording"))
	}
	if c.swapchain == nil {
		c.send(vk.NullSemaphore, vk.NullSemaphore)
		c.batch, c.own, c.flushed, c.ownUsed = c.batch[:0], c.flushed, c.own, 0
	}
}

// Waited returns how long the frame has spent waiting for its own earlier parts. See [Commands.Flush].
func (c *Commands) Waited() time.Duration { return c.waited }

// send submits the batch. Even if the frame has failed, it leaves no earlier part of it running.
func (c *Commands) send(wait, signal vk.Semaphore) {
	c.end()
	if c.pending {
		start := time.Now()
		c.Fail(c.wait())
		c.waited += time.Since(start)
	}
	if !c.Fail(c.ctx.Err()) {
		c.err = call("vkQueueSubmit", func() vk.Result { return queueSubmit(c.device.drawQueue, c.batch, wait, signal, c.fence) })
		c.pending = c.err == nil
	}
}

// Submit sends the frame, or the rest of it, to the device, and presents it if a
// swapchain began it. It does not wait for what it sends.
func (c *Commands) Submit() error {
	c.active = false
	var wait, signal vk.Semaphore
	if c.swapchain != nil {
		wait, signal = c.acquired, c.swapchain.drawn()
	}
	c.send(wait, signal)
	switch {
	case c.swapchain == nil:
		return c.err
	case c.err == nil:
		return c.swapchain.present()
	}
	// The image will never be presented. An empty batch uses up its semaphore,
	// and a new swapchain takes the image back.
	c.pending = queueSubmit(c.device.drawQueue, nil, wait, vk.NullSemaphore, c.fence) == vk.Success
	c.swapchain.stale = true
	return c.err
}
