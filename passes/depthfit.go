package passes

import (
	"image"
	"slices"
	"unsafe"

	"github.com/go-gl/mathgl/mgl32"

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
	Tiles, Cropped                               [2]int32
	Covered                                      mgl32.Vec2
	TileSide, Logarithmic, FadeShare, InnerShare float32
	DeepestFirst                                 float32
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
		cascades := c.fitted.cascades[:c.fitted.count]
		first := firstInFocus(cascades)
		end := first + 1
		for end < len(cascades) && cascades[end].inFocus {
			end++
		}
		block := depthFitBlock{
			Tiles: [2]int32{int32(tiles.X), int32(tiles.Y)}, TileSide: float32(tileSide),
			Cropped: [2]int32{int32(first), int32(end)}, Covered: vec2(cascades[first].from, cascades[first].end),
			Logarithmic: float32(c.view.split.Or(usualSplit)), FadeShare: fadeShare, InnerShare: float32(innerShare(c.layout.side, Sun)),
		}
		if !c.view.split.Given {
			block.DeepestFirst = deepestFirstSlice
		}
		return block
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

// uncroppedCascades returns count cascades, of which those in focus are copies of one that covers all of it.
func uncroppedCascades(view *splitter, count, size int) cascadeFit {
	var room [maxCascades]slice
	list := view.appendSlices(room[:0], count)
	for i := len(list) - 1; i > 0; i-- {
		if list[i].inFocus && list[i-1].inFocus {
			list[i].from = list[i-1].from
			list = slices.Delete(list, i-1, i)
		}
	}
	fit := fitCascades(view, list, size)
	for first := firstInFocus(fit.cascades[:fit.count]); fit.count < count; fit.count++ {
		copy(fit.cascades[first+1:], fit.cascades[first:fit.count])
	}
	return fit
}

func firstInFocus(cascades []cascade) int {
	return slices.IndexFunc(cascades, func(c cascade) bool { return c.inFocus })
}
