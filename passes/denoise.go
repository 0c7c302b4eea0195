package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// Denoise blurs the red channel of source along surfaces and not across them, to a
// texture with the given name. It removes altogether any noise that repeats every
// four pixels. If the settings switch it off, it returns source.
func Denoise(g *graph.Graph, name string, depth Depth, normals, source graph.Texture, settings *AOSettings) graph.Texture {
	if !settings.Denoise {
		return source
	}
	blur := func(name string, source graph.Texture, vertical bool) graph.Texture {
		return g.Fullscreen(name, shaders.Builtin("denoise.frag"), gpu.R16F,
			depth.Sample(), graph.Sample(normals), graph.Sample(source),
			graph.Constants(gpu.Constants{int32(depth.Texture.Format().DepthBits()), constant(vertical)}))
	}
	return blur(name, blur(name+"-rows", source, false), true)
}
