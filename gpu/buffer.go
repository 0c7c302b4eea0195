package gpu

import (
	"errors"
	"unsafe"

	vk "github.com/vulkan-go/vulkan"
)

// A BufferDesc describes a buffer.
type BufferDesc struct {
	Size   int
	Usage  Usage
	Memory Memory
	// Fill, if set, supplies the first contents. It is called with one piece
	// after another, each but the last a multiple of 48 bytes long, so that
	// vertices need never be assembled in one place. See [From].
	Fill func(piece []byte, offset int)
}

// From returns a [BufferDesc.Fill] that copies data.
func From(data []byte) func(piece []byte, offset int) {
	return func(piece []byte, offset int) { copy(piece, data[offset:]) }
}

// Bytes returns the memory of a value that holds no pointers.
func Bytes[T any](value *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
}

// SliceBytes returns the memory of a slice's elements, which hold no pointers.
func SliceBytes[T any](values []T) []byte {
	return unsafe.Slice((*byte)(first(values)), len(values)*int(unsafe.Sizeof(values[0])))
}

// A Buffer is a run of bytes that the device can reach.
type Buffer struct {
	device *Device
	handle vk.Buffer
	memory allocation
	size   int
}

// NewBuffer makes a buffer. One that is filled is ready for any use.
func (d *Device) NewBuffer(desc BufferDesc) (*Buffer, error) {
	if desc.Size <= 0 || desc.Usage.bufferFlags() == 0 {
		return nil, errors.New("a buffer needs a usage, and a size above zero")
	}
	staged := desc.Fill != nil && desc.Memory == DeviceLocal
	if staged {
		desc.Usage |= CopyDestination
	}
	b := &Buffer{device: d, size: desc.Size}
	err := b.allocate(desc)
	switch {
	case err == nil && staged:
		err = d.uploadBuffer(b, desc.Fill)
	case err == nil && desc.Fill != nil:
		desc.Fill(b.Mapped(), 0)
	}
	if err != nil {
		b.Release()
		return nil, err
	}
	return b, nil
}

func (b *Buffer) allocate(desc BufferDesc) (err error) {
	d := b.device
	b.handle, err = create("vkCreateBuffer", vk.CreateBuffer, d.handle, &vk.BufferCreateInfo{
		SType: vk.StructureTypeBufferCreateInfo, Size: vk.DeviceSize(desc.Size), Usage: desc.Usage.bufferFlags(),
	})
	if err != nil {
		return err
	}
	var needs vk.MemoryRequirements
	vk.GetBufferMemoryRequirements(d.handle, b.handle, &needs)
	class := bufferClass
	if d.instance.validator != nil && desc.Usage&Storage != 0 {
		class = storageClass
	}
	if b.memory, err = d.memory.allocate(&needs, desc.Memory, class); err != nil {
		return err
	}
	return call("vkBindBufferMemory", func() vk.Result {
		return vk.BindBufferMemory(d.handle, b.handle, b.memory.block.memory, vk.DeviceSize(b.memory.start))
	})
}

// Mapped returns the contents of an Upload or Download buffer, and nil for any
// other. Touch them only while no unfinished frame uses the buffer.
func (b *Buffer) Mapped() []byte {
	if b.memory.block.bytes == nil {
		return nil
	}
	return b.memory.block.bytes[b.memory.start:][:b.size:b.size]
}

// Release destroys the buffer once the frames in flight have finished.
func (b *Buffer) Release() {
	if b != nil {
		b.device.frames.destroyLater(b.destroy)
	}
}

func (b *Buffer) destroy() {
	vk.DestroyBuffer(b.device.handle, b.handle, nil)
	b.device.memory.release(b.memory)
	b.handle, b.memory = vk.NullBuffer, allocation{}
}
