package graph

import (
	"errors"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
)

// A Runner replays a plan on a device. A steady frame allocates nothing.
type Runner struct {
	// Timed measures each pass, where the device has timestamps. See [Runner.Times].
	Timed bool

	device      *gpu.Device
	current     *instance
	lastSlot    int
	dropHistory bool
	graphics    pipelineCache[gpu.PipelineDesc]
	compute     pipelineCache[gpu.ComputeDesc]

	// Timers outlast plans: validation layers remember every query that was ever reset.
	timers [gpu.FramesInFlight]struct {
		*gpu.Timer
		intervals int
	}

	context Context
}

// NewRunner returns a runner with no plan.
func NewRunner(device *gpu.Device) *Runner { return &Runner{device: device} }

// Load makes the resources for a plan, and drops the last one with its
// unfinished downloads. A persistent texture or a buffer keeps its contents if the
// new graph declares it with the same name and description, even if no pass that runs
// uses it. If Load fails, the last plan stays.
func (r *Runner) Load(plan *Plan) error {
	// Lavapipe (Mesa 22.3) can corrupt its heap: lp_fence_signalled takes no lock, so one of its threads
	// may free a fence that another is still signalling. That needs several passes queued at once.
	// This wait shortens the queue, at next to no cost, but it is no cure: one frame's passes are enough.
	if r.device.Adapter().Kind == "cpu" {
		if err := r.device.Wait(); err != nil {
			return err
		}
	}
	var last history
	if r.current != nil && !r.dropHistory {
		last = r.current.history
	}
	next, err := instantiate(r.device, plan, last)
	if err != nil {
		return err
	}
	r.current.release(next.history)
	r.current, r.dropHistory = next, false
	r.graphics.age()
	r.compute.age()
	return nil
}

// DropHistory makes the next [Runner.Load] start every persistent texture and buffer
// from zero, as a new scene calls for. To clear one of them in a frame, see [Graph.Clear].
func (r *Runner) DropHistory() { r.dropHistory = true }

// Release frees all that the runner holds.
func (r *Runner) Release() {
	r.current.release(nil)
	r.current = nil
	for i := range r.timers {
		r.timers[i].Release()
	}
	clear(r.timers[:])
	r.graphics.release()
	r.compute.release()
}

// Draw records a frame and submits it. windowImage is the swapchain's image if
// the graph has a [Graph.Window], and otherwise nil. First it delivers the
// downloads of the frame that last had this slot.
func (r *Runner) Draw(cmd *gpu.Commands, windowImage *gpu.Texture) error {
	in := r.current
	if in == nil {
		cmd.Fail(errors.New("the runner has no plan: load one first"))
		return cmd.Submit()
	}
	sl := &in.slots[cmd.Slot()]
	cmd.Fail(r.deliverUpTo(cmd.Slot()))
	flushed := false
	if !cmd.Fail(in.setWindow(windowImage)) {
		sl.timer = r.timerFor(cmd, len(in.steps))
		in.resumeHistory(cmd)
		flushed = r.recordFrame(cmd, sl)
	}
	err := cmd.Submit()
	sl.submitted, r.lastSlot = err == nil, cmd.Slot()
	if flushed && err != nil {
		in.resumed = false // the device stopped in mid-frame, where no barrier of the plan expects it
	}
	in.noteHistoryStates(sl.submitted)
	return err
}

// Finish waits for the frames in flight and delivers their downloads, oldest first.
func (r *Runner) Finish() error {
	if err := r.device.Wait(); err != nil || r.current == nil {
		return err
	}
	return r.deliverUpTo(r.lastSlot)
}

// deliverUpTo delivers a slot's frame, after any older one that was passed over
// when the device began a frame that this runner did not draw.
func (r *Runner) deliverUpTo(last int) error {
	for i := r.lastSlot + 1; ; i++ {
		if err := r.current.deliver(&r.current.slots[i%gpu.FramesInFlight]); err != nil || i%gpu.FramesInFlight == last {
			return err
		}
	}
}

// Times returns what each of [Plan.Passes] took, with its barriers, in the
// latest timed frame to have been delivered. The slice is reused.
func (r *Runner) Times() []time.Duration {
	if r.current == nil {
		return nil
	}
	return r.current.times
}

// timerFor returns nil if the frame is not to be timed, or cannot be.
func (r *Runner) timerFor(cmd *gpu.Commands, intervals int) *gpu.Timer {
	t := &r.timers[cmd.Slot()]
	if !r.Timed {
		return nil
	}
	if t.intervals < intervals {
		larger, err := r.device.NewTimer(intervals)
		if err != nil && !errors.Is(err, errors.ErrUnsupported) {
			cmd.Fail(err)
			return nil
		}
		t.Release()
		t.Timer, t.intervals = larger, intervals
	}
	return t.Timer
}
