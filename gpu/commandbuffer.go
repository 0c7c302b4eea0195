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
			b.destroy(d)
			return err
		}
	}
	if err := call("vkResetCommandPool", func() vk.Result { return resetCommandPool(d.handle, b.pool) }); err != nil {
		return err
	}
	return call("vkBeginCommandBuffer", func() vk.Result { return beginCommandBuffer(b.handle, once) })
}

func (b *commandBuffer) allocate(d *Device) (err error) {
	b.pool, err = create("vkCreateCommandPool", vk.CreateCommandPool, d.handle, &vk.CommandPoolCreateInfo{
		SType: vk.StructureTypeCommandPoolCreateInfo, QueueFamilyIndex: d.queues.draw,
	})
	if err != nil {
		return err
	}
	info := vk.CommandBufferAllocateInfo{SType: vk.StructureTypeCommandBufferAllocateInfo, CommandPool: b.pool, CommandBufferCount: 1}
	defer info.Free()
	made := make([]vk.CommandBuffer, 1)
	err = call("vkAllocateCommandBuffers", func() vk.Result { return vk.AllocateCommandBuffers(d.handle, &info, made) })
	b.handle = made[0]
	return err
}

func (b *commandBuffer) destroy(d *Device) {
	vk.DestroyCommandPool(d.handle, b.pool, nil)
	*b = commandBuffer{}
}
