// Package fault lets tests make Vulkan calls fail, as no healthy driver will on demand.
package fault

import "sync/atomic"

// A Result is a VkResult.
type Result int32

// The results that tests inject.
const (
	None                 Result = 0
	OutOfMemory          Result = -2
	InitializationFailed Result = -3
	DeviceLost           Result = -4
	SurfaceLost          Result = -1000000000
	OutOfDate            Result = -1000001004
	Suboptimal           Result = 1000001003
)

var injector atomic.Pointer[func(call string) Result]

// Inject has decide consulted before each fallible call, by the call's Vulkan
// name, until stop is called.
func Inject(decide func(call string) Result) (stop func()) {
	injector.Store(&decide)
	return func() { injector.Store(nil) }
}

// At returns what the call should return instead of its own result, or None.
func At(call string) Result {
	if decide := injector.Load(); decide != nil {
		return (*decide)(call)
	}
	return None
}

// First returns an argument for [Inject] that gives result to the first n calls of one name.
func First(n int, name string, result Result) func(call string) Result {
	var seen atomic.Int64
	return func(call string) Result {
		if call == name && seen.Add(1) <= int64(n) {
			return result
		}
		return None
	}
}

// AfterFlush returns an argument for [Inject] that fails nothing. It calls do whenever recording
// goes on straight after a submission, as it does when a frame goes to the device in parts.
func AfterFlush(do func()) func(call string) Result {
	var submitted atomic.Bool
	return func(call string) Result {
		if submitted.Swap(call == "vkQueueSubmit") && call != "vkWaitForFences" {
			do()
		}
		return None
	}
}
