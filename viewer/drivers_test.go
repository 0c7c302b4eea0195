//go:build unix

package viewer

import (
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/xtest"
)

const acquireCall, presentCall = "vkAcquireNextImageKHR", "vkQueuePresentKHR"

// A driver counts Vulkan calls, and gives some of them a result of the test's choice.
type driver struct {
	calls   map[string]int
	results map[string]fault.Result
}

func injectDriver(t *testing.T) *driver {
	d := &driver{map[string]int{}, map[string]fault.Result{}}
	t.Cleanup(fault.Inject(func(call string) fault.Result {
		d.calls[call]++
		return d.results[call]
	}))
	return d
}

// resize waits for the window's new size without drawing.
func resize(t *testing.T, v *viewer, size image.Point) {
	t.Helper()
	v.window.SetSize(size.X, size.Y)
	xtest.Eventually(t, "the window has its new size", func() bool {
		v.pace.wake()
		if err := v.receiveEvents(); err != nil {
			t.Fatal(err)
		}
		return v.window.size == size
	})
}

func TestTheWindowMovesToTheNextDevice(t *testing.T) {
	claimDisplay(t)
	gputest.TwoDevices(t)
	for call, result := range map[string]fault.Result{
		"vkCreateDevice":                       fault.InitializationFailed,
		"vkGetPhysicalDeviceSurfaceSupportKHR": fault.SurfaceLost,
		"vkCreateSwapchainKHR":                 fault.InitializationFailed,
	} {
		for _, named := range []string{"", "0"} {
			var lines []string
			options := smallOptions(t)
			options.Frames, options.Session.Overlay, options.Device.Device = 1, "off", named
			options.Device.OnWarning = func(message string) { lines = append(lines, message) }
			stop := fault.Inject(fault.First(1, call, result))
			err := Run(t.Context(), builtin(t, "cube"), options)
			stop()
			if err != nil {
				lines = append(lines, err.Error())
			}
			said := strings.Join(lines, "\n")
			if len(lines) != 1 || !strings.Contains(said, call) || strings.Contains(said, "has gone") ||
				(err == nil) != (named == "") || strings.Contains(said, "drawing on device 1") != (named == "") {
				t.Errorf("with --device=%s and a fault in %s, the error is %v, and it said %q", named, call, err, said)
			}
		}
	}
}

func TestALastingSuboptimalSwapchainIsRebuiltOnce(t *testing.T) {
	v := openViewer(t, "cube", smallOptions(t))
	d := injectDriver(t)
	d.results[acquireCall], d.results[presentCall] = fault.Suboptimal, fault.Suboptimal
	draw(t, v, 6)
	if n := d.calls["vkCreateSwapchainKHR"]; n != 1 {
		t.Fatalf("%d swapchains were made", n)
	}
	xtest.Eventually(t, "the window would sleep", func() bool {
		if _, err := v.turn(); err != nil {
			t.Fatal(err)
		}
		return !v.hasWork()
	})

	// The surface changes, and only the driver's result tells the swapchain so.
	old, larger := v.window.size, image.Pt(240, 180)
	resize(t, v, larger)
	v.window.size = old
	draw(t, v, 4)
	if n := d.calls["vkCreateSwapchainKHR"]; n != 2 || v.Size != larger {
		t.Errorf("after the surface changed, %d swapchains have been made, and the size is %v", n, v.Size)
	}
}

func TestADragBuildsNoPipeline(t *testing.T) {
	v := openViewer(t, "cube", smallOptions(t))
	draw(t, v, 4)
	d := injectDriver(t)
	d.results[acquireCall] = fault.OutOfDate
	for step := range 3 {
		resize(t, v, image.Pt(210+10*step, 150))
		if err := v.frame(); !errors.Is(err, gpu.ErrOutOfDate) {
			t.Fatalf("the frame gave %v", err)
		}
	}
	clear(d.results)
	draw(t, v, 2)
	if n := d.calls["vkCreateGraphicsPipelines"] + d.calls["vkCreateComputePipelines"]; n != 0 || v.Size.X != 230 {
		t.Errorf("%d pipelines were built, and the size is %v", n, v.Size)
	}
}

func TestWhereAResizeBlocksEventsTheCallbackDraws(t *testing.T) {
	v := openViewer(t, "cube", smallOptions(t))
	v.window.resizeBlocksEvents = true
	d := injectDriver(t)
	larger := image.Pt(260, 190)
	resize(t, v, larger)
	xtest.Eventually(t, "a frame is drawn while events are received", func() bool {
		if err := v.receiveEvents(); err != nil {
			t.Fatal(err)
		}
		return v.Size == larger && d.calls[presentCall] > 0
	})
}
