package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// Normals reconstructs view-space unit normals that face the camera, and zero
// for the background.
func Normals(g *graph.Graph, depth Depth) graph.Texture {
	return g.Fullscreen("normals", shaders.Builtin("normals.frag"), gpu.RGBA16F, depth.Sample())
}
