package gpu

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"unsafe"

	vk "github.com/vulkan-go/vulkan"
)

// Memory says who reads and writes a buffer.
type Memory uint8

// The kinds of memory.
const (
	DeviceLocal Memory = iota // the device alone
	Upload                    // the CPU writes it and the device reads it
	Download                  // the device writes it and the CPU reads it
)

// blockSize is the unit in which memory is taken from the driver, which may allow
// only 4,096 allocations. Anything over half a block gets a block of its own.
const blockSize = 32 << 20

// rankMemoryTypes returns the allowed types that suit a use, best first.
//
// Mapped memory is always coherent, so nothing needs flushing: Vulkan promises
// such a type for every buffer.
func rankMemoryTypes(types []vk.MemoryPropertyFlagBits, allowed uint32, use Memory) (ranked []int) {
	const (
		local  = vk.MemoryPropertyDeviceLocalBit
		mapped = vk.MemoryPropertyHostVisibleBit | vk.MemoryPropertyHostCoherentBit
		cached = vk.MemoryPropertyHostCachedBit
	)
	// Memory that is both local and mappable is often a small window, so each use leaves it for last.
	wish := [...]struct{ need, prefer vk.MemoryPropertyFlagBits }{
		DeviceLocal: {0, local},
		Upload:      {mapped, mapped},
		Download:    {mapped, mapped | cached},
	}[use]
	for i, flags := range types {
		special := flags&^(local|mapped|cached) != 0 // lazy, protected, or a vendor's own
		if allowed&(1<<i) != 0 && flags&wish.need == wish.need && !special {
			ranked = append(ranked, i)
		}
	}
	cost := func(i int) int {
		return 8*bits.OnesCount(uint(wish.prefer&^types[i])) + bits.OnesCount(uint(types[i]&^wish.prefer))
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cost(a) - cost(b) })
	return ranked
}

// A pool is the blocks that may be shared.
type pool struct {
	memoryType int
	class      resourceClass
	mapped     bool
}

// Resources of different classes never share a block.
type resourceClass uint8

const (
	bufferClass resourceClass = iota
	// imageClass meets any bufferImageGranularity.
	imageClass
	// storageClass keeps the buffers that shaders write away from vertices, under validation.
	// Layers up to at least 1.3.239 think that a draw reads a per-instance stream once for
	// each vertex, and report a hazard with whatever lies beyond the stream's end.
	storageClass
)

type block struct {
	pool   pool
	memory vk.DeviceMemory
	bytes  []byte // nil unless mapped
	size   int
	free   freeList
}

type allocation struct {
	block *block
	span
}

type allocator struct {
	device vk.Device
	types  []vk.MemoryPropertyFlagBits
	// heapSizes has, for each type, the size of its heap.
	heapSizes []int
	blocks    []*block
	// separate gives each resource a block of its own, in a window under validation. When swapchain images
	// alternate, layer 1.3.239 overlooks fences, and reports a hazard wherever freed memory is used again.
	separate bool
}

func newAllocator(device vk.Device, physical vk.PhysicalDevice) allocator {
	var properties vk.PhysicalDeviceMemoryProperties
	vk.GetPhysicalDeviceMemoryProperties(physical, &properties)
	defer properties.Free()
	properties.Deref()
	a := allocator{device: device}
	for _, memoryType := range properties.MemoryTypes[:properties.MemoryTypeCount] {
		memoryType.Deref()
		heap := properties.MemoryHeaps[memoryType.HeapIndex]
		heap.Deref()
		a.heapSizes = append(a.heapSizes, int(heap.Size))
		a.types = append(a.types, vk.MemoryPropertyFlagBits(memoryType.PropertyFlags))
	}
	return a
}

// allocate finds room, falling back on slower memory when the best is full. It
// frees the C copy of needs.
func (a *allocator) allocate(needs *vk.MemoryRequirements, use Memory, class resourceClass) (allocation, error) {
	needs.Deref()
	needs.Free()
	size, alignment := int(needs.Size), int(needs.Alignment)
	err := fmt.Errorf("vulkan: no memory type suits the resource: %w", ErrOutOfMemory)
	for _, memoryType := range rankMemoryTypes(a.types, needs.MemoryTypeBits, use) {
		p := pool{memoryType, class, use != DeviceLocal}
		for _, b := range a.blocks {
			if b.pool != p {
				continue
			}
			if s, ok := b.free.take(size, alignment); ok {
				return allocation{b, s}, nil
			}
		}
		var b *block
		if b, err = a.newBlock(p, size); err == nil {
			s, _ := b.free.take(size, alignment)
			return allocation{b, s}, nil
		}
		if !errors.Is(err, ErrOutOfMemory) {
			break
		}
	}
	return allocation{}, err
}

// blockSizeFor returns how much to take from a heap for a resource. Asking for
// more than the whole heap is undefined, rather than an error.
func blockSizeFor(resource, heap int) (size int, fits bool) {
	if resource > blockSize/2 || heap < blockSize {
		return resource, resource <= heap
	}
	return blockSize, true
}

func (a *allocator) newBlock(p pool, size int) (*block, error) {
	usual, fits := blockSizeFor(size, a.heapSizes[p.memoryType])
	if !fits {
		return nil, fmt.Errorf("vulkan: %d MiB is more than the device has: %w", size>>20, ErrOutOfMemory)
	}
	if !a.separate {
		size = usual
	}
	memory, err := create("vkAllocateMemory", vk.AllocateMemory, a.device, &vk.MemoryAllocateInfo{
		SType: vk.StructureTypeMemoryAllocateInfo, AllocationSize: vk.DeviceSize(size), MemoryTypeIndex: uint32(p.memoryType),
	})
	if err != nil {
		return nil, err
	}
	b := &block{pool: p, memory: memory, size: size, free: freeList{{0, size}}}
	if p.mapped {
		var address unsafe.Pointer
		err := call("vkMapMemory", func() vk.Result { return vk.MapMemory(a.device, memory, 0, vk.DeviceSize(size), 0, &address) })
		if err != nil {
			vk.FreeMemory(a.device, memory, nil)
			return nil, err
		}
		b.bytes = unsafe.Slice((*byte)(address), size)
	}
	a.blocks = append(a.blocks, b)
	return b, nil
}

func (a *allocator) release(given allocation) {
	b := given.block
	if b == nil {
		return
	}
	b.free.give(given.span)
	if b.free[0] == (span{0, b.size}) {
		vk.FreeMemory(a.device, b.memory, nil)
		a.blocks = slices.DeleteFunc(a.blocks, func(other *block) bool { return other == b })
	}
}
