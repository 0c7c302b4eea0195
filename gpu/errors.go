package gpu

import (
	"errors"
	"fmt"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/fault"
)

// Errors to test for with [errors.Is].
var (
	ErrOutOfMemory = errors.New("out of memory: try a smaller size or model")
	ErrDeviceLost  = errors.New("the device was lost: its driver failed or was reset, so start again")
	ErrSurfaceLost = errors.New("the window's surface was lost: its display has gone, so start again")
	// ErrOutOfDate means that the window changed. Call [Swapchain.Update] and draw again.
	ErrOutOfDate = errors.New("the swapchain is out of date")
)

// check names the call that returned a bad result.
func check(name string, result vk.Result) error {
	var cause error
	switch result {
	case vk.Success:
		return nil
	case vk.ErrorOutOfHostMemory, vk.ErrorOutOfDeviceMemory, vk.ErrorOutOfPoolMemory, vk.ErrorTooManyObjects:
		cause = ErrOutOfMemory
	case vk.ErrorDeviceLost:
		cause = ErrDeviceLost
	case vk.ErrorSurfaceLost:
		cause = ErrSurfaceLost
	case vk.ErrorOutOfDate:
		cause = ErrOutOfDate
	default:
		cause = vk.Error(result)
	}
	return fmt.Errorf("vulkan: %s: %w", name, cause)
}

// call makes a Vulkan call that can fail, unless a test fails it first.
func call(name string, do func() vk.Result) error {
	if injected := fault.At(name); injected != fault.None {
		return check(name, vk.Result(injected))
	}
	return check(name, do())
}

// create calls one of Vulkan's many vkCreate functions. It frees info's C copy,
// which vulkan-go would otherwise leak.
func create[Owner, Handle any, Info interface{ Free() }](
	name string, do func(Owner, Info, *vk.AllocationCallbacks, *Handle) vk.Result, owner Owner, info Info,
) (Handle, error) {
	defer info.Free()
	var made Handle
	err := call(name, func() vk.Result { return do(owner, info, nil, &made) })
	return made, err
}
