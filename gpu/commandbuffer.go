package gpu

import vk "github.com/vulkan-go/vulkan"

// A commandBuffer has a pool to itself, which is the cheapest kind to reset. It is made on first use.
type commandBuffer struct {
	pool   vk.CommandPool
	handle vk.CommandBuffer
}

// begin forgets the buffer's commands and starts on new ones, to be submitted once or many times.
func (b *commandBuffer) begin(d *Device, once bool) error {
	if b.handle == nil {
		if err := b.allocate(d); err != nil {
			vk.DestroyCommandPool(d.handle, b.pool, nil)
			*b = commandBuffer{}
			return err
		}
	}
	if err := call("vkResetCommandPool", func() vk.Result { return resetCommandPool(d.handle, b.pool) }); err != nil {
		return err
	}
	return call("vkBeginCommandBuffer", func() vk.Result { return beginCommandBuffer(b.handle, once) })
}

func (b *commandBuffer) allocate(d *Device) (err error) {
	if last := len(d.spareBuffers) - 1; last >= 0 {
		*b, d.spareBuffers = d.spareBuffers[last], d.spareBuffers[:last]
		return nil
	}
	b.pool, err = create("vkCreateCommandPool", vk.CreateCommandPool, d.handle, &vk.CommandPoolCreateInfo{
		SType: vk.StructureTypeCommandPoolCreateInfo, QueueFamilyIndex: d.queues.draw,
	})
	if err != nil {
		return err
	}
	info := vk.CommandBufferAllocateInfo{SType: vk.StructureTypeCommandBufferAllocateInfo, CommandPool: b.pool, CommandBufferCount: 1}
	defer lend(&info)()
	made := make([]vk.CommandBuffer, 1)
	err = call("vkAllocateCommandBuffers", func() vk.Result { return vk.AllocateCommandBuffers(d.handle, &info, made) })
	b.handle = made[0]
	return err
}

// release keeps the buffer for another use until the device closes. Validation
// layers up to at least 1.3.239 leak several KiB for each one that is destroyed.
func (b *commandBuffer) release(d *Device) {
	if b.handle != nil {
		d.spareBuffers, *b = append(d.spareBuffers, *b), commandBuffer{}
	}
}
