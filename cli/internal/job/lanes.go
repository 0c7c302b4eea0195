package job

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/depthlookup/depthlookup/render"
)

const (
	// Each lane holds its own copy of the scene, so these bound the memory.
	mostLanes          = 8
	mostTrianglesInAll = 8 << 20
	mostPixelsInAll    = 16 << 20
	leastPosesPerLane  = 8 // opening one takes as long as a few frames
)

// laneCount returns how many poses to draw at once. A GPU is kept busy by one device. A CPU
// driver transforms and bins triangles on one thread for each device, and leaves other cores idle.
func (d *drawer) laneCount(poses []pose) int {
	// Shaders, added effects, the overlay and lenses keep state from one pose to the next.
	keepsState := d.shader != nil || d.side != nil || len(d.Effects) > 0 ||
		cmp.Or(d.Session.Overlay, "off") != "off" || slices.ContainsFunc(poses, pose.distorted)
	if d.device.Adapter().Kind != "cpu" || keepsState {
		return 1
	}
	triangles, points := d.scene.Counts()
	size := poses[0].size
	return max(1, min(runtime.GOMAXPROCS(0), mostLanes, len(poses)/leastPosesPerLane,
		mostTrianglesInAll/max(triangles+points, 1), mostPixelsInAll/max(size.X*size.Y, 1)))
}

// openLanes returns the drawer and up to count-1 more like it. Fewer only cost time, so a failure to open one is passed over.
func (d *drawer) openLanes(count int) (lanes []*drawer, release func() error) {
	lanes = []*drawer{d}
	for len(lanes) < count {
		device, err := d.device.Twin()
		if err != nil {
			break
		}
		r, err := render.New(device, d.scene)
		if err != nil {
			_ = device.Close() // the first device reports any validation message
			break
		}
		r.Settings = d.r.Settings
		lanes = append(lanes, &drawer{Job: d.Job, device: device, r: r})
	}
	return lanes, func() (err error) {
		for _, lane := range lanes[1:] {
			lane.r.Release()
			err = errors.Join(err, lane.device.Close())
		}
		return err
	}
}

// drawInLanes yields each pose's frame, in order. The lanes take turns, and each
// draws its next pose meanwhile. They have all stopped by the time that the loop ends.
func drawInLanes(ctx context.Context, lanes []*drawer, poses []pose, requestFor func(pose) render.Request) iter.Seq2[*frame, error] {
	type outcome struct {
		*frame
		err error
	}
	return func(yield func(*frame, error) bool) {
		var running sync.WaitGroup
		stop := make(chan struct{})
		defer running.Wait()
		defer close(stop)
		outcomes := make([]chan outcome, len(lanes))
		for n, lane := range lanes {
			outcomes[n] = make(chan outcome, 1)
			running.Go(func() {
				for i := n; i < len(poses); i += len(lanes) {
					f, err := lane.draw(ctx, poses[i], requestFor(poses[i]))
					select {
					case outcomes[n] <- outcome{f, err}:
					case <-stop:
						return
					}
				}
			})
		}
		for i := range poses {
			if o := <-outcomes[i%len(lanes)]; !yield(o.frame, o.err) {
				return
			}
		}
	}
}
