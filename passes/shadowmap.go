package passes

import (
	"image"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
)

// Cascades is the scene as the sun sees it.
type Cascades struct {
	// Map holds the cascades side by side, the nearest first. They share their near
	// and far planes, so its Shot turns any texel into a distance along the light.
	Map Depth

	camera   *Shot
	settings *ShadowSettings
	size     int // of a tile

	fitted        cascadeFit
	wanted, drawn []tile
}

// A tile is all that decides the texels of one cascade.
type tile struct {
	shot      Shot // with no Scene if the cascade is not in use
	slopeBias float64
	valid     bool // false only before the first frame
}

// ShadowMap draws the scene's depth from the sun. The map lasts from frame to
// frame, and a cascade is drawn again only when it, the sun or the scene has moved.
func ShadowMap(g *graph.Graph, meshes *Meshes, shot *Shot, settings *ShadowSettings) *Cascades {
	count := settings.Cascades
	size, format, err := settings.storage(meshes.device.Adapter())
	if err != nil {
		g.Fail(err)
		count, size, format = 1, 1, gpu.D16
	}
	texture := g.NewTexture("shadow-map", graph.TextureDesc{Format: format, Size: image.Pt(count*size, size), Persistent: true})
	c := &Cascades{
		Map:    Depth{texture, &Shot{Scene: shot.Scene}},
		camera: shot, settings: settings, size: size,
		wanted: make([]tile, count), drawn: make([]tile, count),
	}
	g.Draw("shadow-map", func(ctx *graph.Context) { c.draw(ctx, meshes) }, graph.Depth(texture), graph.When(c.refit))
	return c
}

// refit follows the camera, and reports whether any tile is out of date.
func (c *Cascades) refit() (stale bool) {
	c.fitted = fitCascades(c.camera, len(c.wanted), c.size, c.settings.Split)
	for i := range c.wanted {
		c.wanted[i] = tile{valid: true}
		if i < c.fitted.count {
			c.wanted[i].shot, c.wanted[i].slopeBias = c.fitted.cascades[i].Shot, c.settings.SlopeBias
		}
		stale = stale || c.wanted[i] != c.drawn[i]
	}
	*c.Map.Shot = c.fitted.cascades[0].Shot
	c.Map.Shot.Width = c.Map.Texture.Size().X
	return stale
}

func (c *Cascades) draw(ctx *graph.Context, meshes *Meshes) {
	for i := range c.wanted {
		t := &c.wanted[i]
		if *t == c.drawn[i] {
			continue
		}
		area := image.Rect(i*c.size, 0, (i+1)*c.size, c.size)
		ctx.SetViewport(area)
		ctx.SetScissor(area)
		ctx.ClearDepth(area, 1)
		if t.shot.Scene != nil {
			ctx.SetDepthBias(0, float32(t.slopeBias))
			meshes.draw(ctx, &t.shot, style{depth: gpu.DepthState{Compare: gpu.Less, Write: true, Bias: true}})
		}
		c.drawn[i] = *t
	}
}

// Sample binds what <shadow.glsl> declares, at three bindings from SHADOW_BINDING.
func (c *Cascades) Sample() graph.Use {
	// Vulkan lets a comparison be blended even in a format that has no linear filter.
	comparison := gpu.Sampler{Magnify: true, Minify: true, Compare: gpu.LessOrEqual}
	return graph.Uses(graph.UniformFrom(c.block), graph.Sample(c.Map.Texture), graph.SampleWith(c.Map.Texture, comparison))
}

type cascadesBlock struct {
	FromView                            [maxCascades]mgl32.Mat4
	FadeFrom, End, TexelSize, DepthBias mgl32.Vec4
	TileToMap                           mgl32.Vec2
	Size, DepthRange                    float32
	Count                               int32
}

func (c *Cascades) block() cascadesBlock {
	depthRange := c.Map.Shot.Far - c.Map.Shot.Near
	block := cascadesBlock{
		TileToMap: vec2(1/float64(len(c.wanted)), 0.5/float64(c.size)),
		Size:      float32(c.size), DepthRange: float32(depthRange), Count: int32(c.fitted.count),
	}
	// Going straight from view space keeps large world coordinates out of float32.
	viewToScene := viewToWorld(c.camera, c.camera.Scene.Origin)
	clipToUV := mgl64.Translate3D(0.5, 0.5, 0).Mul4(mgl64.Scale3D(0.5, 0.5, 1))
	fixed, share := storedError(c.Map.Texture.Format())
	for i := range maxCascades {
		cascade := &c.fitted.cascades[min(i, c.fitted.count-1)]
		texel := cascade.Ortho / float64(c.size)
		block.FromView[i] = vectors.NarrowMatrix(clipToUV.Mul4(cascade.ToClip()).Mul4(viewToScene))
		block.FadeFrom[i], block.End[i], block.TexelSize[i] = float32(cascade.fadeFrom), float32(cascade.end), float32(texel)
		block.DepthBias[i] = float32(c.settings.Bias*texel/depthRange + fixed + share)
	}
	return block
}
