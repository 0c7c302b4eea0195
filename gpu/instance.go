package gpu

import (
	"errors"
	"os"
	"sync"
	"sync/atomic"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/system"
)

var (
	loaderFound = sync.OnceValue(openLoader)
	// vulkan-go's function table is global, so it serves one instance at a time.
	instanceOpen atomic.Bool

	// surfaceExtensions are all enabled where listed, which spares waiting for
	// the window system to say which one it wants.
	surfaceExtensions = []string{
		"VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_xlib_surface", "VK_KHR_wayland_surface",
		"VK_KHR_win32_surface", "VK_EXT_metal_surface", "VK_MVK_macos_surface",
	}
)

// Drivers built on other APIs, such as MoltenVK, stay hidden without these.
const (
	portabilityEnumeration    = "VK_KHR_portability_enumeration"
	portabilitySubset         = "VK_KHR_portability_subset"
	portabilityDependency     = "VK_KHR_get_physical_device_properties2"
	enumeratePortabilityFlags = 1
)

type instance struct {
	handle    vk.Instance
	validator *validator // nil without validation
	forWindow bool
}

func openInstance(opts Options) (_ *instance, err error) {
	if !loaderFound() {
		return nil, errors.New("no Vulkan loader was found: " + system.Advice.Loader)
	}
	if instanceOpen.Swap(true) {
		return nil, errors.New("a device is already open, and a process can have only one: share it, or close it first")
	}
	in := &instance{forWindow: opts.NewSurface != nil}
	defer func() {
		if err != nil {
			in.close()
		}
	}()

	available, err := extensionsOf(nil)
	if err != nil {
		return nil, err
	}
	info := vk.InstanceCreateInfo{
		SType: vk.StructureTypeInstanceCreateInfo,
		PApplicationInfo: &vk.ApplicationInfo{
			SType:       vk.StructureTypeApplicationInfo,
			PEngineName: "depthlookup\x00",
			ApiVersion:  vk.MakeVersion(1, 0, 0),
		},
	}
	extensions := listed(available, portabilityEnumeration, portabilityDependency)
	if available[portabilityEnumeration] {
		info.Flags = enumeratePortabilityFlags
	}
	if opts.NewSurface != nil {
		// Asked for Wayland, Mesa looks for a compositor, and complains on standard error if there is none.
		if os.Getenv("WAYLAND_DISPLAY") == "" && os.Getenv("XDG_RUNTIME_DIR") == "" {
			delete(available, "VK_KHR_wayland_surface")
		}
		extensions = append(extensions, listed(available, surfaceExtensions...)...)
	}
	info.PpEnabledExtensionNames = extensions
	if opts.Validate {
		if err := requestValidation(&info); err != nil {
			return nil, err
		}
	}
	info.EnabledExtensionCount = uint32(len(info.PpEnabledExtensionNames))

	defer lend(&info)()
	var made vk.Instance
	result := vk.CreateInstance(&info, nil, &made)
	if result == vk.ErrorIncompatibleDriver {
		return nil, errNoDevice
	}
	if err := check("vkCreateInstance", result); err != nil {
		return nil, err
	}
	in.handle = made
	if err := vk.InitInstance(made); err != nil {
		return nil, err
	}
	bindInstanceCalls(made)
	if opts.Validate {
		in.validator, err = startValidator(made, opts.OnMessage)
	}
	return in, err
}

// listed returns those of the names that are available, as C strings.
func listed(available map[string]bool, names ...string) (found []string) {
	for _, name := range names {
		if available[name] {
			found = append(found, name+"\x00")
		}
	}
	return found
}

func (in *instance) close() {
	in.validator.stop(in.handle)
	if in.handle != nil {
		vk.DestroyInstance(in.handle, nil)
	}
	instanceOpen.Store(false)
}
