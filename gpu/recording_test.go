package gpu_test

import (
	"encoding/binary"
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/fault"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

// Each dispatch appends a digit to a number, which then tells what ran and in what order.
func TestARecordingRunsInPlaceUntilItIsForgotten(t *testing.T) {
	dev := gputest.Open(t)
	buffer := keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 16, Usage: gpu.Storage, Memory: gpu.Download})))
	group := keep(t, must(dev.NewBindGroup(gpu.StorageBuffer(buffer))))
	pipeline := keep(t, must(dev.NewComputePipeline(gpu.ComputeDesc{
		Shader: affine(), Constants: gpu.Constants{3: 10}, Groups: [gpu.MaxGroups]gpu.GroupLayout{group.Layout()},
	})))
	computing := gpu.State{Stages: gpu.StageComputeShader, Access: gpu.AccessShaderRead | gpu.AccessShaderWrite}
	appendDigit := func(c *gpu.Commands, digit uint32) {
		c.Barrier(gpu.Barrier{Buffer: buffer, From: computing, To: computing})
		c.SetPipeline(pipeline)
		c.SetGroup(0, group)
		c.Push(gpu.Bytes(&digit))
		c.Dispatch(image.Pt(1, 1))
	}

	recording := keep(t, dev.NewRecording())
	// The middle digit is that of the frame which recorded it, once in each slot.
	for frame, want := range []uint32{809, 819, 809, 819, 849, 859, 849} {
		if frame == 4 {
			recording.Forget()
		}
		clear(buffer.Mapped())
		c := must(dev.Begin())
		appendDigit(c, 8)
		c.Replay(recording, func() { appendDigit(c, uint32(frame)) })
		appendDigit(c, 9)
		c.Barrier(gpu.Barrier{Buffer: buffer, From: computing, To: gpu.AsHostRead})
		must(0, errors.Join(c.Submit(), dev.Wait()))
		if got := binary.NativeEndian.Uint32(buffer.Mapped()); got != want {
			t.Errorf("frame %d made %d, want %d", frame, got, want)
		}
	}
}

func TestAReleasedRecordingsBuffersAreUsedAgain(t *testing.T) {
	dev, made := gputest.Open(t), 0
	defer fault.Inject(func(call string) fault.Result {
		if call == "vkAllocateCommandBuffers" {
			made++
		}
		return fault.None
	})()
	for range 10 {
		recording, c := dev.NewRecording(), must(dev.Begin())
		c.Replay(recording, func() {})
		recording.Release()
		must(0, c.Submit())
	}
	if made != gpu.FramesInFlight {
		t.Errorf("ten recordings made %d command buffers", made)
	}
}

func TestAMisusedRecordingIsAnErrorAndKeepsNothing(t *testing.T) {
	dev := gputest.Open(t)
	r, other, nothing := keep(t, newRamp(dev, gpu.D16, copyFragment(), gpu.Sampler{})), keep(t, dev.NewRecording()), func() {}
	for _, misuse := range []struct {
		want   string
		record func(c *gpu.Commands)
	}{
		{"no pipeline is set", func(c *gpu.Commands) { c.Draw(3) }},
		{"cannot stream", func(c *gpu.Commands) { c.Stream([]byte{1}) }},
		{"outside any pass or other recording", func(c *gpu.Commands) { c.Replay(other, nothing) }},
	} {
		recording := keep(t, dev.NewRecording())
		for range gpu.FramesInFlight + 1 { // the last would replay what the first left
			c := must(dev.Begin())
			c.Replay(recording, func() { misuse.record(c) })
			if err := c.Submit(); err == nil || !strings.Contains(err.Error(), misuse.want) {
				t.Errorf("got %v, want %q", err, misuse.want)
			}
		}
	}

	inFrame := func(record func(*gpu.Commands)) error {
		c := must(dev.Begin())
		record(c)
		return c.Submit()
	}
	for want, err := range map[string]error{
		"only a frame": dev.SubmitNow(func(c *gpu.Commands) { c.Replay(other, nothing) }),
		"only once":    inFrame(func(c *gpu.Commands) { c.Replay(other, nothing); c.Replay(other, nothing) }),
		"outside any pass": inFrame(func(c *gpu.Commands) {
			c.BeginPass(&gpu.Pass{Depth: gpu.Target{View: r.depth.View(), Load: gpu.Clear}})
			c.Replay(other, nothing)
		}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
