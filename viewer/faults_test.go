//go:build unix

package viewer

import (
	"errors"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
)

// runWithFault fails the nth call of that name, and reports whether there was one.
func runWithFault(t *testing.T, name string, nth int, result fault.Result) (injected bool, err error) {
	t.Helper()
	seen := 0
	defer fault.Inject(func(call string) fault.Result {
		if call != name {
			return fault.None
		}
		seen++
		if seen != nth {
			return fault.None
		}
		injected = true
		return result
	})()
	options := smallOptions(t)
	options.Frames, options.Session.Overlay = 6, "stats"
	err = Run(t.Context(), builtin(t, "cube"), options)
	return injected, err
}

func TestSwapchainFaultsRecoverOrEndClearly(t *testing.T) {
	claimDisplay(t)
	const acquire, present = "vkAcquireNextImageKHR", "vkQueuePresentKHR"
	for _, c := range []struct {
		call   string
		nth    int
		result fault.Result
		want   error
	}{
		{acquire, 3, fault.OutOfDate, nil},
		{acquire, 3, fault.Suboptimal, nil},
		{present, 3, fault.OutOfDate, nil},
		{present, 3, fault.Suboptimal, nil},
		{acquire, 3, fault.SurfaceLost, gpu.ErrSurfaceLost},
		{present, 3, fault.SurfaceLost, gpu.ErrSurfaceLost},
		{"vkGetPhysicalDeviceSurfaceCapabilitiesKHR", 1, fault.SurfaceLost, gpu.ErrSurfaceLost},
		{"vkCreateSwapchainKHR", 1, fault.OutOfMemory, gpu.ErrOutOfMemory},
		{"vkCreateSemaphore", 5, fault.OutOfMemory, gpu.ErrOutOfMemory},
		{"vkCreateFramebuffer", 2, fault.OutOfMemory, gpu.ErrOutOfMemory},
		{"vkCreateGraphicsPipelines", 1, fault.OutOfMemory, gpu.ErrOutOfMemory},
		{present, 3, fault.DeviceLost, gpu.ErrDeviceLost},
		{"vkQueueSubmit", 7, fault.DeviceLost, gpu.ErrDeviceLost},
		{"vkWaitForFences", 6, fault.DeviceLost, gpu.ErrDeviceLost},
	} {
		injected, err := runWithFault(t, c.call, c.nth, c.result)
		if !injected || !errors.Is(err, c.want) || err != nil && strings.Contains(err.Error(), "\n") {
			t.Errorf("%s returning %d (reached: %t) gave %v, want %v", c.call, c.result, injected, err, c.want)
		}
		if testing.Short() {
			return
		}
	}
}

func TestRunningOutOfMemoryForASettingKeepsTheLast(t *testing.T) {
	v := openViewer(t, "cube", smallOptions(t))
	stop := fault.Inject(func(call string) fault.Result {
		if call == "vkCreateImage" {
			return fault.OutOfMemory
		}
		return fault.None
	})
	defer stop()
	v.Renderer.Settings.AO.On = true
	draw(t, v, 2)
	if v.Renderer.Settings.AO.On || !strings.Contains(v.Problem, "out of memory") {
		t.Errorf("AO is on: %t, and the problem is %q", v.Renderer.Settings.AO.On, v.Problem)
	}
}
