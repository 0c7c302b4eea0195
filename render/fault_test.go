package render_test

import (
	"context"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
)

// failEachCall runs attempt once for each fallible Vulkan call that it makes, and
// fails that call. Memory runs out for the one call; a lost device stays lost.
// While heal has not been called the fault is in force.
func failEachCall(t *testing.T, attempt func(heal func()) error) {
	for result, want := range map[fault.Result]error{fault.OutOfMemory: gpu.ErrOutOfMemory, fault.DeviceLost: gpu.ErrDeviceLost} {
		for victim := 0; !t.Failed(); victim++ {
			var calls []string
			stop := fault.Inject(func(call string) fault.Result {
				calls = append(calls, call)
				if len(calls)-1 == victim || len(calls) > victim && result == fault.DeviceLost {
					return result
				}
				return fault.None
			})
			err := attempt(stop)
			stop()
			if len(calls) <= victim {
				t.Logf("%d calls were failed with %q", victim, want)
				if err != nil || victim == 0 {
					t.Errorf("with no fault: %v", err)
				}
				break
			}
			recovered := err == nil && result == fault.OutOfMemory && slices.Contains([]string{"vkAllocateMemory", "vkMapMemory"}, calls[victim])
			if !recovered && (!errors.Is(err, want) || !strings.Contains(err.Error(), calls[victim]) || strings.Contains(err.Error(), "\n")) || t.Failed() {
				t.Errorf("call %d, %s, failed with %q, and the error is: %v", victim, calls[victim], want, err)
			}
		}
	}
}

func TestAFaultWhileOpeningLeaksNothing(t *testing.T) {
	failEachCall(t, func(func()) error {
		dev, err := gpu.Open(gpu.Options{Validate: true, OnMessage: func(message string) { t.Error(message) }})
		if err != nil {
			return err
		}
		return dev.Close()
	})
}

// Validation reports any leak when the test closes the device.
func TestAFaultWhileRenderingIsOneLineAndSpoilsNoLaterFrame(t *testing.T) {
	dev, quads := gputest.Open(t), builtin(t, "quads")
	request := render.Request{Size: image.Pt(24, 16), Picture: true, Times: true, Overlay: halfGreenVeil(image.Rect(0, 0, 4, 4))}
	whole := mustNew(t, dev, quads)
	whole.Settings.Picture.Layout = "split"
	want := mustRender(t, whole, request).Picture

	failEachCall(t, func(heal func()) error {
		r, err := render.New(dev, quads)
		if err != nil {
			return err
		}
		defer r.Release()
		r.Settings = whole.Settings
		result, err := r.Render(request)
		if errors.Is(err, gpu.ErrDeviceLost) {
			r.Release()
		}
		heal()
		if errors.Is(err, gpu.ErrOutOfMemory) {
			result = mustRender(t, r, request)
		}
		if result.Picture != nil {
			expectPixels(t, "after a fault", result.Picture, want.RGBAAt)
		}
		return errors.Join(err, dev.Wait())
	})
}

func TestWhatAFailedFrameWouldHaveCachedIsDrawnAgain(t *testing.T) {
	r := newRenderer(t, builtin(t, "quads"))
	request := render.Request{Size: geometrySize, Shadow: true}
	setFlags(t, r, "shadow-size=64 light=0,0,1")
	want := mustRender(t, r, request).Shadow

	setFlags(t, r, "shadow-size=64 light=1,0,0.1")
	mustRender(t, r, request)
	setFlags(t, r, "shadow-size=64 light=0,0,1")
	stop := fault.Inject(func(call string) fault.Result {
		return map[string]fault.Result{"vkQueueSubmit": fault.OutOfMemory}[call]
	})
	_, err := r.Render(request)
	stop()
	if err == nil || !slices.Equal(mustRender(t, r, request).Shadow.Values, want.Values) {
		t.Errorf("after the error %v, the shadows are not those of the new light", err)
	}
}

func TestALostDeviceClosesWithFramesInFlight(t *testing.T) {
	var stop func()
	t.Cleanup(func() { stop() }) // after the device's
	dev := gputest.Open(t)
	r := mustNew(t, dev, builtin(t, "quads"))
	steadyFrames(t, dev, r, liveRequest(geometrySize))
	stop = fault.Inject(func(string) fault.Result { return fault.DeviceLost })
	if err := r.Finish(); !errors.Is(err, gpu.ErrDeviceLost) {
		t.Errorf("Finish returned %v", err)
	}
}

func TestACancelledFrameOfSlabsSpoilsNoLaterOne(t *testing.T) {
	dev := gputest.Open(t)
	request := render.Request{Size: image.Pt(24, 16), AO: true}
	whole, r := mustNew(t, dev, builtin(t, "quads")), mustNew(t, dev, builtin(t, "quads"))
	setFlags(t, whole, "ao-method=slabs ao-directions=33 ao-radius=1")
	want := mustRender(t, whole, request).AO

	r.Settings = whole.Settings
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := fault.Inject(fault.AfterFlush(cancel))
	_, err := r.RenderContext(ctx, request)
	stop()
	if !errors.Is(err, context.Canceled) || !slices.Equal(mustRender(t, r, request).AO.Values, want.Values) {
		t.Errorf("the error is %v, or the next frame differs from one that was left alone", err)
	}
}
