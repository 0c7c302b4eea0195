package effects

import (
	"context"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Normals names the map of unit normals. They are in view space, and face the camera.
const Normals = "normals"

func normals() Effect {
	return Effect{
		Name: "Normals",
		Maps: []Map{{
			Name: Normals, Help: "view-space normals", Kind: scene.DirectionMap,
			Truth: func(*passes.Shot, int) Truth { return normalsTruth{} },
		}},
		MakeMaps: func(f *Frame) { f.Put(Normals, passes.Normals(f.Graph, f.Depth)) },
	}
}

type normalsTruth struct{}

func (normalsTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.Normals(ctx, view)
}
