package gpu

import (
	"unsafe"

	vk "github.com/vulkan-go/vulkan"
)

const swapchainExtension = "VK_KHR_swapchain"

// A Device is an open GPU.
type Device struct {
	adapter  Adapter
	instance *instance
	surface  vk.Surface
	handle   vk.Device
	// isTwin says that the instance belongs to another device.
	isTwin bool

	onWarning func(message string)
	// firstSwapchain is the one that Open made, until NewSwapchain hands it over.
	firstSwapchain *Swapchain

	queues                  queueChoice
	drawQueue, presentQueue vk.Queue

	memory       allocator
	frames       frames
	uploads      *Commands
	spareBuffers []commandBuffer
	tick         tickPeriod

	// Small objects that are made on first use and last as long as the device.
	samplers        map[Sampler]vk.Sampler
	groupLayouts    map[GroupLayout]vk.DescriptorSetLayout
	pipelineLayouts map[[MaxGroups]GroupLayout]vk.PipelineLayout
	renderPasses    map[renderPassKey]vk.RenderPass
	// Framebuffers last as long as their textures.
	framebuffers map[framebufferKey]vk.Framebuffer
}

func newDevice(in *instance, adapter Adapter, onWarning func(string)) *Device {
	return &Device{
		instance:        in,
		adapter:         adapter,
		onWarning:       onWarning,
		samplers:        map[Sampler]vk.Sampler{},
		groupLayouts:    map[GroupLayout]vk.DescriptorSetLayout{},
		pipelineLayouts: map[[MaxGroups]GroupLayout]vk.PipelineLayout{},
		renderPasses:    map[renderPassKey]vk.RenderPass{},
		framebuffers:    map[framebufferKey]vk.Framebuffer{},
	}
}

func (d *Device) createLogical(available map[string]bool) (err error) {
	extensions := listed(available, portabilitySubset)
	if d.instance.forWindow {
		extensions = append(extensions, listed(available, swapchainExtension)...)
	}
	// A portability device, such as MoltenVK, has comparison samplers and a vertex stride of zero only if asked.
	var subset unsafe.Pointer
	if available[portabilitySubset] {
		subset = portabilityFeatures(d.adapter.physical)
	}
	var queues []vk.DeviceQueueCreateInfo
	for _, family := range d.queues.families() {
		queues = append(queues, vk.DeviceQueueCreateInfo{
			SType: vk.StructureTypeDeviceQueueCreateInfo, QueueFamilyIndex: family, QueueCount: 1, PQueuePriorities: []float32{1},
		})
	}
	d.handle, err = create("vkCreateDevice", vk.CreateDevice, d.adapter.physical, &vk.DeviceCreateInfo{
		SType:                   vk.StructureTypeDeviceCreateInfo,
		PNext:                   subset,
		QueueCreateInfoCount:    uint32(len(queues)),
		PQueueCreateInfos:       queues,
		EnabledExtensionCount:   uint32(len(extensions)),
		PpEnabledExtensionNames: extensions,
		PEnabledFeatures: []vk.PhysicalDeviceFeatures{{
			// A user's shader may index a buffer out of range, which could otherwise lose the device.
			RobustBufferAccess:                bool32(d.adapter.robustAccess),
			DepthBounds:                       bool32(d.adapter.DepthBounds),
			DepthClamp:                        bool32(d.adapter.DepthClamp),
			LargePoints:                       bool32(d.adapter.MaxPointSize > 1),
			FullDrawIndexUint32:               bool32(d.adapter.wideIndices),
			ShaderStorageImageExtendedFormats: bool32(d.adapter.extendedStorage),
		}},
	})
	if err != nil {
		return err
	}
	bindDeviceCalls(d.handle)
	d.tick = tickPeriod{physical: d.adapter.physical, drifts: available[portabilitySubset]}
	if d.adapter.Kind == "cpu" {
		keepFreedMemory()
	}
	var draw, present vk.Queue
	vk.GetDeviceQueue(d.handle, d.queues.draw, 0, &draw)
	vk.GetDeviceQueue(d.handle, d.queues.present, 0, &present)
	d.drawQueue, d.presentQueue = draw, present
	d.memory = newAllocator(d.handle, d.adapter.physical)
	d.memory.separate = d.instance.validator != nil && d.instance.forWindow

	for i := range d.frames.slots {
		if d.frames.slots[i], err = d.newCommands(); err != nil {
			return err
		}
	}
	d.uploads, err = d.newCommands()
	return err
}

// Twin opens the same adapter again, with no window. The two devices share nothing, so each
// can have a goroutine of its own. Open the twin while nothing draws, and close it first.
// It gives no warnings, which would repeat those of the original.
func (d *Device) Twin() (*Device, error) {
	twin := newDevice(d.instance, d.adapter, func(string) {})
	twin.isTwin = true
	if err := twin.start(false); err != nil {
		twin.destroy()
		return nil, err
	}
	return twin, nil
}

// Adapter describes the device.
func (d *Device) Adapter() *Adapter { return &d.adapter }

// Close waits for the device and destroys it. Release its resources first: under
// validation, Close fails if any are left or if there was any message.
func (d *Device) Close() error {
	if d.instance == nil {
		return nil
	}
	defer func() { d.instance = nil }()
	d.destroy()
	if !d.isTwin {
		d.instance.close()
	}
	return d.instance.validator.verdict()
}

// destroy undoes as much of opening as was done, but leaves the instance open.
func (d *Device) destroy() {
	if d.handle != nil {
		d.idle()
		d.firstSwapchain.Release()
		for _, commands := range append(d.frames.slots[:], d.uploads) {
			commands.destroy()
		}
		d.frames.retire(d.frames.begun)
		for _, spare := range d.spareBuffers {
			vk.DestroyCommandPool(d.handle, spare.pool, nil)
		}
		destroyAll(d.handle, d.framebuffers, vk.DestroyFramebuffer)
		destroyAll(d.handle, d.renderPasses, vk.DestroyRenderPass)
		destroyAll(d.handle, d.pipelineLayouts, vk.DestroyPipelineLayout)
		destroyAll(d.handle, d.groupLayouts, vk.DestroyDescriptorSetLayout)
		destroyAll(d.handle, d.samplers, vk.DestroySampler)
		vk.DestroyDevice(d.handle, nil)
	}
	if d.surface != vk.NullSurface {
		vk.DestroySurface(d.instance.handle, d.surface, nil)
	}
}

// cached returns the object for a key, making it on first use.
func cached[K comparable, H any](cache map[K]H, key K, build func() (H, error)) (H, error) {
	if object, ok := cache[key]; ok {
		return object, nil
	}
	object, err := build()
	if err == nil {
		cache[key] = object
	}
	return object, err
}

func destroyAll[K comparable, H any](device vk.Device, cache map[K]H, destroy func(vk.Device, H, *vk.AllocationCallbacks)) {
	for _, object := range cache {
		destroy(device, object, nil)
	}
	clear(cache)
}

func bool32(b bool) vk.Bool32 {
	if b {
		return vk.True
	}
	return vk.False
}
