package passes

import (
	"image"
	"unsafe"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// mostDepthTiles is the longest side of the grid in which the depth buffer is summarised.
const mostDepthTiles = 128

// croppedVertex gives, for each of the scene's vertex shaders, the variant that applies a cascade's crop.
var croppedVertex = map[*gpu.Shader]*gpu.Shader{
	meshVertex:      shaders.Builtin("mesh.vert.cropped"),
	meshDepthVertex: shaders.Builtin("mesh.vert.cropped_depth_only"),
	cubeVertex:      shaders.Builtin("cube.vert.cropped"),
	cubeDepthVertex: shaders.Builtin("cube.vert.cropped_depth_only"),
}

type depthFitBlock struct {
	Tiles                                        [2]int32
	TileSide, Logarithmic, FadeShare, InnerShare float32
}

// DepthFittedShadowMap is [ShadowMap] with the sun's cascades fitted to the surfaces in a depth
// buffer: sample distribution shadow maps. The device fits them within the frame, so they never lag
// behind the camera, but every move of the camera redraws them all. Other lights have no cascades to fit.
func DepthFittedShadowMap(g *graph.Graph, meshes *Meshes, depth Depth, settings *ShadowSettings) *Cascades {
	if depth.Shot.Light.Type != Sun {
		return ShadowMap(g, meshes, depth.Shot, settings)
	}
	c := newCascades(g, meshes, depth.Shot, settings)
	c.cropped = g.NewBuffer("shadow-cascades", int(unsafe.Sizeof(cascadesBlock{})))

	size := depth.Texture.Size()
	tileSide := (max(size.X, size.Y) + mostDepthTiles - 1) / mostDepthTiles
	tiles := size.Add(image.Pt(tileSide-1, tileSide-1)).Div(tileSide)
	ranges := g.NewTexture("shadow-fit-ranges", graph.TextureDesc{Format: gpu.RG32F, Size: tiles})
	g.FullscreenTo("shadow-fit-ranges", shaders.Builtin("depth_tiles.frag"), ranges,
		depth.Sample(), graph.Constants(gpu.Constants{int32(tileSide)}))

	fit := func() depthFitBlock {
		return depthFitBlock{
			Tiles: [2]int32{int32(tiles.X), int32(tiles.Y)}, TileSide: float32(tileSide),
			Logarithmic: float32(settings.Split), FadeShare: fadeShare, InnerShare: float32(innerShare(c.layout.side, Sun)),
		}
	}
	// The fit runs in every frame, since its block also carries the biases. It repeats exactly while the map is kept.
	refit := func() bool {
		c.refit()
		return true
	}
	g.Compute("shadow-fit", shaders.Builtin("fit_cascades.comp"), image.Pt(1, 1), graph.When(refit),
		depth.Shot.Uniform(), graph.Sample(ranges), c.uniform(), graph.UniformFrom(fit), graph.WriteBuffer(c.cropped))
	g.Draw("shadow-map", func(ctx *graph.Context) { c.draw(ctx, meshes) },
		graph.Depth(c.Map.Texture), graph.UniformBuffer(c.cropped), graph.VertexReads(), graph.When(func() bool { return c.stale }))
	return c
}

// uncroppedCascades returns count copies of one cascade that covers the whole view.
func uncroppedCascades(camera *Shot, count, size int) cascadeFit {
	fit := fitCascades(camera, 1, size, 0)
	for ; fit.count < count; fit.count++ {
		fit.cascades[fit.count] = fit.cascades[0]
	}
	return fit
}
