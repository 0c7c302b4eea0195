package effects

import (
	"context"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Shadow names the map of where the light reaches.
const Shadow = "shadow"

func shadows(s *passes.ShadowSettings) Effect {
	return Effect{
		Name: "Shadows",
		Maps: []Map{{
			Name: Shadow, Help: "where the light reaches: 1 lit, 0 shadowed", Kind: scene.FractionMap,
			Truth: func(shot *passes.Shot, _ int) Truth { return shadowTruth{shot.ToLight} },
		}},
		MakeMaps: func(f *Frame) {
			f.Cascades = passes.ShadowMap(f.Graph, f.Meshes, f.Shot, s)
			f.OtherDepths = append(f.OtherDepths, f.Cascades.Map)
			f.Put(Shadow, passes.Shadow(f.Graph, f.Depth, f.Map(Normals), f.Cascades))
		},
		Paint: func(f *Frame) { f.Color = f.Cascades.Tint(f.Graph, f.Depth, f.Color) },
		On:    func() bool { return s.On },
		Reads: []string{"light"},
		Hint:  "shadows are not drawn: they need --shadows with --view color, or --view shadow, or --shadow-out",
		Check: s.Check,
		Automatic: func(flag string, _ *passes.Shot, a *gpu.Adapter) []float64 {
			return map[string][]float64{"shadow-size": {float64(s.SizeOn(a))}}[flag]
		},
	}
}

type shadowTruth struct{ toLight mgl64.Vec3 }

func (t shadowTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	return tracer.Shadow(ctx, view, t.toLight)
}
