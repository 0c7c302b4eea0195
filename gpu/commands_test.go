package gpu_test

import (
	"encoding/binary"
	"errors"
	"image"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

func TestDepthIsSampledAndCopiedInEveryFormat(t *testing.T) {
	dev := gputest.Open(t)
	for _, format := range gpu.DepthFormats() {
		if !dev.Adapter().Supports(format, gpu.Attachment|gpu.Sampled) {
			continue
		}
		r := keep(t, newRamp(dev, format, copyFragment(), gpu.Sampler{}))
		must(0, dev.SubmitNow(r.record))
		sampled, copied := readLevel(dev, r.color, 0, gpu.AsColorAttachment), readLevel(dev, r.depth, 0, gpu.AsSampled)
		step := math.Exp2(-float64(min(format.DepthBits(), 23)))
		for i := range rampSize.X * rampSize.Y {
			want := (float64(i%rampSize.X) + 0.5) / float64(rampSize.X)
			if s, c := gpu.R32F.Value(sampled, i, 0), format.Value(copied, i, 0); math.Abs(s-want) > step || math.Abs(c-want) > step {
				t.Errorf("%s: texel %d samples as %g and copies as %g, want %g", format, i, s, c, want)
			}
		}
	}
}

func TestComparisonSamplers(t *testing.T) {
	dev := gputest.Open(t)
	compare := shader("compare.frag", `
		layout(binding = 0) uniform sampler2DShadow depth;
		layout(location = 0) out float passes;
		void main() { passes = texture(depth, vec3(gl_FragCoord.xy / vec2(8.0, 2.0), 5.0 / 16.0)); }`)
	// The ramp stores 1/16, 3/16, 5/16 and so on.
	for op, want := range map[gpu.Compare]string{
		gpu.Never: "00000000", gpu.Less: "00011111", gpu.Equal: "00100000", gpu.LessOrEqual: "00111111",
		gpu.Greater: "11000000", gpu.NotEqual: "11011111", gpu.GreaterOrEqual: "11100000", gpu.Always: "11111111",
	} {
		r := keep(t, newRamp(dev, gpu.D32, compare(), gpu.Sampler{Compare: op}))
		must(0, dev.SubmitNow(r.record))
		texels, got := readLevel(dev, r.color, 0, gpu.AsColorAttachment), make([]byte, rampSize.X)
		for x := range got {
			got[x] = '0' + byte(gpu.R32F.Value(texels, x, 0))
		}
		if string(got) != want {
			t.Errorf("%s: got %s, want %s", op, got, want)
		}
	}
}

var affine = shader("affine.comp", `
	layout(local_size_x = 4) in;
	layout(constant_id = 3) const uint scale = 0;
	layout(push_constant) uniform Push { uint offset; };
	layout(binding = 0) buffer Numbers { uint numbers[]; };
	void main() { numbers[gl_GlobalInvocationID.x] = numbers[gl_GlobalInvocationID.x] * scale + offset; }`)

func TestComputeSeesItsBufferConstantsAndPushes(t *testing.T) {
	dev := gputest.Open(t)
	numbers := []uint32{2, 3, 5, 7, 11, 13, 17, 19}
	buffer := keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 32, Usage: gpu.Storage | gpu.CopySource, Fill: gpu.From(gpu.SliceBytes(numbers))})))
	group := keep(t, must(dev.NewBindGroup(gpu.StorageBuffer(buffer))))
	pipeline := keep(t, must(dev.NewComputePipeline(gpu.ComputeDesc{
		Shader: affine(), Constants: gpu.Constants{3: 10}, Groups: [gpu.MaxGroups]gpu.GroupLayout{group.Layout()},
	})))
	result := readBack(dev, 32, func(c *gpu.Commands, to *gpu.Buffer) {
		c.SetPipeline(pipeline)
		c.SetGroup(0, group)
		c.Push(gpu.Bytes(new(uint32(7))))
		c.Dispatch(image.Pt(2, 1))
		c.Barrier(gpu.Barrier{Buffer: buffer, From: gpu.State{Stages: gpu.StageComputeShader, Access: gpu.AccessShaderWrite}, To: gpu.AsCopySource})
		c.CopyBuffer(buffer, to)
	})
	for i, n := range numbers {
		if got := binary.NativeEndian.Uint32(result[4*i:]); got != 10*n+7 {
			t.Errorf("%d became %d", n, got)
		}
	}
}

// Validation would report anything destroyed while its frame is recorded or in flight.
func TestReleaseWaitsForTheFrame(t *testing.T) {
	dev := gputest.Open(t)
	for frame := range 2 * (gpu.FramesInFlight + 1) {
		r, c := newRamp(dev, gpu.D16, copyFragment(), gpu.Sampler{}), must(dev.Begin())
		r.record(c)
		if frame%2 == 0 {
			r.Release()
		}
		must(0, c.Submit())
		r.Release()
	}
	must(0, dev.Wait())

	buffer := must(dev.NewBuffer(gpu.BufferDesc{Size: 1, Usage: gpu.Uniforms, Memory: gpu.Upload}))
	address := &buffer.Mapped()[0]
	keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 1, Usage: gpu.Uniforms, Memory: gpu.Upload}))) // holds the block
	for frame := range gpu.FramesInFlight + 1 {
		c := must(dev.Begin())
		if frame == 0 {
			buffer.Release()
		}
		next := keep(t, must(dev.NewBuffer(gpu.BufferDesc{Size: 1, Usage: gpu.Uniforms, Memory: gpu.Upload})))
		if reused := &next.Mapped()[0] == address; reused != (frame == gpu.FramesInFlight) {
			t.Errorf("%d frames after a release, its memory is reused: %t", frame, reused)
		}
		must(0, c.Submit())
	}
}

func TestStreamsKeepTheirBytesAsTheyGrow(t *testing.T) {
	dev := gputest.Open(t)
	c := must(dev.Begin())
	data := noise(1 << 18)
	var streamed [][]byte
	for size := 3; size < len(data); size *= 5 {
		buffer, offset := c.Stream(data[len(data)-size:])
		streamed = append(streamed, buffer.Mapped()[offset:][:size])
	}
	for _, got := range streamed {
		if string(got) != string(data[len(data)-len(got):]) {
			t.Errorf("the run of %d bytes was overwritten", len(got))
		}
	}
	must(0, c.Submit())
}

func TestATimerFillsEachInterval(t *testing.T) {
	dev := gputest.Open(t)
	r, timer, c := keep(t, newRamp(dev, gpu.D16, copyFragment(), gpu.Sampler{})), keep(t, must(dev.NewTimer(2))), must(dev.Begin())
	c.Mark(timer, 0)
	r.record(c)
	c.Mark(timer, 1)
	c.Mark(timer, 2)
	intervals := []time.Duration{-1, -1, -1}
	must(0, errors.Join(c.Submit(), dev.Wait(), timer.Read(intervals)))
	if intervals[0] <= 0 || intervals[1] < 0 || intervals[2] != -1 {
		t.Errorf("the intervals are %v", intervals)
	}
}

func TestMisuseIsAnErrorAndSparesTheDevice(t *testing.T) {
	dev := gputest.Open(t)
	failure := func(_ any, err error) error { return err }
	compute := func(s *gpu.Shader) error { return failure(dev.NewComputePipeline(gpu.ComputeDesc{Shader: s})) }
	for want, err := range map[string]error{
		"already open":               failure(gpu.Open(gpu.Options{})),
		"opened with a surface":      failure(dev.NewSwapchain()),
		"a size above zero":          failure(dev.NewBuffer(gpu.BufferDesc{Usage: gpu.Uniforms})),
		"out of memory":              failure(dev.NewBuffer(gpu.BufferDesc{Size: 1 << 46, Usage: gpu.Vertices})),
		"at least one binding":       failure(dev.NewBindGroup()),
		"needs a vertex shader":      failure(dev.NewPipeline(gpu.PipelineDesc{})),
		`"text" is not SPIR-V`:       compute(&gpu.Shader{Name: "text", SPIRV: []byte("void main() {}")}),
		"at binding 0 of set 0":      compute(affine()),
		"work groups of [64 64 1]":   compute(shader("wide.comp", "layout(local_size_x = 64, local_size_y = 64) in; void main() {}")()),
		"no pipeline is set":         dev.SubmitNow(func(c *gpu.Commands) { c.Draw(3) }),
		"up to 128, not 132":         dev.SubmitNow(func(c *gpu.Commands) { c.Push(make([]byte, 132)) }),
		"needs a texture to draw to": dev.SubmitNow(func(c *gpu.Commands) { c.BeginPass(&gpu.Pass{}); c.EndPass() }),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	c := must(dev.Begin())
	if _, err := dev.Begin(); err == nil {
		t.Error("a frame began inside another")
	}
	keep(t, newRamp(dev, gpu.D16, copyFragment(), gpu.Sampler{})).record(c)
	must(0, c.Submit())
}
