package passes

import (
	"image"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// A cellGrid has a cell for every stride-th pixel of a depth buffer, on both axes.
type cellGrid struct {
	depth  Depth
	stride int
}

// draw runs a shader for each cell. The shader includes grid.glsl, which takes
// constants 0 and 1 and bindings 0 and 1.
func (c cellGrid) draw(g *graph.Graph, name, shader string, format gpu.Format, constants gpu.Constants, uses ...graph.Use) graph.Texture {
	target := g.NewTexture(name, graph.TextureDesc{Format: format, Size: c.size()})
	g.FullscreenTo(name, shaders.Builtin(shader), target, c.depth.Sample(), graph.Uses(uses...), graph.Constants(c.constants(constants)))
	return target
}

func (c cellGrid) size() image.Point { return cellsToCover(c.depth.Texture.Size(), c.stride) }

// constants adds grid.glsl's constants to a shader's own.
func (c cellGrid) constants(own gpu.Constants) gpu.Constants {
	own[0], own[1] = int32(c.depth.Texture.Format().DepthBits()), int32(c.stride)
	return own
}

// cellsToCover returns how many squares of the given side it takes to cover a size.
func cellsToCover(size image.Point, side int) image.Point {
	return size.Add(image.Pt(side-1, side-1)).Div(side)
}
