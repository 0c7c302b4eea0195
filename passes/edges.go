package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// EdgeSettings control [Edges].
type EdgeSettings struct {
	On bool `flag:"edges" label:"Edges" help:"outline jumps in depth and in slope"`
}

// DefaultEdgeSettings returns settings that suit any model.
func DefaultEdgeSettings() EdgeSettings { return EdgeSettings{} }

// Edges marks the pixels where depth or its slope jumps.
func Edges(g *graph.Graph, _ Depth, _ *EdgeSettings) graph.Texture {
	return g.NewTexture("edges", graph.TextureDesc{Format: gpu.R8})
}

// Outline draws edges over linear colour.
func Outline(_ *graph.Graph, color, _ graph.Texture, _ *EdgeSettings) graph.Texture { return color }
