// Structure layouts and constants follow the Vulkan 1.0 specification.
#include <stddef.h>
#include <string.h>
#include "direct.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

_Static_assert(sizeof(void *) == sizeof(dl_handle), "gpu needs a 64-bit platform");

typedef dl_handle H;
typedef uint32_t u32;
typedef struct { u32 aspect, mip, layer, layers; } subresource;

enum {
	SUBMIT_INFO = 4,
	COMMAND_BUFFER_BEGIN_INFO = 42,
	RENDER_PASS_BEGIN_INFO = 43,
	PRESENT_INFO = 1000001001,
	FEATURES_2 = 1000059000,
	PROPERTIES_2 = 1000059001,
	PORTABILITY_SUBSET_FEATURES = 1000163000,
	DRIVER_PROPERTIES = 1000196000,
	VALIDATION_FEATURES = 1000247000,

	ASPECT_COLOR = 1,
	ASPECT_DEPTH = 2,
	ENABLE_SYNCHRONIZATION_VALIDATION = 4,
	FILTER_LINEAR = 1,
	LAYOUT_TRANSFER_SRC = 6,
	LAYOUT_TRANSFER_DST = 7,
	ONE_TIME_SUBMIT = 1,
};

static struct {
	void *(*GetInstanceProcAddr)(H, const char *);
	void *(*GetDeviceProcAddr)(H, const char *);
	int32_t (*EnumerateInstanceExtensionProperties)(const char *, u32 *, void *);
	int32_t (*EnumerateInstanceLayerProperties)(u32 *, void *);
	int32_t (*EnumerateDeviceExtensionProperties)(H, const char *, u32 *, void *);
	void (*GetPhysicalDeviceFeatures2KHR)(H, void *);
	void (*GetPhysicalDeviceProperties2KHR)(H, void *);
	void (*GetPhysicalDeviceQueueFamilyProperties)(H, u32 *, void *);
	int32_t (*GetPhysicalDeviceSurfaceFormatsKHR)(H, H, u32 *, void *);
	int32_t (*CreateGraphicsPipelines)(H, H, u32, const void *, const void *, H *);
	int32_t (*CreateComputePipelines)(H, H, u32, const void *, const void *, H *);
	void (*UpdateDescriptorSets)(H, u32, const void *, u32, const void *);
	int32_t (*AcquireNextImageKHR)(H, H, uint64_t, H, H, u32 *);
	int32_t (*ResetCommandPool)(H, H, u32);
	int32_t (*BeginCommandBuffer)(H, const void *);
	int32_t (*EndCommandBuffer)(H);
	int32_t (*QueueSubmit)(H, u32, const void *, H);
	int32_t (*QueuePresentKHR)(H, const void *);
	void (*CmdBeginRenderPass)(H, const void *, u32);
	void (*CmdEndRenderPass)(H);
	void (*CmdBindPipeline)(H, u32, H);
	void (*CmdPushConstants)(H, H, u32, u32, u32, const void *);
	void (*CmdDraw)(H, u32, u32, u32, u32);
	void (*CmdPipelineBarrier)(H, u32, u32, u32, u32, const void *, u32, const void *, u32, const void *);
	void (*CmdSetViewport)(H, u32, u32, const void *);
	void (*CmdSetScissor)(H, u32, u32, const void *);
	void (*CmdClearAttachments)(H, u32, const void *, u32, const void *);
	void (*CmdCopyBuffer)(H, H, H, u32, const void *);
	void (*CmdCopyBufferToImage)(H, H, H, u32, u32, const void *);
	void (*CmdCopyImageToBuffer)(H, H, u32, H, u32, const void *);
	void (*CmdBlitImage)(H, H, u32, H, u32, u32, const void *, u32);
} vk;

#define BIND(lookup, owner, name) vk.name = vk.lookup(owner, "vk" #name)

void dl_keep_freed_memory(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 32 << 20);
	mallopt(M_MMAP_THRESHOLD, 4 << 20); // which stops adapting once the other is set
#endif
}

void *dl_open_loader(const char *name) {
#ifdef _WIN32
	HMODULE library = LoadLibraryA(name);
	void *entry = library ? (void *)GetProcAddress(library, "vkGetInstanceProcAddr") : NULL;
#else
	void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
	void *entry = library ? dlsym(library, "vkGetInstanceProcAddr") : NULL;
#endif
	if (entry) {
		vk.GetInstanceProcAddr = entry;
		BIND(GetInstanceProcAddr, 0, EnumerateInstanceExtensionProperties);
		BIND(GetInstanceProcAddr, 0, EnumerateInstanceLayerProperties);
	}
	return entry;
}

void dl_bind_instance(H instance) {
	BIND(GetInstanceProcAddr, instance, GetDeviceProcAddr);
	BIND(GetInstanceProcAddr, instance, EnumerateDeviceExtensionProperties);
	BIND(GetInstanceProcAddr, instance, GetPhysicalDeviceFeatures2KHR);
	BIND(GetInstanceProcAddr, instance, GetPhysicalDeviceProperties2KHR);
	BIND(GetInstanceProcAddr, instance, GetPhysicalDeviceQueueFamilyProperties);
	BIND(GetInstanceProcAddr, instance, GetPhysicalDeviceSurfaceFormatsKHR);
}

void dl_bind_device(H device) {
	BIND(GetDeviceProcAddr, device, CreateGraphicsPipelines);
	BIND(GetDeviceProcAddr, device, CreateComputePipelines);
	BIND(GetDeviceProcAddr, device, UpdateDescriptorSets);
	BIND(GetDeviceProcAddr, device, AcquireNextImageKHR);
	BIND(GetDeviceProcAddr, device, ResetCommandPool);
	BIND(GetDeviceProcAddr, device, BeginCommandBuffer);
	BIND(GetDeviceProcAddr, device, EndCommandBuffer);
	BIND(GetDeviceProcAddr, device, QueueSubmit);
	BIND(GetDeviceProcAddr, device, QueuePresentKHR);
	BIND(GetDeviceProcAddr, device, CmdBeginRenderPass);
	BIND(GetDeviceProcAddr, device, CmdEndRenderPass);
	BIND(GetDeviceProcAddr, device, CmdBindPipeline);
	BIND(GetDeviceProcAddr, device, CmdPushConstants);
	BIND(GetDeviceProcAddr, device, CmdDraw);
	BIND(GetDeviceProcAddr, device, CmdPipelineBarrier);
	BIND(GetDeviceProcAddr, device, CmdSetViewport);
	BIND(GetDeviceProcAddr, device, CmdSetScissor);
	BIND(GetDeviceProcAddr, device, CmdClearAttachments);
	BIND(GetDeviceProcAddr, device, CmdCopyBuffer);
	BIND(GetDeviceProcAddr, device, CmdCopyBufferToImage);
	BIND(GetDeviceProcAddr, device, CmdCopyImageToBuffer);
	BIND(GetDeviceProcAddr, device, CmdBlitImage);
}

const void *dl_synchronization_validation(void) {
	static const u32 enable = ENABLE_SYNCHRONIZATION_VALIDATION;
	static const struct {
		u32 type; const void *next;
		u32 enabled_count; const u32 *enabled;
		u32 disabled_count; const u32 *disabled;
	} features = {VALIDATION_FEATURES, NULL, 1, &enable, 0, NULL};
	return &features;
}

const void *dl_portability_features(H physical) {
	static struct { u32 type; void *next; u32 features[15]; } subset = {PORTABILITY_SUBSET_FEATURES, NULL, {0}};
	struct { u32 type; void *next; u32 features[55]; } core = {FEATURES_2, &subset, {0}};
	if (!vk.GetPhysicalDeviceFeatures2KHR)
		return NULL;
	vk.GetPhysicalDeviceFeatures2KHR(physical, &core);
	return &subset;
}

void dl_driver(H physical, char name[256], char info[256]) {
	struct { u32 type; void *next; u32 id; char name[256], info[256]; u32 conformance; } driver = {.type = DRIVER_PROPERTIES};
	struct { u32 type; void *next; char properties[824]; } core = {PROPERTIES_2, &driver, {0}};
	if (vk.GetPhysicalDeviceProperties2KHR)
		vk.GetPhysicalDeviceProperties2KHR(physical, &core);
	memcpy(name, driver.name, sizeof driver.name);
	memcpy(info, driver.info, sizeof driver.info);
}

int32_t dl_extensions(H physical, u32 *count, void *out) {
	return physical ? vk.EnumerateDeviceExtensionProperties(physical, NULL, count, out)
	                : vk.EnumerateInstanceExtensionProperties(NULL, count, out);
}

int32_t dl_layers(u32 *count, void *out) { return vk.EnumerateInstanceLayerProperties(count, out); }

int32_t dl_queue_families(H physical, u32 *count, void *out) {
	vk.GetPhysicalDeviceQueueFamilyProperties(physical, count, out);
	return 0;
}

int32_t dl_surface_formats(H physical, H surface, u32 *count, void *out) {
	return vk.GetPhysicalDeviceSurfaceFormatsKHR(physical, surface, count, out);
}

int32_t dl_create_pipeline(H device, bool compute, const void *info, H *out) {
	return (compute ? vk.CreateComputePipelines : vk.CreateGraphicsPipelines)(device, 0, 1, info, NULL, out);
}

void dl_update_descriptor_set(H device, const void *write) { vk.UpdateDescriptorSets(device, 1, write, 0, NULL); }

int32_t dl_acquire(H device, H swapchain, H signal, u32 *index) {
	return vk.AcquireNextImageKHR(device, swapchain, UINT64_MAX, signal, 0, index);
}

int32_t dl_reset_commands(H device, H pool) { return vk.ResetCommandPool(device, pool, 0); }

int32_t dl_begin_commands(H cmd, bool once) {
	struct { u32 type; const void *next; u32 flags; const void *inheritance; } info = {
		COMMAND_BUFFER_BEGIN_INFO, NULL, once ? ONE_TIME_SUBMIT : 0, NULL};
	return vk.BeginCommandBuffer(cmd, &info);
}

int32_t dl_end_commands(H cmd) { return vk.EndCommandBuffer(cmd); }

int32_t dl_submit(H queue, u32 count, const H *batch, H wait, u32 stage, H signal, H fence) {
	struct {
		u32 type; const void *next;
		u32 wait_count; const H *waits; const u32 *stages;
		u32 command_count; const H *commands;
		u32 signal_count; const H *signals;
	} info = {SUBMIT_INFO, NULL, wait != 0, &wait, &stage, count, batch, signal != 0, &signal};
	return vk.QueueSubmit(queue, 1, &info, fence);
}

int32_t dl_present(H queue, H swapchain, u32 index, H wait) {
	struct {
		u32 type; const void *next;
		u32 wait_count; const H *waits;
		u32 swapchain_count; const H *swapchains; const u32 *indices; int32_t *results;
	} info = {PRESENT_INFO, NULL, 1, &wait, 1, &swapchain, &index, NULL};
	return vk.QueuePresentKHR(queue, &info);
}

void dl_begin_render_pass(H cmd, H pass, H framebuffer, dl_rect whole, dl_rect area, u32 count, const float *clears) {
	struct {
		u32 type; const void *next;
		H pass, framebuffer; dl_rect area;
		u32 clear_count; const void *clears;
	} info = {RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, area, count, clears};
	vk.CmdBeginRenderPass(cmd, &info, 0);
	dl_set_viewport(cmd, whole);
	dl_set_scissor(cmd, area);
}

void dl_end_render_pass(H cmd) { vk.CmdEndRenderPass(cmd); }

void dl_bind_pipeline(H cmd, u32 point, H pipeline) { vk.CmdBindPipeline(cmd, point, pipeline); }

void dl_push(H cmd, H layout, u32 stages, u32 size, const uint8_t *data) { vk.CmdPushConstants(cmd, layout, stages, 0, size, data); }

void dl_draw(H cmd, u32 vertices, u32 instances, u32 first_vertex, u32 first_instance) {
	vk.CmdDraw(cmd, vertices, instances, first_vertex, first_instance);
}

void dl_barrier(H cmd, u32 from, u32 to, u32 buffer_count, const void *buffers, u32 image_count, const void *images) {
	vk.CmdPipelineBarrier(cmd, from, to, 0, 0, NULL, buffer_count, buffers, image_count, images);
}

void dl_set_viewport(H cmd, dl_rect r) {
	float viewport[] = {r.x, r.y, r.width, r.height, 0, 1};
	vk.CmdSetViewport(cmd, 0, 1, viewport);
}

void dl_set_scissor(H cmd, dl_rect r) { vk.CmdSetScissor(cmd, 0, 1, &r); }

void dl_clear_depth(H cmd, dl_rect r, float depth) {
	struct { u32 aspect, attachment; float value[4]; } clear = {ASPECT_DEPTH, 0, {depth}};
	struct { dl_rect rect; u32 layer, layers; } where = {r, 0, 1};
	vk.CmdClearAttachments(cmd, 1, &clear, 1, &where);
}

void dl_copy_buffer(H cmd, H from, H to, uint64_t to_offset, uint64_t size) {
	uint64_t region[] = {0, to_offset, size};
	vk.CmdCopyBuffer(cmd, from, to, 1, region);
}

void dl_copy_image(H cmd, bool to_image, H image, u32 aspect, u32 mip, dl_rect r, H buffer) {
	struct {
		uint64_t buffer_offset; u32 row_length, image_height;
		subresource part; int32_t offset[3]; u32 extent[3];
	} region = {0, 0, 0, {aspect, mip, 0, 1}, {r.x, r.y, 0}, {r.width, r.height, 1}};
	if (to_image)
		vk.CmdCopyBufferToImage(cmd, buffer, image, LAYOUT_TRANSFER_DST, 1, &region);
	else
		vk.CmdCopyImageToBuffer(cmd, image, LAYOUT_TRANSFER_SRC, buffer, 1, &region);
}

void dl_halve_mip(H cmd, H image, u32 mip, dl_rect from, dl_rect to) {
	struct { subresource part; int32_t corners[6]; } blit[] = {
		{{ASPECT_COLOR, mip, 0, 1}, {0, 0, 0, from.width, from.height, 1}},
		{{ASPECT_COLOR, mip + 1, 0, 1}, {0, 0, 0, to.width, to.height, 1}},
	};
	vk.CmdBlitImage(cmd, image, LAYOUT_TRANSFER_SRC, image, LAYOUT_TRANSFER_DST, 1, blit, FILTER_LINEAR);
}
