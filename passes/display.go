package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// A Conversion says how a colour texture's values reach the screen.
type Conversion int32

// The conversions, as display.frag numbers them.
const (
	ConvertNothing    Conversion = iota
	ConvertFromLinear            // encode linear light as sRGB
	ConvertFromVector            // map −1…1 to 0…1
	ConvertToLinear              // decode, so that an sRGB target's encoding restores the values
)

// Display draws a colour texture, or one of its samples, over target or, with a
// placement, over part of it.
func Display(g *graph.Graph, name string, source, target graph.Texture, conversion Conversion, sample int, at *Placement) {
	shader := "display.frag"
	if source.Samples() > 1 {
		shader += ".multisampled"
	}
	g.FullscreenTo(name, shaders.Builtin(shader), target, placed(at, source, target), graph.Sample(source),
		graph.Constants(gpu.Constants{int32(min(sample, source.Samples()-1)), int32(conversion)}))
}
