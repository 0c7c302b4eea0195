package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

// MapError measures a map against a reference whose alpha is 1 where it counts. The
// depth buffer is compared as z, and directions by their angle in degrees. Colours are
// compared by their distance in RGB, and any other map by its first channel, which for a
// fraction is kept within 0…1.
func MapError(g *graph.Graph, depth Depth, result, reference graph.Texture, kind scene.MapKind) graph.Texture {
	if result == depth.Texture {
		kind = scene.DepthMap
	} else if kind == scene.DepthMap {
		kind = scene.DistanceMap // it holds z already
	}
	return g.Fullscreen("error", shaders.Builtin("error.frag"), gpu.R32F,
		depth.Sample(), graph.Sample(result), graph.Sample(reference), graph.Constants(gpu.Constants{int32(kind)}))
}

// Difference is [MapError] for the depth buffer, a map of fractions or, with vectors, one of directions.
func Difference(g *graph.Graph, depth Depth, result, reference graph.Texture, vectors bool) graph.Texture {
	if vectors {
		return MapError(g, depth, result, reference, scene.DirectionMap)
	}
	return MapError(g, depth, result, reference, scene.FractionMap)
}
