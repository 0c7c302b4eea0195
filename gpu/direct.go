package gpu

// vulkan-go copies a slice of structs to C memory that a finalizer owns, and
// that finalizer can run while the driver is still reading. It also allocates
// for every struct it passes. So the entry points that take such slices, and
// those that a steady frame calls with structs, are called from here instead.
// So are the rest that every frame needs: its wrappers, the loader's and cgo's
// checks of its pointers cost more than the driver does when the caches are cold.

/*
#cgo linux LDFLAGS: -ldl
// vulkan-go links MoltenVK without saying where it is. These are the folders of the Vulkan SDK and Homebrew.
#cgo darwin LDFLAGS: -L/usr/local/lib -Wl,-rpath,/usr/local/lib
#cgo darwin,arm64 LDFLAGS: -L/opt/homebrew/lib
#include "direct.h"
*/
import "C"

import (
	"image"
	"path/filepath"
	"strings"
	"unsafe"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/system"
)

// openLoader finds the Vulkan runtime. vulkan-go's own search wants a file that
// only development packages install.
func openLoader() bool {
	names := []string{system.LoaderName()}
	for _, folder := range system.LoaderFolders() {
		names = append(names, filepath.Join(folder, system.LoaderName()))
	}
	for _, name := range names {
		terminated := append([]byte(name), 0)
		if getProcAddr := C.dl_open_loader((*C.char)(first(terminated))); getProcAddr != nil {
			vk.SetGetInstanceProcAddr(getProcAddr)
			return vk.Init() == nil
		}
	}
	return false
}

func bindInstanceCalls(instance vk.Instance) { C.dl_bind_instance(handle(instance)) }
func bindDeviceCalls(device vk.Device)       { C.dl_bind_device(handle(device)) }

// keepFreedMemory is for a CPU driver, which allocates and frees megabytes in each frame.
// By default glibc hands them back to the kernel, and taking them again costs a third of the time.
func keepFreedMemory() { C.dl_keep_freed_memory() }

// synchronizationValidation returns the structure that asks the layer for it.
func synchronizationValidation() unsafe.Pointer { return C.dl_synchronization_validation() }

// portabilityFeatures returns the structure that enables all of the portability
// subset that a device has.
func portabilityFeatures(device vk.PhysicalDevice) unsafe.Pointer {
	return C.dl_portability_features(handle(device))
}

// driverOf returns a driver's name and version in its own words, or "" if it has none.
func driverOf(device vk.PhysicalDevice) string {
	var name, info [256]C.char
	if extensions, _ := extensionsOf(device); extensions["VK_KHR_driver_properties"] {
		C.dl_driver(handle(device), &name[0], &info[0])
	}
	return strings.TrimSpace(C.GoString(&name[0]) + " " + C.GoString(&info[0]))
}

// handle returns the bits of a Vulkan handle, which may not be a real address.
func handle[H any](h H) C.uint64_t { return *(*C.uint64_t)(unsafe.Pointer(&h)) }

// These structs are laid out like their Vulkan namesakes, and hold no Go pointer.
type (
	extensionProperties struct {
		name [256]byte
		_    uint32
	}
	layerProperties struct {
		name        [256]byte
		specVersion uint32
		_           [260]byte
	}
	queueFamilyProperties struct {
		flags         vk.QueueFlagBits
		_             uint32
		timestampBits uint32
		_             [3]uint32
	}
	surfaceFormat struct {
		format     vk.Format
		colorSpace vk.ColorSpace
	}
	imageMemoryBarrier struct {
		kind                 vk.StructureType
		_                    uintptr
		srcAccess, dstAccess Access
		oldLayout, newLayout Layout
		srcFamily, dstFamily uint32
		image                vk.Image
		aspects              vk.ImageAspectFlags
		mip, mips            uint32
		_, layers            uint32
	}
	bufferMemoryBarrier struct {
		kind                 vk.StructureType
		_                    uintptr
		srcAccess, dstAccess Access
		srcFamily, dstFamily uint32
		buffer               vk.Buffer
		_, size              uint64
	}
	// clearValue is a colour, or a depth followed by a stencil value.
	clearValue [4]float32
)

// enumerate asks for a list with room to spare, since even counting makes the
// loader read every driver's manifest again.
func enumerate[T any](name string, query func(count *C.uint32_t, out unsafe.Pointer) C.int32_t) ([]T, error) {
	for room := 64; ; room *= 4 {
		list, count := make([]T, room), C.uint32_t(room)
		if result := vk.Result(query(&count, unsafe.Pointer(&list[0]))); result != vk.Incomplete {
			return list[:count], check(name, result)
		}
	}
}

// extensionsOf lists a device's extensions, or the instance's if it is nil.
func extensionsOf(device vk.PhysicalDevice) (map[string]bool, error) {
	list, err := enumerate[extensionProperties]("vkEnumerateExtensionProperties",
		func(n *C.uint32_t, out unsafe.Pointer) C.int32_t { return C.dl_extensions(handle(device), n, out) })
	names := make(map[string]bool, len(list))
	for i := range list {
		names[vk.ToString(list[i].name[:])] = true
	}
	return names, err
}

func instanceLayers() ([]layerProperties, error) {
	return enumerate[layerProperties]("vkEnumerateInstanceLayerProperties",
		func(n *C.uint32_t, out unsafe.Pointer) C.int32_t { return C.dl_layers(n, out) })
}

func queueFamiliesOf(device vk.PhysicalDevice) ([]queueFamilyProperties, error) {
	return enumerate[queueFamilyProperties]("vkGetPhysicalDeviceQueueFamilyProperties",
		func(n *C.uint32_t, out unsafe.Pointer) C.int32_t { return C.dl_queue_families(handle(device), n, out) })
}

func surfaceFormatsOf(device vk.PhysicalDevice, surface vk.Surface) ([]surfaceFormat, error) {
	return enumerate[surfaceFormat]("vkGetPhysicalDeviceSurfaceFormatsKHR",
		func(n *C.uint32_t, out unsafe.Pointer) C.int32_t {
			return C.dl_surface_formats(handle(device), handle(surface), n, out)
		})
}

func createGraphicsPipeline(device vk.Device, info *vk.GraphicsPipelineCreateInfo, out *vk.Pipeline) vk.Result {
	defer lend(info)()
	ref, _ := info.PassRef()
	return createPipeline(device, false, unsafe.Pointer(ref), out)
}

func createComputePipeline(device vk.Device, info *vk.ComputePipelineCreateInfo, out *vk.Pipeline) vk.Result {
	defer lend(info)()
	ref, _ := info.PassRef()
	return createPipeline(device, true, unsafe.Pointer(ref), out)
}

func createPipeline(device vk.Device, compute bool, info unsafe.Pointer, out *vk.Pipeline) vk.Result {
	return vk.Result(C.dl_create_pipeline(handle(device), C.bool(compute), info, (*C.uint64_t)(unsafe.Pointer(out))))
}

func updateDescriptorSet(device vk.Device, write *vk.WriteDescriptorSet) {
	defer lend(write)()
	ref, _ := write.PassRef()
	C.dl_update_descriptor_set(handle(device), unsafe.Pointer(ref))
}

func acquireNextImage(device vk.Device, swapchain vk.Swapchain, signal vk.Semaphore, index *uint32) vk.Result {
	return vk.Result(C.dl_acquire(handle(device), handle(swapchain), handle(signal), (*C.uint32_t)(index)))
}

func resetCommandPool(device vk.Device, pool vk.CommandPool) vk.Result {
	return vk.Result(C.dl_reset_commands(handle(device), handle(pool)))
}

func beginCommandBuffer(cmd vk.CommandBuffer, once bool) vk.Result {
	return vk.Result(C.dl_begin_commands(handle(cmd), C.bool(once)))
}

func endCommandBuffer(cmd vk.CommandBuffer) vk.Result {
	return vk.Result(C.dl_end_commands(handle(cmd)))
}

// queueSubmit submits one batch. It may be empty, and any of wait, signal and fence may be null.
func queueSubmit(queue vk.Queue, batch []vk.CommandBuffer, wait, signal vk.Semaphore, fence vk.Fence) vk.Result {
	return vk.Result(C.dl_submit(handle(queue), C.uint32_t(len(batch)), (*C.uint64_t)(first(batch)),
		handle(wait), C.uint32_t(AsAcquired.Stages), handle(signal), handle(fence)))
}

func queuePresent(queue vk.Queue, swapchain vk.Swapchain, index uint32, wait vk.Semaphore) vk.Result {
	return vk.Result(C.dl_present(handle(queue), handle(swapchain), C.uint32_t(index), handle(wait)))
}

func rect(r image.Rectangle) C.dl_rect {
	return C.dl_rect{C.int32_t(r.Min.X), C.int32_t(r.Min.Y), C.uint32_t(r.Dx()), C.uint32_t(r.Dy())}
}

func first[T any](list []T) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(list)) }

// cmdBeginRenderPass also sets the viewport to the whole, and the scissor to the area.
func cmdBeginRenderPass(cmd vk.CommandBuffer, pass vk.RenderPass, framebuffer vk.Framebuffer, whole, area image.Rectangle, clears []clearValue) {
	C.dl_begin_render_pass(handle(cmd), handle(pass), handle(framebuffer), rect(whole), rect(area), C.uint32_t(len(clears)), (*C.float)(&clears[0][0]))
}

func cmdEndRenderPass(cmd vk.CommandBuffer) { C.dl_end_render_pass(handle(cmd)) }

func cmdBindPipeline(cmd vk.CommandBuffer, point vk.PipelineBindPoint, pipeline vk.Pipeline) {
	C.dl_bind_pipeline(handle(cmd), C.uint32_t(point), handle(pipeline))
}

func cmdPushConstants(cmd vk.CommandBuffer, layout vk.PipelineLayout, data []byte) {
	C.dl_push(handle(cmd), handle(layout), C.uint32_t(allShaderStages), C.uint32_t(len(data)), (*C.uint8_t)(&data[0]))
}

func cmdDraw(cmd vk.CommandBuffer, vertices, instances Range) {
	C.dl_draw(handle(cmd), C.uint32_t(vertices.Count), C.uint32_t(instances.Count), C.uint32_t(vertices.First), C.uint32_t(instances.First))
}

func cmdPipelineBarrier(cmd vk.CommandBuffer, from, to Stage, buffers []bufferMemoryBarrier, images []imageMemoryBarrier) {
	C.dl_barrier(handle(cmd), C.uint32_t(from), C.uint32_t(to),
		C.uint32_t(len(buffers)), first(buffers), C.uint32_t(len(images)), first(images))
}

func cmdSetViewport(cmd vk.CommandBuffer, r image.Rectangle) { C.dl_set_viewport(handle(cmd), rect(r)) }
func cmdSetScissor(cmd vk.CommandBuffer, r image.Rectangle)  { C.dl_set_scissor(handle(cmd), rect(r)) }

func cmdClearDepth(cmd vk.CommandBuffer, r image.Rectangle, depth float32) {
	C.dl_clear_depth(handle(cmd), rect(r), C.float(depth))
}

func cmdCopyBuffer(cmd vk.CommandBuffer, from, to vk.Buffer, toOffset, size int) {
	C.dl_copy_buffer(handle(cmd), handle(from), handle(to), C.uint64_t(toOffset), C.uint64_t(size))
}

// cmdCopyImage copies a region of an image to the start of a buffer, or back.
func cmdCopyImage(cmd vk.CommandBuffer, toImage bool, img vk.Image, aspect vk.ImageAspectFlags, mip int, r image.Rectangle, buffer vk.Buffer) {
	C.dl_copy_image(handle(cmd), C.bool(toImage), handle(img), C.uint32_t(aspect), C.uint32_t(mip), rect(r), handle(buffer))
}

// cmdHalveMip filters one mip level down into the next.
func cmdHalveMip(cmd vk.CommandBuffer, img vk.Image, mip int, from, to image.Point) {
	C.dl_halve_mip(handle(cmd), handle(img), C.uint32_t(mip), rect(image.Rectangle{Max: from}), rect(image.Rectangle{Max: to}))
}
