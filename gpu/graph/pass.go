package graph

import (
	_ "embed"
	"fmt"
	"image"

	"github.com/depthlookup/depthlookup/gpu"
)

//go:generate go run ../../tools/spirvgen

//go:embed spirv/fullscreen.vert.spv
var fullscreenSPIRV []byte

var fullscreenQuad = &gpu.Shader{Name: "fullscreen.vert", SPIRV: fullscreenSPIRV}

type passKind uint8

const (
	drawPass passKind = iota
	computePass
	downloadPass
)

func (k passKind) String() string { return [...]string{"draw", "compute", "download"}[k] }

type pass struct {
	name     string
	kind     passKind
	accesses []access
	bindings []binding

	shader    *gpu.Shader // if it is known when the pass is declared
	constants gpu.Constants
	record    func(*Context)
	varies    bool // it is recorded afresh in each frame, as it must be if record is the user's
	clears    bool // the pass only zeroes a texture
	receive   func(Texels)

	area          func() image.Rectangle
	when          func() bool
	parts         func() []image.Rectangle
	elsewhere     func() [4]float32
	optionalColor bool
	vertexReads   bool
	flushes       bool
}

// A role is the place that a resource has in a pass.
type role uint8

const (
	asColor role = iota
	asDepth
	asResolve
	asSampled
	asStorage
	asUniform
	asDownload
)

// An access is one use of a resource by a pass. One that writes without reading
// replaces all the contents.
type access struct {
	Texture
	role          role
	reads, writes bool
	clear         *[4]float32
}

func (g *Graph) addPass(p *pass, uses []Use) *pass {
	p.name = g.prefix + p.name
	Uses(uses...)(p)
	g.passes = append(g.passes, p)
	return p
}

// Draw adds a pass that draws whatever record records in each frame, to the
// attachments among its uses.
func (g *Graph) Draw(name string, record func(*Context), uses ...Use) {
	g.addPass(&pass{name: name, kind: drawPass, record: record, varies: true}, uses)
}

// Fullscreen adds a pass that runs a fragment shader for each pixel of a new
// texture, which has the pass's name and the frame's size. The shader has no
// inputs but gl_FragCoord.
func (g *Graph) Fullscreen(name string, fragment *gpu.Shader, format gpu.Format, uses ...Use) Texture {
	target := g.NewTexture(name, TextureDesc{Format: format})
	g.FullscreenTo(name, fragment, target, uses...)
	return target
}

// FullscreenTo is Fullscreen to a texture that is already declared.
func (g *Graph) FullscreenTo(name string, fragment *gpu.Shader, target Texture, uses ...Use) {
	p := g.addPass(&pass{name: name, kind: drawPass, shader: fragment}, uses)
	color := access{Texture: target.Mip(0), role: asColor, reads: p.area != nil, writes: true}
	if p.parts != nil {
		color.clear = new([4]float32)
		if p.area != nil {
			g.Fail(fmt.Errorf("pass %q is both Sparse and limited to an Area: give it one or the other", p.name))
		}
	}
	p.accesses = append(p.accesses, color)
	p.record = func(c *Context) {
		c.Bind(gpu.PipelineDesc{Vertex: fullscreenQuad, Fragment: fragment, Constants: p.constants})
		if p.parts == nil {
			c.Draw(6)
			return
		}
		for _, part := range p.parts() {
			part = part.Intersect(image.Rectangle{Max: target.Size()})
			if !part.Empty() {
				c.SetScissor(part)
				c.Draw(6)
			}
		}
	}
	if fragment == nil {
		g.Fail(fmt.Errorf("pass %q has no shader: give it a fragment shader", p.name))
	}
}

// Compute adds a pass that runs enough work groups of a compute shader to cover
// a grid of invocations. The shader must ignore those beyond the grid.
func (g *Graph) Compute(name string, shader *gpu.Shader, grid image.Point, uses ...Use) {
	p := g.addPass(&pass{name: name, kind: computePass, shader: shader}, uses)
	group, err := groupSize(shader)
	if err != nil {
		g.Fail(fmt.Errorf("pass %q: %w", p.name, err))
		return
	}
	groups := image.Pt((grid.X+group.X-1)/group.X, (grid.Y+group.Y-1)/group.Y)
	p.record = func(c *Context) {
		c.bindCompute(gpu.ComputeDesc{Shader: shader, Constants: p.constants})
		c.Dispatch(groups)
	}
}

// Texels are what a download brought back. Data is valid only during the call that delivers it.
type Texels struct {
	Format gpu.Format
	Region image.Rectangle
	Data   []byte
	// Slot is the [gpu.Commands.Slot] of the frame that they come from.
	Slot int
}

// At returns a channel of the texel at (x, y), which lies in Region.
func (t Texels) At(x, y, channel int) float64 {
	return t.Format.Value(t.Data, (y-t.Region.Min.Y)*t.Region.Dx()+x-t.Region.Min.X, channel)
}

// Download adds a pass that copies a texture, or its [Area], to the CPU. It never
// stalls a frame: receive is called by a later [Runner.Draw], or by [Runner.Finish].
func (g *Graph) Download(name string, t Texture, receive func(Texels), uses ...Use) {
	p := g.addPass(&pass{name: name, kind: downloadPass, receive: receive}, uses)
	p.accesses = append(p.accesses, access{Texture: t.Mip(0), role: asDownload, reads: true})
}

// DownloadBuffer is Download for a buffer, whose bytes arrive as Data.
func (g *Graph) DownloadBuffer(name string, b Buffer, receive func(Texels), uses ...Use) {
	g.Download(name, b.whole(), receive, uses...)
}

// state returns how the device touches a resource in this pass.
func (p *pass) state(a access) gpu.State {
	state := gpu.State{Stages: gpu.StageFragmentShader}
	if p.kind == computePass {
		state.Stages = gpu.StageComputeShader
	} else if p.vertexReads {
		state.Stages |= gpu.StageVertexShader
	}
	switch a.role {
	case asColor, asResolve:
		state = gpu.AsColorAttachment
	case asDepth:
		state = gpu.AsDepthAttachment
	case asDownload:
		state = gpu.AsCopySource
	case asSampled:
		state.Layout, state.Access = gpu.LayoutShaderReadOnly, gpu.AccessShaderRead
	case asUniform:
		state.Access = gpu.AccessUniformRead
	case asStorage:
		state.Layout, state.Access = gpu.LayoutGeneral, gpu.AccessShaderRead
		if a.writes {
			state.Access |= gpu.AccessShaderWrite
		}
	}
	if a.resource.bytes > 0 {
		state.Layout = gpu.LayoutUndefined
	}
	return state
}

func (r role) usage() gpu.Usage {
	return [...]gpu.Usage{
		asColor: gpu.Attachment, asDepth: gpu.Attachment, asResolve: gpu.Attachment,
		asSampled: gpu.Sampled, asStorage: gpu.Storage, asUniform: gpu.Uniforms, asDownload: gpu.CopySource,
	}[r]
}

func (r role) attachment() bool { return r.usage() == gpu.Attachment }
