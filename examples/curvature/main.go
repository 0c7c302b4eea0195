// Curvature is the whole depthlookup command with one more effect: screen-space
// curvature, which has a slider, an export and a score. CONTRIBUTING.md explains it.
//
//	go run . --scene courtyard --view curvature
//	go run . render --curvature-out curvature.exr model.glb
//	go run . compare --scene courtyard --view curvature
package main

import (
	"context"
	_ "embed"
	"sync"

	"github.com/depthlookup/depthlookup/cli"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

//go:embed curvature.frag
var source string

var compile = sync.OnceValues(func() (*gpu.Shader, error) { return shaders.Compile("curvature.frag", source) })

type settings struct {
	Gain float32 `flag:"curvature-gain" min:"0" max:"4" help:"how strongly a bend shows"`
}

func curvature(s *settings) effects.Effect {
	return effects.Effect{
		Name:     "Curvature",
		Settings: s,
		Maps: []effects.Map{{
			Name: "curvature", Help: "curvature: above 0.5 on ridges, below it in valleys", Kind: scene.FractionMap,
			Truth: func(*passes.Shot, int) effects.Truth { return truth{s.Gain} },
		}},
		MakeMaps: func(f *effects.Frame) {
			shader, err := compile()
			f.Fail(err)
			f.Put("curvature", f.Fullscreen("curvature", shader, gpu.R16F,
				f.Depth.Sample(), graph.Sample(f.Map(effects.Normals)), graph.Uniform(s)))
		},
	}
}

// truth is the same sum as the shader's, over the triangles' exact normals.
type truth struct{ gain float32 }

func (t truth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	normals, err := tracer.Normals(ctx, view)
	if err != nil {
		return scene.Map{}, err
	}
	m := scene.Map{Width: view.Width, Height: view.Height, Channels: 1}
	for y := range m.Height {
		for x := range m.Width {
			beside := func(dx, dy, axis int) float32 {
				nx, ny := min(max(x+dx, 0), m.Width-1), min(max(y+dy, 0), m.Height-1)
				if normals.At(nx, ny, 0) == 0 && normals.At(nx, ny, 1) == 0 && normals.At(nx, ny, 2) == 0 {
					nx, ny = x, y
				}
				return normals.At(nx, ny, axis)
			}
			spread := beside(1, 0, 0) - beside(-1, 0, 0) + beside(0, -1, 1) - beside(0, 1, 1)
			m.Values = append(m.Values, min(max(0.5+t.gain*spread, 0), 1))
		}
	}
	return m, nil
}

func main() { cli.Main(curvature(&settings{Gain: 0.5})) }
