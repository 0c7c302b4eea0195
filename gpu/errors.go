package gpu

import (
	"errors"
	"fmt"
	"strings"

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

// A callError is a Vulkan call that returned a bad result.
type callError struct {
	name   string
	result vk.Result
}

func (e callError) Error() string { return fmt.Sprintf("vulkan: %s: %v", e.name, e.Unwrap()) }

func (e callError) Unwrap() error {
	switch e.result {
	case vk.ErrorOutOfHostMemory, vk.ErrorOutOfDeviceMemory, vk.ErrorOutOfPoolMemory, vk.ErrorTooManyObjects:
		return ErrOutOfMemory
	case vk.ErrorDeviceLost:
		return ErrDeviceLost
	case vk.ErrorSurfaceLost:
		return ErrSurfaceLost
	case vk.ErrorOutOfDate:
		return ErrOutOfDate
	}
	return vk.Error(e.result)
}

// brief gives the call and its result, with no guess at the cause and no advice.
func (e callError) brief() string {
	return fmt.Sprintf("%s returned %q", e.name, strings.TrimPrefix(fmt.Sprint(vk.Error(e.result)), "vulkan error: "))
}

// check turns the result of the named call into an error.
func check(name string, result vk.Result) error {
	if result == vk.Success {
		return nil
	}
	return callError{name, result}
}

// call makes a Vulkan call that can fail, unless a test fails it first.
func call(name string, do func() vk.Result) error {
	if injected := fault.At(name); injected != fault.None {
		return check(name, vk.Result(injected))
	}
	return check(name, do())
}

// create calls one of Vulkan's many vkCreate functions.
func create[Owner, Handle any, Info interface{ Free() }](
	name string, do func(Owner, Info, *vk.AllocationCallbacks, *Handle) vk.Result, owner Owner, info Info,
) (Handle, error) {
	defer lend(info)()
	var made Handle
	err := call(name, func() vk.Result { return do(owner, info, nil, &made) })
	return made, err
}
