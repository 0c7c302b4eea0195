package effects

import (
	"context"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// AO names the map of ambient occlusion.
const AO = "ao"

func ambientOcclusion(s *passes.AOSettings) Effect {
	return Effect{
		Name: "Ambient occlusion",
		Maps: []Map{{
			Name: AO, Help: "ambient occlusion: 1 open, 0 occluded", Kind: scene.FractionMap,
			Truth: func(shot *passes.Shot, rays int) Truth { return aoTruth{s.RadiusIn(shot.Bounds), rays} },
		}},
		MakeMaps: func(f *Frame) { f.Put(AO, passes.AO(f.Graph, f.Depth, f.Map(Normals), s)) },
		On:       func() bool { return s.On },
		Hint:     "the built-in AO is not drawn: it needs --ao with --view color, or --view ao, or --ao-out",
		Automatic: func(flag string, shot *passes.Shot, _ *gpu.Adapter) []float64 {
			return map[string][]float64{"ao-radius": {s.RadiusIn(shot.Bounds)}}[flag]
		},
	}
}

type aoTruth struct {
	radius float64
	rays   int
}

func (t aoTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.AO(ctx, view, t.radius, t.rays)
}
