package graph

import (
	_ "embed"
	"fmt"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
)

var (
	//go:embed spirv/copy.frag.spv
	copySPIRV []byte
	//go:embed spirv/zero.comp.spv
	zeroSPIRV []byte

	copyShader = &gpu.Shader{Name: "copy.frag", SPIRV: copySPIRV}
	zeroShader = &gpu.Shader{Name: "zero.comp", SPIRV: zeroSPIRV}
)

// LastFrame adds a pass that copies a persistent texture's first level to a new texture,
// as the last frame left it. A pass can then read the copy while it writes t. Call it
// before declaring the passes that write t. A copy of depth has the format r32f.
func (g *Graph) LastFrame(name string, t Texture) Texture {
	writesIt := func(p *pass) bool {
		return !p.clears && slices.ContainsFunc(p.accesses, func(a access) bool { return a.writes && a.resource == t.resource })
	}
	if t.resource == nil || t.resource.life != persistent || t.Samples() > 1 || t.stencil || slices.ContainsFunc(g.passes, writesIt) {
		g.Fail(fmt.Errorf("pass %q cannot copy the last frame: give it a persistent texture of one sample, before any pass writes that", g.prefix+name))
		return g.NewTexture(name, TextureDesc{Format: gpu.R32F})
	}
	desc := TextureDesc{Format: t.Format(), Size: t.Size()}
	if desc.Format.DepthBits() > 0 {
		desc.Format = gpu.R32F
	}
	last := g.NewTexture(name, desc)
	g.FullscreenTo(name, copyShader, last, Sample(t.Mip(0)))
	return last
}

// Clear adds a pass that zeroes a texture's first level. With [When], it restarts the history
// in a persistent texture. It may come before [Graph.LastFrame], whose copy is then zero too.
func (g *Graph) Clear(name string, t Texture, uses ...Use) {
	attachment := ClearColor(t, [4]float32{})
	if t.resource != nil && t.Format().DepthBits() > 0 {
		attachment = ClearDepth(t, 0)
	}
	g.addPass(&pass{name: name, kind: drawPass, record: func(*Context) {}, clears: true}, []Use{attachment, Uses(uses...)})
}

// ClearBuffer is Clear for a buffer.
func (g *Graph) ClearBuffer(name string, b Buffer, uses ...Use) {
	g.Compute(name, zeroShader, image.Pt(1, 1), WriteBuffer(b), Uses(uses...))
}
