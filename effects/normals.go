package effects

import (
	"context"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Normals names the map of unit normals. They are in view space, and face the camera.
const Normals = "normals"

// A NormalSource is where normals come from.
type NormalSource int32

// The sources.
const (
	NormalsFromDepth NormalSource = iota
	NormalsFromMesh
)

// NormalSettings choose the normals that views, exports and other effects read.
type NormalSettings struct {
	From NormalSource `flag:"normals-from" label:"Normals from" choices:"depth,mesh" help:"reconstruct normals from the depth buffer, or draw each triangle's own"`
}

func normals(s *NormalSettings) Effect {
	return Effect{
		Name: "Normals",
		Maps: []Map{{
			Name: Normals, Help: "view-space normals", Kind: scene.DirectionMap,
			Truth: func(*passes.Shot, int) Truth { return normalsTruth{} },
		}},
		MakeMaps: func(f *Frame) {
			if s.From == NormalsFromMesh {
				f.Put(Normals, passes.MeshNormals(f.Graph, Normals, f.Meshes, f.Depth))
			} else {
				f.Put(Normals, passes.Normals(f.Graph, f.Depth))
			}
		},
		Hint: "nothing reads the normals: they need --view normals, --normals-out, shadows, or AO other than slabs",
	}
}

type normalsTruth struct{}

func (normalsTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.Normals(ctx, view)
}
