package check

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// timedSize is small enough for a driver that draws on the CPU.
var timedSize = image.Pt(640, 360)

// A FrameTime is the median time of a frame, from its first command recorded to its last finished.
type FrameTime struct {
	// Flags make the bench command draw the same frame.
	Flags        string  `json:"flags"`
	Milliseconds float64 `json:"frame_ms"`
}

func timeFrames(ctx context.Context, opts gpu.Options) (times []FrameTime, err error) {
	courtyard, err := scene.Builtin("courtyard")
	if err != nil {
		return nil, err
	}
	device, err := gpu.Open(opts)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, device.Close()) }()
	r, err := render.New(device, courtyard)
	if err != nil {
		return nil, err
	}
	defer r.Release()
	for _, flags := range []string{"--view=depth", "--view=color", "--view=color --shadows --ao"} {
		r.Settings = render.DefaultSettings()
		if err := setFlags(&r.Settings, flags); err != nil {
			return times, err
		}
		// The median leaves out the first two, in which the driver compiles shaders.
		var frames [5]time.Duration
		for i := range frames {
			start := time.Now()
			_, err := r.RenderContext(ctx, render.Request{Size: timedSize, Picture: true, DrawOnly: true, Coarse: true})
			if err != nil {
				return times, err
			}
			frames[i] = time.Since(start)
		}
		slices.Sort(frames[:])
		times = append(times, FrameTime{fmt.Sprintf("--scene=courtyard --size=%dx%d %s", timedSize.X, timedSize.Y, flags), float64(frames[len(frames)/2].Microseconds()) / 1000})
	}
	return times, nil
}
