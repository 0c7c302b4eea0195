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

// SlabSettings control ambient occlusion from slabs.
type SlabSettings struct {
	Directions int `flag:"ao-directions" needs:"--ao-method=slabs" placeholder:"N" min:"1" max:"512" slider:"4,128" help:"how many axes slabs takes depth maps along; each gives one ray a pixel"`
}

func ambientOcclusion(s *passes.AOSettings, slabSettings *SlabSettings) Effect {
	var slabs *passes.Slabs
	return Effect{
		Name: "Ambient occlusion",
		Maps: []Map{{
			Name: AO, Help: "ambient occlusion: 1 open, 0 occluded", Kind: scene.FractionMap, Background: 1, OfSurface: true,
			Truth: func(shot *passes.Shot, rays int) Truth { return aoTruth{s.RadiusIn(shot.Subject()), rays} },
		}},
		MakeMaps: func(f *Frame) {
			if s.Method != passes.AOFromSlabs {
				slabs = nil
				f.Put(AO, passes.AO(f.Graph, f.Depth, f.Map(Normals), s))
				return
			}
			options := passes.SlabOptions{Directions: slabSettings.Directions, Gradual: f.Interactive, Depth: f.Builtin.Depth}
			slabs = passes.SlabAO(f.Graph, f.Meshes, f.Depth, passes.MeshNormals(f.Graph, "ao-normals", f.Meshes, f.Depth), s, options)
			f.Put(AO, slabs.Map)
		},
		Unsettled: func() bool { return slabs != nil && slabs.Refining() },
		Warning: func() string {
			if slabs == nil {
				return ""
			}
			return slabs.Warning()
		},
		On:   func() bool { return s.On },
		Hint: "the built-in AO is not drawn: it needs --ao with --view color, or --view ao, or --ao-out",
		Automatic: func(flag string, shot *passes.Shot, _ *gpu.Adapter) []float64 {
			return map[string][]float64{"ao-radius": {s.RadiusIn(shot.Subject())}}[flag]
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
