package job

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// warmUpFrames go untimed: drivers compile shaders in them.
const warmUpFrames = 2

// A timing holds medians over a run of frames, in milliseconds.
type timing struct {
	Device string `json:"device"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	Frames int    `json:"frames"`
	// Frame runs from the first command recorded to the last finished. Record is
	// the CPU's part of it, and GPU the sum of the passes.
	Frame  float64    `json:"frame_ms"`
	Record float64    `json:"record_ms"`
	GPU    float64    `json:"gpu_ms"`
	Passes []passTime `json:"passes"`
}

type passTime struct {
	Name string  `json:"name"`
	GPU  float64 `json:"gpu_ms"`
}

// Bench prints the time of each pass and of the frame. With orbit, the camera
// moves between frames, so that nothing cached for a still one is reused.
func (j *Job) Bench(ctx context.Context, orbit bool) error {
	if err := j.UseFirstPose(); err != nil {
		return err
	}
	return j.withPicture(ctx, func(device *gpu.Device, r *render.Renderer) error {
		request := render.Request{Size: j.size(), Picture: true, DrawOnly: true, Coarse: true}
		if err := j.addOverlay(ctx, device, r, &request); err != nil {
			return err
		}
		t, err := measure(ctx, device, r, request, cmp.Or(j.Frames, 40), func(int) error {
			if orbit {
				turnCamera(r, 0.25)
				j.side.Follow()
			}
			return nil
		})
		if err != nil {
			return err
		}
		j.warnOfIdleFlags(r, request, nil)
		j.warnOfAll(j.nonFinite())
		if j.JSON {
			return j.printJSON(t)
		}
		var text strings.Builder
		fmt.Fprintf(&text, "%s, %dx%d, medians of %d frames\n", plain.Text(t.Device), t.Width, t.Height, t.Frames)
		for _, pass := range append(t.Passes, passTime{"all passes", t.GPU}, passTime{"recording", t.Record}, passTime{"frame", t.Frame}) {
			fmt.Fprintf(&text, "%s\t%9.3f ms\n", plain.Text(pass.Name), pass.GPU)
		}
		return j.printTable(text.String())
	})
}

// turnCamera moves the last frame's eye about its target, around the up direction.
func turnCamera(r *render.Renderer, degrees float64) {
	c, framing := r.Result().Shot.Camera, &r.Settings.Camera
	if !framing.Eye.Given && r.Settings.FileCamera == "" {
		kept := framing.Or(r.Result().Shot.Scene.Framing) // a built-in scene's planes are part of what it shows
		framing.Near, framing.Far = kept.Near, kept.Far
	}
	turn := mgl64.QuatRotate(mgl64.DegToRad(degrees), c.Up.Normalize())
	framing.Eye, framing.Target = scene.Given(c.Target.Add(turn.Rotate(c.Eye.Sub(c.Target)))), scene.Given(c.Target)
}

// measure times so many frames, after the warm-up. It calls finished after every
// frame, with a count from 0 that includes the warm-up.
func measure(ctx context.Context, device *gpu.Device, r *render.Renderer, request render.Request, frames int, finished func(frame int) error) (timing, error) {
	request.Times = true
	var whole, record []time.Duration
	var passes [][]time.Duration
	for frame := -warmUpFrames; frame < frames; frame++ {
		start := time.Now()
		waited, err := submit(ctx, device, r, request)
		recorded := time.Since(start) - waited
		if err == nil {
			err = r.Finish()
		}
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return timing{}, err
		}
		if frame >= 0 {
			whole, record, passes = append(whole, time.Since(start)), append(record, recorded), append(passes, slices.Clone(r.Result().Times))
		}
		if err := finished(frame + warmUpFrames); err != nil {
			return timing{}, err
		}
	}

	t := timing{Device: device.Adapter().Name, Width: request.Size.X, Height: request.Size.Y, Frames: frames, Frame: median(whole), Record: median(record)}
	for i, pass := range r.Result().Plan.Passes() {
		if strings.HasPrefix(pass.Name, "read-") {
			continue // a copy to the CPU is no part of drawing
		}
		times := make([]time.Duration, frames)
		for frame := range times {
			times[frame] = passes[frame][i]
		}
		t.Passes = append(t.Passes, passTime{pass.Name, median(times)})
		t.GPU = addTimes(t.GPU, median(times))
	}
	return t, nil
}

// submit draws a frame, and returns how much of the time went in waiting for the device.
func submit(ctx context.Context, device *gpu.Device, r *render.Renderer, request render.Request) (waited time.Duration, err error) {
	if err := r.Prepare(request); err != nil {
		return 0, err
	}
	cmd, err := device.BeginContext(ctx)
	if err != nil {
		return 0, err
	}
	err = r.Draw(cmd, nil)
	return cmd.Waited(), err
}

// median returns milliseconds.
func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2].Microseconds()) / 1000
}

// addTimes adds milliseconds, and keeps the sum to whole microseconds so that it prints short.
func addTimes(a, b float64) float64 { return math.Round(1000*(a+b)) / 1000 }
