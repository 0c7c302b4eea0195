package passes

import (
	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// A Source is a texture of which each texel gives one number.
type Source struct {
	Texture graph.Texture
	// Shot gives depth its meaning.
	Shot            *Shot
	Sample, Channel int
	Scale           *Scale
}

// Lookup samples depth, or any other source, and draws it through its scale over
// target or, with a placement, over part of it. The ends of the scale come from
// fitted, which is [Measure]'s result, unless that is the zero Buffer.
func Lookup(g *graph.Graph, source Source, fitted graph.Buffer, target graph.Texture, at *Placement) {
	scale := source.Scale
	ends := graph.UniformBuffer(fitted)
	if fitted == (graph.Buffer{}) {
		ends = graph.UniformFrom(func() rangeBlock { return rangeBlock{vec2(scale.Low, scale.High)} })
	}
	g.FullscreenTo("lookup", source.shader("lookup.frag"), target,
		source.sample(constant(colormaps[scale.Colormap] == nil), constant(scale.Invert), constant(at != nil || source.Texture.Size() != target.Size())),
		placed(at, source.Texture, target), ends, graph.UniformOnce(colormapBlockOf(scale.Colormap)))
}

type rangeBlock struct{ Shown mgl32.Vec2 }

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
