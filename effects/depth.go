package effects

import (
	"context"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Depth names the map of each surface's distance along the view axis.
const Depth = "depth"

// depth has no passes. It offers the depth buffer as a map like any other.
func depth() Effect {
	return Effect{
		Name: "Depth",
		Maps: []Map{{
			Name: Depth, Help: "distance along the view axis", Kind: scene.DepthMap,
			Truth: func(*passes.Shot, int) Truth { return depthTruth{} },
		}},
		MakeMaps: func(f *Frame) { f.Put(Depth, f.Depth.Texture) },
	}
}

type depthTruth struct{}

func (depthTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.Depth(ctx, view)
}
