package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// Denoise blurs the red channel of source along surfaces and not across them, to a
// texture with the given name. On a plane it removes all noise that repeats every
// four pixels.
func Denoise(g *graph.Graph, name string, depth Depth, source graph.Texture) graph.Texture {
	return cellGrid{depth, 1}.denoise(g, name, source)
}

func (c cellGrid) denoise(g *graph.Graph, name string, source graph.Texture) graph.Texture {
	rows := c.draw(g, name+"-rows", "denoise.frag", gpu.R16F, gpu.Constants{}, graph.Sample(source))
	return c.draw(g, name, "denoise.frag", gpu.R16F, gpu.Constants{2: constant(true)}, graph.Sample(rows))
}
