package effects

import (
	"context"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Depth names the map of each surface's distance along the view axis.
const Depth = "depth"

// LayerSettings choose which of the surfaces under a pixel the frame shows.
type LayerSettings struct {
	Peel int `flag:"peel" placeholder:"N" min:"0" max:"16" help:"show and export the surface behind the first N; 1 gives the back of a solid"`
}

// depth offers the depth buffer as a map like any other, and peels layers off it.
func depth(s *LayerSettings) Effect {
	return Effect{
		Name: "Depth",
		Maps: []Map{{
			Name: Depth, Help: "distance along the view axis", Kind: scene.DepthMap,
			Truth: func(*passes.Shot, int) Truth { return depthTruth{} },
		}},
		ChooseSurface: func(f *Frame) {
			draw := f.DrawScene
			f.DrawScene = func(name string, to passes.OpaqueTargets) {
				to.Peel = s.Peel
				draw(name, to)
			}
		},
		MakeMaps: func(f *Frame) { f.Put(Depth, f.Depth.Texture) },
	}
}

type depthTruth struct{}

func (depthTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.Depth(ctx, view)
}
