package render_test

import (
	"image"
	"slices"
	"testing"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// drawWithoutWaiting draws a frame as a window does.
func drawWithoutWaiting(tb testing.TB, dev *gpu.Device, r *render.Renderer, request render.Request) {
	if err := r.Prepare(request); err != nil {
		tb.Fatal(err)
	}
	cmd, err := dev.Begin()
	if err != nil {
		tb.Fatal(err)
	}
	if err := r.Draw(cmd, nil); err != nil {
		tb.Fatal(err)
	}
}

// openUnvalidated is for measuring, which the validation layer would distort.
func openUnvalidated(tb testing.TB) *gpu.Device {
	dev, err := gpu.Open(gpu.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = dev.Close() }) // it fails only under validation
	return dev
}

// steadyFrames returns a function that draws the next frame, once the first few have made what they need.
func steadyFrames(tb testing.TB, dev *gpu.Device, r *render.Renderer, request render.Request) func() {
	request.Picture, request.DrawOnly = true, true
	next := func() {
		r.Settings.Time += 0.1
		drawWithoutWaiting(tb, dev, r, request)
	}
	for range 2 * gpu.FramesInFlight {
		next()
	}
	return next
}

// liveRequest asks for all that the full overlay does.
func liveRequest(size image.Point) render.Request {
	return render.Request{
		Size: size, Coarse: true, Legend: true, Histogram: true, Times: true, Smoothing: 0.5,
		Probe: scene.Given(size.Div(2)), Overlay: halfGreenVeil(image.Rect(0, 0, 8, 8)),
	}
}

func TestASteadyFrameAllocatesNothing(t *testing.T) {
	dev, size := openUnvalidated(t), image.Pt(32, 24)
	for _, c := range []struct {
		scene, flags string
		request      render.Request
	}{
		{"cube", "", render.Request{Size: size}},
		{"quads", "layout=inset msaa=4 colormap=turbo", liveRequest(size)},
		{"cube", "mapping=equalize", render.Request{Size: image.Pt(200, 150)}},
		{"cube", "ao=true view=color ao-method=slabs ao-directions=3", render.Request{Size: size}},
		{"cube", "shadows=true shadow-size=64 ao=true dof=true edges=true", render.Request{Size: size}},
	} {
		r := mustNew(t, dev, builtin(t, c.scene))
		setFlags(t, r, c.flags)
		next := steadyFrames(t, dev, r, c.request)
		// The mean is rounded down, so one run holds many frames.
		if n := testing.AllocsPerRun(2, func() {
			for range 10 {
				next()
			}
		}); n != 0 {
			t.Errorf("%s with %q: ten frames allocate %g times", c.scene, c.flags, n)
		}
	}
}

// The frame is tiny, so that this is mostly the cost of recording and submitting.
func BenchmarkSteadyFrame(b *testing.B) {
	dev := openUnvalidated(b)
	next := steadyFrames(b, dev, mustNew(b, dev, builtin(b, "cube")), render.Request{Size: image.Pt(16, 16), Coarse: true})
	b.ReportAllocs()
	for b.Loop() {
		next()
	}
}

// What the automatic range and the histogram add to a fixed range. The frames
// take turns, so that a busy machine slows each kind alike.
func BenchmarkRangeAndHistogram(b *testing.B) {
	for _, name := range []string{"cube", "courtyard"} {
		b.Run(name, func(b *testing.B) {
			dev, size := openUnvalidated(b), image.Pt(1920, 1080)
			var kinds [3]func()
			for i, flags := range []string{"range=1,50", "", ""} {
				r := mustNew(b, dev, builtin(b, name))
				setFlags(b, r, flags)
				kinds[i] = steadyFrames(b, dev, r, render.Request{Size: size, Coarse: true, Legend: true, Histogram: i == 2})
			}
			var times [len(kinds)][]time.Duration
			for b.Loop() {
				for i, next := range kinds {
					start := time.Now()
					next()
					if dev.Wait() != nil {
						b.Fatal("the device failed")
					}
					times[i] = append(times[i], time.Since(start))
				}
			}
			median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[len(times[i])/2].Seconds() }
			b.ReportMetric(1000*median(0), "ms/fixed-frame")
			b.ReportMetric(100*(median(1)/median(0)-1), "%range")
			b.ReportMetric(100*(median(2)/median(0)-1), "%range+histogram")
		})
	}
}
