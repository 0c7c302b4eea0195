package gpu_test

import (
	"image"
	"slices"
	"sync"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/shaders"
)

// must is for steps that a test is not about.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// keep releases a resource when the test ends.
func keep[R interface{ Release() }](t *testing.T, resource R) R {
	t.Cleanup(resource.Release)
	return resource
}

func shader(name, source string) func() *gpu.Shader {
	return sync.OnceValue(func() *gpu.Shader { return must(shaders.Compile(name, source)) })
}

var (
	// rampVertex covers the viewport, with depth rising from 0 at the left to 1 at the right.
	rampVertex = shader("ramp.vert", `
		void main() {
			vec2 uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 2.0;
			gl_Position = vec4(uv * 2.0 - 1.0, uv.x, 1.0);
		}`)
	copyFragment = shader("copy.frag", `
		layout(binding = 0) uniform sampler2D source;
		layout(location = 0) out float value;
		void main() { value = texelFetch(source, ivec2(gl_FragCoord.xy), 0).r; }`)
)

// A ramp is a depth pass and a pass that samples it, with the barriers left to the test.
type ramp struct {
	depth, color *gpu.Texture
	group        *gpu.BindGroup
	draw, sample *gpu.Pipeline
}

var rampSize = image.Pt(8, 2)

func newRamp(dev *gpu.Device, format gpu.Format, fragment *gpu.Shader, sampler gpu.Sampler) *ramp {
	const usage = gpu.Attachment | gpu.Sampled | gpu.CopySource
	r := &ramp{
		depth: must(dev.NewTexture(gpu.TextureDesc{Size: rampSize, Format: format, Usage: usage})),
		color: must(dev.NewTexture(gpu.TextureDesc{Size: rampSize, Format: gpu.R32F, Usage: usage})),
	}
	r.group = must(dev.NewBindGroup(gpu.SampledTexture(r.depth.View(), sampler)))
	r.draw = must(dev.NewPipeline(gpu.PipelineDesc{
		Vertex: rampVertex(), Depth: gpu.DepthState{Compare: gpu.Less, Write: true}, Targets: gpu.Targets{Depth: format},
	}))
	r.sample = must(dev.NewPipeline(gpu.PipelineDesc{
		Vertex: rampVertex(), Fragment: fragment, Groups: [gpu.MaxGroups]gpu.GroupLayout{r.group.Layout()},
		Targets: gpu.Targets{Colors: [gpu.MaxColors]gpu.Format{gpu.R32F}},
	}))
	return r
}

func (r *ramp) Release() {
	r.sample.Release()
	r.draw.Release()
	r.group.Release()
	r.color.Release()
	r.depth.Release()
}

func (r *ramp) drawDepth(c *gpu.Commands) {
	c.BeginPass(&gpu.Pass{Depth: gpu.Target{View: r.depth.View(), Load: gpu.Clear, Clear: [4]float32{1}}})
	c.SetPipeline(r.draw)
	c.Draw(3)
	c.EndPass()
}

func (r *ramp) sampleDepth(c *gpu.Commands) {
	c.Barrier(gpu.Barrier{Texture: r.color, From: discarding(gpu.AsColorAttachment), To: gpu.AsColorAttachment})
	c.BeginPass(&gpu.Pass{Colors: [gpu.MaxColors]gpu.Target{{View: r.color.View(), Load: gpu.DontCare}}})
	c.SetPipeline(r.sample)
	c.SetGroup(0, r.group)
	c.Draw(3)
	c.EndPass()
}

// record records a first frame, with the right barriers.
func (r *ramp) record(c *gpu.Commands) {
	c.Barrier(gpu.Barrier{Texture: r.depth, To: gpu.AsDepthAttachment})
	r.drawDepth(c)
	c.Barrier(gpu.Barrier{Texture: r.depth, From: gpu.AsDepthAttachment, To: gpu.AsSampled})
	r.sampleDepth(c)
}

// discarding is a state whose contents the next use does not want.
func discarding(s gpu.State) gpu.State {
	s.Layout = gpu.LayoutUndefined
	return s
}

// readBack returns the bytes that record copies to a buffer.
func readBack(dev *gpu.Device, size int, record func(c *gpu.Commands, to *gpu.Buffer)) []byte {
	buffer := must(dev.NewBuffer(gpu.BufferDesc{Size: size, Usage: gpu.CopyDestination, Memory: gpu.Download}))
	defer buffer.Release()
	must(0, dev.SubmitNow(func(c *gpu.Commands) {
		record(c, buffer)
		c.Barrier(gpu.Barrier{Buffer: buffer, From: gpu.AsCopyDestination, To: gpu.AsHostRead})
	}))
	return slices.Clone(buffer.Mapped())
}

func readLevel(dev *gpu.Device, t *gpu.Texture, mip int, from gpu.State) []byte {
	size := gpu.MipSize(t.Desc().Size, mip)
	return readBack(dev, size.X*size.Y*t.Desc().Format.CopyBytes(), func(c *gpu.Commands, to *gpu.Buffer) {
		c.Barrier(gpu.Barrier{Texture: t, Mip: mip, Mips: 1, From: from, To: gpu.AsCopySource})
		c.CopyToBuffer(gpu.View{Texture: t, Mip: mip}, image.Rectangle{Max: size}, to)
	})
}
