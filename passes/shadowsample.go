package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
)

// Sample binds what <shadow.glsl> declares, at three bindings from SHADOW_BINDING.
func (c *Cascades) Sample() graph.Use {
	block := c.uniform()
	if c.fitsDepth() {
		block = graph.UniformBuffer(c.cropped)
	}
	// Vulkan lets a comparison be blended even in a format that has no linear filter.
	comparison := gpu.Sampler{Magnify: true, Minify: true, Compare: gpu.LessOrEqual}
	return graph.Uses(block, graph.Sample(c.Map.Texture), graph.SampleWith(c.Map.Texture, comparison))
}

func (c *Cascades) uniform() graph.Use {
	type block struct{ Cascades cascadesBlock }
	return graph.UniformFrom(func() block { return block{c.block()} })
}

// cascadesBlock is the struct of <cascades.glsl>.
type cascadesBlock struct {
	FromView                            [cubeFaces]mgl32.Mat4
	Crop                                [maxCascades]mgl32.Vec4
	FadeFrom, End, TexelSize, DepthBias mgl32.Vec4
	TileToMap                           mgl32.Vec2
	TileHeight                          float32
	Columns                             int32
	Size, Border, Near, DepthRange      float32
	DepthRounding, LightRadius          float32
	Count                               int32
	SlopeBias                           float32
	SunClip, _                          mgl32.Vec2
	LightType                           [2][4]int32
}

func (c *Cascades) block() cascadesBlock {
	light, grid, side := &c.camera.Light, c.layout.grid, c.layout.side
	near, far := c.Map.Shot.Near, c.Map.Shot.Far
	block := cascadesBlock{
		TileToMap: vec2(1/float64(grid.X), 0.5/float64(side)), TileHeight: 1 / float32(grid.Y), Columns: int32(grid.X),
		Size: float32(side), Border: float32(widestFilter(side, light.Type)),
		Near: float32(near), DepthRange: float32(far - near), DepthRounding: float32(c.depthRounding()), SlopeBias: float32(c.settings.SlopeBias),
		LightRadius: float32(math.Tan(mgl64.DegToRad(c.settings.SunSize) / 2)),
		Count:       int32(c.fitted.count), LightType: [2][4]int32{{int32(light.Type)}},
	}
	if light.Type == Sun {
		block.SunClip = vec2(c.fitted.clip.Near, c.fitted.clip.Far)
	} else {
		// A light that is drawn from nearer than it is must look the same size from the scene.
		block.LightRadius = float32(min(light.Diameter/2*c.fitted.lightScale, farthestMappedLight*far))
	}
	// Going straight from view space keeps large world coordinates out of float32.
	viewToScene := viewToWorld(c.camera, c.camera.Scene.Origin)
	for i := range block.FromView {
		cascade := &c.fitted.cascades[min(i, c.fitted.count-1)]
		block.FromView[i] = vectors.NarrowMatrix(sceneToCoord(&cascade.Shot).Mul4(viewToScene))
		if i < maxCascades {
			focal, _ := cascade.Focal()
			block.Crop[i] = mgl32.Vec4{1, 1, 0, 0}
			block.FadeFrom[i], block.End[i] = float32(cascade.fadeFrom), float32(cascade.end)
			block.TexelSize[i], block.DepthBias[i] = float32(1/focal), float32(c.settings.Bias/focal/(far-near))
		}
	}
	return block
}

// depthRounding returns the most by which a depth in the map is wrong.
func (c *Cascades) depthRounding() float64 {
	fixed, share := storedError(c.Map.Texture.Format())
	return fixed + share*c.Map.Shot.Far/(c.Map.Shot.Far-c.Map.Shot.Near)
}

// sceneToCoord returns the map from scene space to a cascade's uv times w, its linear depth, and w.
func sceneToCoord(cascade *Shot) mgl64.Mat4 {
	fromView := mgl64.Translate3D(0.5, 0.5, 0).Mul4(mgl64.Scale3D(0.5, 0.5, 1)).Mul4(cascade.Projection())
	fromView.SetRow(2, mgl64.Vec4{0, 0, -1, -cascade.Near}.Mul(1/(cascade.Far-cascade.Near)))
	return fromView.Mul4(cascade.ViewMatrix(cascade.Scene.Origin))
}
