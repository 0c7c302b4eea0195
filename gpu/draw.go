package gpu

import (
	"errors"
	"fmt"
	"image"

	vk "github.com/vulkan-go/vulkan"
)

// SetPipeline chooses the pipeline for the groups, push constants and draws or dispatches that follow.
func (c *Commands) SetPipeline(p *Pipeline) {
	if c.open() && p != c.pipeline {
		c.pipeline = p
		cmdBindPipeline(c.handle, p.point, p.handle)
	}
}

// bound reports whether commands that need a pipeline can be recorded.
func (c *Commands) bound() bool {
	if c.err == nil && c.pipeline == nil {
		c.err = errors.New("no pipeline is set: set one before its bind groups, push constants and draws")
	}
	return c.err == nil
}

// SetGroup binds a group as the shaders' given set.
func (c *Commands) SetGroup(set int, g *BindGroup) {
	if c.bound() {
		c.scratch.set[0] = g.set
		vk.CmdBindDescriptorSets(c.handle, c.pipeline.point, c.pipeline.layout, uint32(set), 1, c.scratch.set[:], 0, nil)
	}
}

// Push sets the push constants, for every stage. See [Bytes].
func (c *Commands) Push(data []byte) {
	if len(data) > maxPushBytes || len(data)%4 != 0 {
		c.Fail(fmt.Errorf("push constants are a multiple of 4 bytes up to %d, not %d: use a uniform buffer", maxPushBytes, len(data)))
	}
	if c.bound() && len(data) > 0 {
		n := copy(c.scratch.push[:], data)
		cmdPushConstants(c.handle, c.pipeline.layout, c.scratch.push[:n])
	}
}

// SetVertices binds a buffer, from a byte offset, as one stream of the pipeline's [VertexLayout].
func (c *Commands) SetVertices(stream int, b *Buffer, offset int) {
	if c.open() {
		c.scratch.buffer[0], c.scratch.offset[0] = b.handle, vk.DeviceSize(offset)
		vk.CmdBindVertexBuffers(c.handle, uint32(stream), 1, c.scratch.buffer[:], c.scratch.offset[:])
	}
}

// SetIndices binds a buffer, from a byte offset, as indices of 16 or 32 bits.
func (c *Commands) SetIndices(b *Buffer, offset, bits int) {
	kind := vk.IndexTypeUint32
	if bits == 16 {
		kind = vk.IndexTypeUint16
	}
	if c.open() {
		vk.CmdBindIndexBuffer(c.handle, b.handle, vk.DeviceSize(offset), kind)
	}
}

// Stream copies vertices or indices that change every frame to memory that lasts for this one.
func (c *Commands) Stream(data []byte) (b *Buffer, offset int) {
	if c.replaying {
		c.Fail(errors.New("a recording outlasts its frame, so it cannot stream: give it a buffer"))
	}
	offset = alignUp(c.streamUsed, 16)
	if c.stream == nil || offset+len(data) > c.stream.size {
		larger, err := c.device.NewBuffer(BufferDesc{Size: max(2*(offset+len(data)), 1<<16), Usage: Vertices | Indices, Memory: Upload})
		if err != nil {
			c.Fail(err)
			return nil, 0
		}
		c.stream.Release()
		c.stream, offset = larger, 0
	}
	c.streamUsed = offset + copy(c.stream.Mapped()[offset:], data)
	return c.stream, offset
}

// SetViewport maps clip space to a rectangle of pixels, and depth to 0…1.
func (c *Commands) SetViewport(r image.Rectangle) {
	if c.open() {
		cmdSetViewport(c.handle, r)
	}
}

// SetScissor limits drawing to a rectangle, which must lie in the pass's area.
func (c *Commands) SetScissor(r image.Rectangle) {
	if c.open() {
		cmdSetScissor(c.handle, r)
	}
}

// SetDepthBias offsets depth by constant steps of the format, plus slope times
// the triangle's greatest change in depth over a pixel.
func (c *Commands) SetDepthBias(constant, slope float32) {
	if c.open() {
		vk.CmdSetDepthBias(c.handle, constant, 0, slope)
	}
}

// SetDepthBounds drops fragments where the depth already stored is outside low…high.
func (c *Commands) SetDepthBounds(low, high float32) {
	if c.open() {
		vk.CmdSetDepthBounds(c.handle, low, high)
	}
}

// ClearDepth sets part of the current pass's depth attachment.
func (c *Commands) ClearDepth(r image.Rectangle, depth float32) {
	if c.open() {
		cmdClearDepth(c.handle, r, depth)
	}
}

// A Range is Count vertices, indices or instances, from First.
type Range struct{ First, Count int }

// Draw draws one instance of the first vertices.
func (c *Commands) Draw(vertices int) { c.DrawInstances(Range{Count: vertices}, Range{Count: 1}) }

// DrawInstances draws a range of vertices for each of a range of instances.
func (c *Commands) DrawInstances(vertices, instances Range) {
	if c.bound() {
		cmdDraw(c.handle, vertices, instances)
	}
}

// DrawIndexed is DrawInstances through the index buffer. Each index has baseVertex added.
func (c *Commands) DrawIndexed(indices, instances Range, baseVertex int) {
	if c.bound() {
		vk.CmdDrawIndexed(c.handle, uint32(indices.Count), uint32(instances.Count), uint32(indices.First), int32(baseVertex), uint32(instances.First))
	}
}

// Dispatch runs a grid of work groups, outside a pass.
func (c *Commands) Dispatch(groups image.Point) {
	if c.bound() && !c.Fail(c.device.adapter.checkDispatch(groups)) {
		vk.CmdDispatch(c.handle, uint32(groups.X), uint32(groups.Y), 1)
	}
}

// CopyToBuffer copies a region of a view's first level, in [LayoutCopySource],
// to the start of a buffer, row after row. [Format.Value] decodes it.
func (c *Commands) CopyToBuffer(from View, region image.Rectangle, to *Buffer) {
	if c.open() {
		cmdCopyImage(c.handle, false, from.Texture.handle, from.Texture.desc.Format.mainAspect(), from.Mip, region, to.handle)
	}
}

// CopyBuffer copies all of one buffer to the start of another.
func (c *Commands) CopyBuffer(from, to *Buffer) {
	if c.open() {
		cmdCopyBuffer(c.handle, from.handle, to.handle, 0, from.size)
	}
}
