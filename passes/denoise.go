package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// Denoise blurs the red channel of source along surfaces and not across them, to a
// texture with the given name. On a plane it removes all noise that repeats every
// four pixels.
func Denoise(g *graph.Graph, name string, depth Depth, source graph.Texture) graph.Texture {
	return plainDenoiser.draw(g, name, cellGrid{depth, 1}, source)
}

// A denoiser is a variant of denoise.frag, with the further constants and bindings that it takes.
type denoiser struct {
	shader    string
	constants gpu.Constants
	uses      []graph.Use
}

var plainDenoiser = denoiser{shader: "denoise.frag"}

// gentleDenoiser keeps the detail of a map whose values are each a mean of many rays.
func gentleDenoiser(normals graph.Texture, rays int) denoiser {
	return denoiser{"denoise.frag.gentle", gpu.Constants{3: int32(rays)}, []graph.Use{graph.Sample(normals)}}
}

// draw blurs along rows, and then along columns.
func (d denoiser) draw(g *graph.Graph, name string, cells cellGrid, source graph.Texture) graph.Texture {
	rows := cells.draw(g, name+"-rows", d.shader, gpu.R16F, d.constants, graph.Sample(source), graph.Uses(d.uses...))
	d.constants[2] = constant(true)
	return cells.draw(g, name, d.shader, gpu.R16F, d.constants, graph.Sample(rows), graph.Uses(d.uses...))
}
