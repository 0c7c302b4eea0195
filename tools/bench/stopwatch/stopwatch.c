// A Vulkan layer that times any program's frames in the same way.
//
// After each present it appends five numbers to the file named by STOPWATCH_LOG. The
// first is the time of day in nanoseconds. The next two are nanoseconds of CPU time on the
// calling thread, less that inside the waits for a fence and an image, up to the present:
// from the last present, and from the acquire, before which neither program records.
//
// If STOPWATCH_CHANGES is set, the last two tell when a change reached the screen: a
// hash of the frame's first push constants, and the count of graphics pipelines made so far.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <vulkan/vk_layer.h>

static PFN_vkGetInstanceProcAddr next_instance_proc;
static PFN_vkGetDeviceProcAddr next_device_proc;
static PFN_vkCreateDevice next_create_device;
static PFN_vkWaitForFences next_wait;
static PFN_vkAcquireNextImageKHR next_acquire;
static PFN_vkQueuePresentKHR next_present;
static PFN_vkCmdPushConstants next_push;
static PFN_vkCreateGraphicsPipelines next_create_pipelines;

static FILE *log_file;
static long long resumed, spent, before_recording;
static unsigned pushed, pipelines;

static long long now(clockid_t clock) {
	struct timespec t;
	clock_gettime(clock, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static void pause_watch(void) { spent += now(CLOCK_THREAD_CPUTIME_ID) - resumed; }

static VkResult resume_watch(VkResult result) {
	resumed = now(CLOCK_THREAD_CPUTIME_ID);
	return result;
}

static VkResult wait_for_fences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all, uint64_t timeout) {
	pause_watch();
	return resume_watch(next_wait(device, count, fences, all, timeout));
}

static VkResult acquire(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence, uint32_t *index) {
	pause_watch();
	before_recording = spent;
	return resume_watch(next_acquire(device, swapchain, timeout, semaphore, fence, index));
}

static VkResult present(VkQueue queue, const VkPresentInfoKHR *info) {
	pause_watch();
	VkResult result = next_present(queue, info);
	fprintf(log_file, "%lld %lld %lld %u %u\n", now(CLOCK_REALTIME), spent, spent - before_recording, pushed, pipelines);
	fflush(log_file);
	spent = pushed = 0;
	return resume_watch(result);
}

static void push(VkCommandBuffer commands, VkPipelineLayout layout, VkShaderStageFlags stages, uint32_t offset, uint32_t size, const void *data) {
	if (!pushed)
		for (uint32_t i = 0; i < size; i++)
			pushed = 31 * pushed + ((const unsigned char *)data)[i];
	next_push(commands, layout, stages, offset, size, data);
}

static VkResult create_pipelines(VkDevice device, VkPipelineCache cache, uint32_t count, const VkGraphicsPipelineCreateInfo *infos,
                                 const VkAllocationCallbacks *allocator, VkPipeline *made) {
	pipelines += count;
	return next_create_pipelines(device, cache, count, infos, allocator, made);
}

static VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator, VkInstance *instance) {
	VkLayerInstanceCreateInfo *chain = (void *)info->pNext;
	while (chain->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO || chain->function != VK_LAYER_LINK_INFO)
		chain = (void *)chain->pNext;
	next_instance_proc = chain->u.pLayerInfo->pfnNextGetInstanceProcAddr;
	chain->u.pLayerInfo = chain->u.pLayerInfo->pNext;
	if (!(log_file = fopen(getenv("STOPWATCH_LOG"), "w")))
		return VK_ERROR_INITIALIZATION_FAILED;
	VkResult result = ((PFN_vkCreateInstance)next_instance_proc(NULL, "vkCreateInstance"))(info, allocator, instance);
	if (result == VK_SUCCESS)
		next_create_device = (PFN_vkCreateDevice)next_instance_proc(*instance, "vkCreateDevice");
	return result;
}

static VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *allocator, VkDevice *device) {
	VkLayerDeviceCreateInfo *chain = (void *)info->pNext;
	while (chain->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO || chain->function != VK_LAYER_LINK_INFO)
		chain = (void *)chain->pNext;
	next_device_proc = chain->u.pLayerInfo->pfnNextGetDeviceProcAddr;
	chain->u.pLayerInfo = chain->u.pLayerInfo->pNext;
	VkResult result = next_create_device(physical, info, allocator, device);
	if (result == VK_SUCCESS) {
		next_wait = (PFN_vkWaitForFences)next_device_proc(*device, "vkWaitForFences");
		next_acquire = (PFN_vkAcquireNextImageKHR)next_device_proc(*device, "vkAcquireNextImageKHR");
		next_present = (PFN_vkQueuePresentKHR)next_device_proc(*device, "vkQueuePresentKHR");
		next_push = (PFN_vkCmdPushConstants)next_device_proc(*device, "vkCmdPushConstants");
		next_create_pipelines = (PFN_vkCreateGraphicsPipelines)next_device_proc(*device, "vkCreateGraphicsPipelines");
	}
	return result;
}

#define OFFER(vulkan_name, function) if (!strcmp(name, vulkan_name)) return (PFN_vkVoidFunction)function

PFN_vkVoidFunction stopwatch_device_proc(VkDevice device, const char *name) {
	OFFER("vkGetDeviceProcAddr", stopwatch_device_proc);
	OFFER("vkWaitForFences", wait_for_fences);
	OFFER("vkAcquireNextImageKHR", acquire);
	OFFER("vkQueuePresentKHR", present);
	if (getenv("STOPWATCH_CHANGES")) {
		OFFER("vkCmdPushConstants", push);
		OFFER("vkCreateGraphicsPipelines", create_pipelines);
	}
	return next_device_proc(device, name);
}

PFN_vkVoidFunction stopwatch_instance_proc(VkInstance instance, const char *name) {
	OFFER("vkGetInstanceProcAddr", stopwatch_instance_proc);
	OFFER("vkCreateInstance", create_instance);
	OFFER("vkCreateDevice", create_device);
	return next_instance_proc ? next_instance_proc(instance, name) : NULL;
}
