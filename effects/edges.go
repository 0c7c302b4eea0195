package effects

import (
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// Edges names the map of jumps in depth and in slope. They are counted in pixels,
// so there is no right answer to trace.
const Edges = "edges"

func edges(s *passes.EdgeSettings) Effect {
	return Effect{
		Name:     "Edges",
		Maps:     []Map{{Name: Edges, Help: "edges: 1 where depth or its slope jumps, 0 elsewhere", Kind: scene.FractionMap}},
		MakeMaps: func(f *Frame) { f.Put(Edges, passes.Edges(f.Graph, f.Depth, s)) },
		Paint:    func(f *Frame) { f.Color = passes.Outline(f.Graph, f.Color, f.Map(Edges), s) },
		On:       func() bool { return s.On },
		Hint:     "edges are not drawn: they need --edges with --view color, or --view edges, or --edges-out",
	}
}
