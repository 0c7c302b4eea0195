package effects

import (
	"cmp"
	"context"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// Shadow names the map of where the light reaches.
const Shadow = "shadow"

// A ShadowFit says what the sun's cascades are fitted to.
type ShadowFit int32

// The fits.
const (
	FitToView  ShadowFit = iota // all that the camera could see
	FitToDepth                  // the surfaces in the depth buffer
)

func shadows(b Builtin) Effect {
	s := b.Shadows
	var cascades *passes.Cascades
	var shot *passes.Shot
	return Effect{
		Name: "Shadows",
		Maps: []Map{{
			Name: Shadow, Help: "where the light reaches: 1 lit, 0 shadowed", Kind: scene.FractionMap, Background: 1, OfSurface: true,
			Truth: func(shot *passes.Shot, rays int) Truth { return newShadowTruth(b, shot, rays) },
		}},
		MakeMaps: func(f *Frame) {
			if b.ShadowFit == FitToDepth {
				f.Cascades = passes.DepthFittedShadowMap(f.Graph, f.Meshes, f.Depth, s)
			} else {
				f.Cascades = passes.ShadowMap(f.Graph, f.Meshes, f.Shot, s)
			}
			cascades, shot = f.Cascades, f.Shot
			f.OtherDepths = append(f.OtherDepths, f.Cascades.Map)
			f.Put(Shadow, passes.Shadow(f.Graph, f.Depth, f.Map(Normals), f.Cascades))
		},
		Paint:   func(f *Frame) { f.Color = f.Cascades.Tint(f.Graph, f.Depth, f.Color) },
		On:      func() bool { return s.On },
		Warning: func() string { return cmp.Or(b.Light.warning(shot), cascades.Warning()) },
		Hint:    "shadows are not drawn: they need --shadows with --view color, or --view shadow, or --shadow-out",
		Check: func(a *gpu.Adapter) error {
			_, err := s.SizeFor(a, b.Light.Type)
			return err
		},
		Automatic: func(flag string, shot *passes.Shot, a *gpu.Adapter) []float64 {
			size, _ := s.SizeFor(a, shot.Light.Type) // Check reports the error
			return map[string][]float64{"shadow-size": {float64(size)}, "shadow-split": {s.Split}}[flag]
		},
	}
}

// A shadowTruth is the visible share of the light's disc if it is soft, and otherwise whether its centre is visible.
type shadowTruth struct {
	// light has its size even if the truth is hard, so that Share can tell whether two lights are the same.
	light reference.Light
	// softRays is the number of rays a pixel, or 0 for hard shadows.
	softRays int
}

func newShadowTruth(b Builtin, shot *passes.Shot, rays int) shadowTruth {
	t := shadowTruth{light: reference.Light{Toward: shot.ToLight, Diameter: b.Shadows.SunSize}}
	sized := b.Shadows.SunSize != passes.DefaultShadowSettings().SunSize
	if light := shot.Light; light.Type != passes.Sun {
		t.light = reference.Light{Position: scene.Given(light.Position), Cone: light.Angle, Diameter: light.Diameter}
		if light.Type == passes.SpotLight {
			t.light.Toward = shot.ToLight
		}
		sized = b.Light.Size.Given
	}
	if (sized || b.Shadows.Filter == passes.PCSS) && t.light.Diameter > 0 {
		t.softRays = rays
	}
	return t
}

func (t shadowTruth) Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error) {
	if t.softRays == 0 {
		t.light.Diameter = 0
	}
	return tracer.LightShadow(ctx, view, t.light, max(t.softRays, 1))
}

func (t shadowTruth) String() string {
	if t.softRays == 0 {
		return "hard"
	}
	return "soft"
}

// Share returns the softer of two truths for one light.
func (t shadowTruth) Share(other Truth) (Truth, bool) {
	o, ok := other.(shadowTruth)
	if !ok || o.light != t.light {
		return nil, false
	}
	t.softRays = max(t.softRays, o.softRays)
	return t, true
}
