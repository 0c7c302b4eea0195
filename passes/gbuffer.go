package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// MeshNormals draws the triangle's own normal at each pixel of a depth buffer, as
// a unit vector in view space that faces the camera. The background is zero.
func MeshNormals(g *graph.Graph, name string, meshes *Meshes, depth Depth) graph.Texture {
	return drawSurfacesOf(g, name, meshes, depth, "gbuffer.frag")
}

// Albedo draws the base colour at each pixel of a depth buffer, in linear light
// and with an alpha of 1. The background is zero.
func Albedo(g *graph.Graph, name string, meshes *Meshes, depth Depth) graph.Texture {
	return drawSurfacesOf(g, name, meshes, depth, "gbuffer.frag.albedo")
}

type storedDepthBlock struct{ Background, FixedError, RelativeError float32 }

// drawSurfacesOf draws the scene again, and shades the surfaces that a depth buffer holds.
func drawSurfacesOf(g *graph.Graph, name string, meshes *Meshes, depth Depth, shader string) graph.Texture {
	shot, fragment := depth.Shot, shaders.Builtin(shader)
	color := g.NewTexture(name, graph.TextureDesc{Format: gpu.RGBA16F})
	nearest := g.NewTexture(name+"-depth", graph.TextureDesc{Format: finestDepthFormat(g, meshes)})
	stored := storedDepthBlock{Background: float32(shot.Background()), RelativeError: 0x1p-22}
	if bits := depth.Texture.Format().DepthBits(); bits == 16 || bits == 24 {
		stored.FixedError = 1 / float32(int(1)<<bits)
	}
	g.Draw(name, func(c *graph.Context) {
		meshes.draw(c, shot, style{fragment: fragment, depth: gpu.DepthState{Compare: nearerWins(shot.ReverseZ), Write: true}, backFaces: true})
	}, surfaceView(meshes, shot), graph.Sample(depth.Texture), graph.UniformOnce(stored),
		graph.ClearColor(color, [4]float32{}), graph.ClearDepth(nearest, stored.Background))
	return color
}
