//go:build headless && linux

package gpu

// vulkan-go has a build tag "headless" too, and it is broken in three ways. It adds a
// second copy of every entry point, so nothing links. That copy opens libvulkan.so, which
// only development packages install. And it finds no function of an extension, which
// validation needs. The linker's options below mend all three.

/*
#cgo LDFLAGS: -Wl,--allow-multiple-definition -Wl,--wrap=dlopen -Wl,--wrap=vkInitInstance
#include <string.h>

void *__real_dlopen(const char *name, int flags);
int __real_vkInitInstance(void *instance);

extern void *(*vgo_vkGetInstanceProcAddr)(void *instance, const char *name);
extern void *vgo_vkCreateDebugReportCallbackEXT, *vgo_vkDestroyDebugReportCallbackEXT;

void *__wrap_dlopen(const char *name, int flags) {
	return __real_dlopen(name && strcmp(name, "libvulkan.so") == 0 ? "libvulkan.so.1" : name, flags);
}

int __wrap_vkInitInstance(void *instance) {
	int result = __real_vkInitInstance(instance);
	vgo_vkCreateDebugReportCallbackEXT = vgo_vkGetInstanceProcAddr(instance, "vkCreateDebugReportCallbackEXT");
	vgo_vkDestroyDebugReportCallbackEXT = vgo_vkGetInstanceProcAddr(instance, "vkDestroyDebugReportCallbackEXT");
	return result;
}
*/
import "C"
