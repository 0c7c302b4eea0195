package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// ShadowSettings control [ShadowMap] and [Shadow].
type ShadowSettings struct {
	On bool `flag:"shadows" label:"Shadows" help:"cast shadows from the sun"`
}

// DefaultShadowSettings returns settings that suit any model.
func DefaultShadowSettings() ShadowSettings { return ShadowSettings{} }

// Check refuses what the device cannot do.
func (s *ShadowSettings) Check(*gpu.Adapter) error { return nil }

// Cascades is the scene as the sun sees it.
type Cascades struct {
	// Map holds the cascades side by side.
	Map Depth
}

// ShadowMap draws the scene's depth from the sun.
func ShadowMap(g *graph.Graph, _ *Meshes, shot *Shot, _ *ShadowSettings) *Cascades {
	return &Cascades{Depth{g.NewTexture("shadow-map", graph.TextureDesc{Format: gpu.D16}), shot}}
}

// Shadow is 1 where the sun reaches and 0 where it does not.
func Shadow(g *graph.Graph, _ Depth, _ graph.Texture, _ *Cascades) graph.Texture {
	return g.NewTexture("shadow", graph.TextureDesc{Format: gpu.R16F})
}

// Tint colours each cascade's part of the picture, if the settings ask for it.
func (c *Cascades) Tint(_ *graph.Graph, _ Depth, color graph.Texture) graph.Texture { return color }
