package passes

import (
	"cmp"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// Occlude takes the sun's light from [Opaque]'s linear colour by a shadow map,
// and the sky's by an AO map. Either map may be the zero Texture.
func Occlude(g *graph.Graph, lit, shadow, ao graph.Texture) graph.Texture {
	var none graph.Texture
	return g.Fullscreen("occluded", shaders.Builtin("occlude.frag"), gpu.RGBA16F,
		graph.Sample(lit), graph.Sample(cmp.Or(shadow, lit)), graph.Sample(cmp.Or(ao, lit)), // lit fills an unread binding
		graph.Constants(gpu.Constants{constant(shadow != none), constant(ao != none)}))
}
