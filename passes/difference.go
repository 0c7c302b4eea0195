package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// Difference measures a map against a reference whose alpha is 1 where it counts.
// Depth is compared as z, a map of vectors by angle in degrees, and any other by
// its first channel, kept within 0…1.
func Difference(g *graph.Graph, depth Depth, result, reference graph.Texture, vectors bool) graph.Texture {
	kind := constant(result == depth.Texture) + 2*constant(vectors)
	return g.Fullscreen("error", shaders.Builtin("error.frag"), gpu.R32F,
		depth.Sample(), graph.Sample(result), graph.Sample(reference), graph.Constants(gpu.Constants{kind}))
}
