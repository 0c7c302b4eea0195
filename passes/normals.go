package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// Normals reconstructs view-space unit normals that face the camera, and zero
// for the background.
func Normals(g *graph.Graph, depth Depth) graph.Texture {
	return cellGrid{depth, 1}.draw(g, "normals", "normals.frag", gpu.RGBA16F, gpu.Constants{})
}
