package passes

import (
	"image"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/shaders"
)

// A Source is a texture of which each texel gives one number.
type Source struct {
	Texture graph.Texture
	// Shot gives depth its meaning.
	Shot            *Shot
	Sample, Channel int
	Scale           *Scale
	// Meshes, if set, promises that Texture is the depth of these meshes in Shot, and
	// of nothing else. The background around them is then not read.
	Meshes *Meshes
}

// silhouette returns the texels that may hold more than the background.
func (s Source) silhouette() silhouette {
	if s.Meshes == nil {
		return silhouette{size: s.Texture.Size(), unbounded: true}
	}
	return silhouetteOf(s.Meshes.bounds, s.Shot)
}

// Lookup samples depth, or any other source, and draws it through its scale over
// target or, with a placement, over part of it. The ends of the scale come from
// fitted, which is [Measure]'s result, unless that is the zero Buffer. For a scale
// with [WarpEqualize], fitted is [Equalize]'s result.
func Lookup(g *graph.Graph, source Source, fitted graph.Buffer, target graph.Texture, at *Placement) {
	scale := source.Scale
	ends, quantiles := source.ends(fitted), graph.UniformOnce(quantilesBlock{})
	if scale.Warp == WarpEqualize {
		ends, quantiles = graph.UniformOnce(rangeBlock{}), graph.UniformBuffer(fitted)
	}
	moved, skipBackground := at != nil || source.Texture.Size() != target.Size(), graph.Uses()
	if source.Meshes != nil && !moved && (scale.Quantity == QuantityZ || scale.Quantity == QuantityStep) {
		var bands []image.Rectangle
		skipBackground = graph.Sparse(func() []image.Rectangle {
			outline := source.silhouette()
			bands = outline.bands(bands[:0])
			return bands
		}, func() [4]float32 { return scale.backgroundBlock().Background })
	}
	g.FullscreenTo("lookup", source.shader("lookup.frag"), target,
		source.sample(constant(colormaps[scale.Colormap] == nil), constant(scale.Invert), constant(moved)),
		placed(at, source.Texture, target), ends, graph.UniformOnce(colormapBlockOf(scale.Colormap)),
		quantiles, graph.UniformFrom(scale.backgroundBlock), skipBackground)
}

type rangeBlock struct{ Shown mgl32.Vec2 }

// quantilesBlock is [Quantiles] as a uniform block must hold them, four to an element.
type quantilesBlock struct {
	Quantiles [len(Quantiles{}) / 4]mgl32.Vec4
}

// backgroundBlock has an alpha of 0 if the background goes through the scale.
type backgroundBlock struct{ Background mgl32.Vec4 }

func (s *Scale) backgroundBlock() backgroundBlock {
	switch {
	case s.Background.Given:
		return backgroundBlock{vectors.Narrow(s.Background.Value).Vec4(1)}
	case s.Quantity == QuantityStored:
		return backgroundBlock{}
	case s.Invert:
		return backgroundBlock{mgl32.Vec4{0, 0, 0, 1}}
	}
	return backgroundBlock{mgl32.Vec4{1, 1, 1, 1}}
}

// ends binds the values at the ends of the scale: those that [Measure] has fitted
// or, if fitted is the zero Buffer, the scale's own.
func (s Source) ends(fitted graph.Buffer) graph.Use {
	if fitted != (graph.Buffer{}) {
		return graph.UniformBuffer(fitted)
	}
	return graph.UniformFrom(func() rangeBlock { return rangeBlock{vec2(s.Scale.Low, s.Scale.High)} })
}

// shader picks the variant that can sample the source.
func (s Source) shader(name string) *gpu.Shader {
	switch stencil, multisampled := s.Scale.Quantity == QuantityCount, s.Texture.Samples() > 1; {
	case stencil && multisampled:
		name += ".stencil_multisampled"
	case stencil:
		name += ".stencil"
	case multisampled:
		name += ".multisampled"
	}
	return shaders.Builtin(name)
}

// sample supplies what <scale.glsl> declares, and the shader's own constants after its five.
func (s Source) sample(more ...int32) graph.Use {
	t, format := s.Texture, s.Texture.Format()
	if s.Scale.Quantity == QuantityCount {
		t = t.Stencil()
	}
	constants := gpu.Constants{
		int32(min(s.Sample, t.Samples()-1)), int32(s.Scale.Quantity), int32(s.Scale.Warp),
		int32(min(s.Channel, format.Channels()-1)), int32(format.DepthBits()),
	}
	copy(constants[5:], more)
	return graph.Uses(Depth{t, s.Shot}.Sample(), graph.Constants(constants))
}
