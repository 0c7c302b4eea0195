package gpu

import (
	"errors"
	"fmt"
	"time"

	vk "github.com/vulkan-go/vulkan"
)

// A Timer measures the device's time between marks in a frame.
type Timer struct {
	device *Device
	pool   vk.QueryPool
	ticks  []uint64
}

// NewTimer makes a timer for marks 0 to intervals. On a device without
// timestamps the error is [errors.ErrUnsupported].
func (d *Device) NewTimer(intervals int) (*Timer, error) {
	if d.queues.timestampBits == 0 {
		return nil, fmt.Errorf("%s has no timestamps: %w", d.adapter.Name, errors.ErrUnsupported)
	}
	pool, err := create("vkCreateQueryPool", vk.CreateQueryPool, d.handle, &vk.QueryPoolCreateInfo{
		SType: vk.StructureTypeQueryPoolCreateInfo, QueryType: vk.QueryTypeTimestamp, QueryCount: uint32(intervals + 1),
	})
	if err != nil {
		return nil, err
	}
	return &Timer{d, pool, make([]uint64, intervals+1)}, nil
}

// Mark notes the time at which all earlier commands have finished. A frame that
// uses a timer sets marks from 0 up, and mark 0 outside a pass.
func (c *Commands) Mark(t *Timer, mark int) {
	if !c.open() {
		return
	}
	if mark == 0 {
		vk.CmdResetQueryPool(c.handle, t.pool, 0, uint32(len(t.ticks)))
	}
	vk.CmdWriteTimestamp(c.handle, vk.PipelineStageBottomOfPipeBit, t.pool, uint32(mark))
}

// Read fills intervals with the times between marks, once their frame has finished.
// It waits for one more mark than there are intervals, so the frame must have set as many.
func (t *Timer) Read(intervals []time.Duration) error {
	d, marks := t.device, min(len(intervals)+1, len(t.ticks))
	err := call("vkGetQueryPoolResults", func() vk.Result {
		return vk.GetQueryPoolResults(d.handle, t.pool, 0, uint32(marks), uint(8*marks), first(t.ticks), 8,
			vk.QueryResultFlags(vk.QueryResult64Bit|vk.QueryResultWaitBit))
	})
	period := d.tick.nanoseconds(time.Now())
	for i := 0; i < marks-1 && err == nil; i++ {
		intervals[i] = elapsed(t.ticks[i], t.ticks[i+1], d.queues.timestampBits, period)
	}
	return err
}

// A tickPeriod is the length of a timestamp's tick. Vulkan means it to be constant, but MoltenVK on Intel
// and AMD GPUs measures it anew between one query and the next, and its first answer is only a guess.
type tickPeriod struct {
	physical vk.PhysicalDevice
	drifts   bool
	value    float64
	readAt   time.Time
}

// tickPeriodLife spaces the queries, since each one can stall the GPU.
const tickPeriodLife = 250 * time.Millisecond

func (p *tickPeriod) nanoseconds(now time.Time) float64 {
	if p.readAt.IsZero() || p.drifts && now.Sub(p.readAt) >= tickPeriodLife {
		var properties vk.PhysicalDeviceProperties
		vk.GetPhysicalDeviceProperties(p.physical, &properties)
		defer properties.Free()
		properties.Deref()
		properties.Limits.Deref()
		p.value, p.readAt = float64(properties.Limits.TimestampPeriod), now
	}
	return p.value
}

// elapsed allows for a counter that has only some valid bits and may wrap.
func elapsed(from, to uint64, validBits uint32, tickNanoseconds float64) time.Duration {
	unused := 64 - validBits
	ticks := int64((to-from)<<unused) >> unused // negative if the marks finished out of order
	return time.Duration(float64(max(ticks, 0)) * tickNanoseconds)
}

// Release destroys the timer once the frames in flight have finished.
func (t *Timer) Release() {
	if t == nil {
		return
	}
	t.device.frames.destroyLater(func() {
		vk.DestroyQueryPool(t.device.handle, t.pool, nil)
		t.pool = vk.NullQueryPool
	})
}
