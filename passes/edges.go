package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// EdgeSettings control [Edges] and [Outline].
type EdgeSettings struct {
	On    bool       `flag:"edges" label:"Edges" help:"outline jumps in depth and in slope"`
	Jump  float64    `flag:"edge-jump" label:"Least jump" placeholder:"PIXELS" above:"0" slider:"0.5,100" log:"true" help:"the least jump in depth that is an edge, in widths of a pixel at that distance"`
	Angle float64    `flag:"edge-angle" label:"Least crease" placeholder:"DEGREES" min:"1" max:"180" help:"the least turn of a surface that is an edge; 180 draws no creases"`
	Color mgl64.Vec4 `flag:"edge-color" needs:"texture:outlined" otherwise:"outlines are not drawn: they need --edges with --view color" label:"Colour" color:"true" min:"0" max:"1" help:"the outline's colour in sRGB, and its opacity"`
}

// DefaultEdgeSettings returns settings that suit any model.
func DefaultEdgeSettings() EdgeSettings {
	// The angle passes over the facets of a twelve-sided cylinder, and catches a 45° chamfer.
	return EdgeSettings{Jump: 2, Angle: 35, Color: mgl64.Vec4{0.05, 0.05, 0.08, 0.9}}
}

type (
	thresholdsBlock struct{ Jump, Cosine float32 }
	penBlock        struct{ Ink mgl32.Vec4 }
)

// Edges is 1 on the pixels where depth or its slope jumps, and 0 elsewhere. At a
// jump in depth it marks the nearer side.
func Edges(g *graph.Graph, depth Depth, settings *EdgeSettings) graph.Texture {
	return g.Fullscreen("edges", shaders.Builtin("edges.frag"), gpu.R8, depth.Sample(),
		graph.UniformFrom(func() thresholdsBlock {
			return thresholdsBlock{float32(settings.Jump), float32(math.Cos(mgl64.DegToRad(settings.Angle)))}
		}),
		graph.Constants(gpu.Constants{int32(depth.Texture.Format().DepthBits())}))
}

// Outline draws edges over linear colour.
func Outline(g *graph.Graph, color, edges graph.Texture, settings *EdgeSettings) graph.Texture {
	return g.Fullscreen("outlined", shaders.Builtin("outline.frag"), gpu.RGBA16F, graph.Sample(color), graph.Sample(edges),
		graph.UniformFrom(func() penBlock { return penBlock{vec4(settings.Color.Elem())} }))
}
