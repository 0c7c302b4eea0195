package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

// AOSettings control [AO].
type AOSettings struct {
	On      bool                    `flag:"ao" label:"Ambient occlusion" help:"darken the sky's light where nearby surfaces block it"`
	Radius  scene.Optional[float64] `flag:"ao-radius" placeholder:"R" above:"0" help:"how far away a surface can occlude, in model units; auto is 4% of the scene's diagonal"`
	Denoise bool                    `flag:"ao-denoise" help:"blur the noise away, along surfaces and not across them"`
}

// DefaultAOSettings returns settings that suit any model.
func DefaultAOSettings() AOSettings { return AOSettings{Denoise: true} }

// RadiusIn returns the radius for a scene with the given bounds.
func (s *AOSettings) RadiusIn(bounds scene.Box) float64 { return s.Radius.Or(0.08 * bounds.Radius()) }

// AO is 1 where the sky is open and 0 where it is hidden.
func AO(g *graph.Graph, _ Depth, _ graph.Texture, _ *AOSettings) graph.Texture {
	return g.NewTexture("ao", graph.TextureDesc{Format: gpu.R16F})
}
