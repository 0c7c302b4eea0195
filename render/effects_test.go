package render_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestAnEffectCanUseABuiltInPassAgainWithItsOwnSettings(t *testing.T) {
	r, wide := newRenderer(t, builtin(t, "courtyard")), passes.DefaultAOSettings()
	wide.Radius = scene.Given(4.0)
	mustSetEffects(t, r, effects.Effect{
		Name: "Wide", Maps: []effects.Map{{Name: "wide", Kind: scene.FractionMap}},
		MakeMaps: func(f *effects.Frame) {
			f.Put("wide", passes.AO(f.Scope("wide"), f.Depth, f.Map(effects.Normals), &wide))
		},
	})
	request := render.Request{Size: image.Pt(64, 36), AO: true, Maps: "wide"}
	both := mustRender(t, r, request)
	r.Settings.AO.Radius = wide.Radius
	if want := mustRender(t, r, request).AO; !slices.Equal(both.Map("wide").Values, want.Values) || slices.Equal(both.AO.Values, want.Values) {
		t.Error("the second pass does not follow its own radius, or the first one does")
	}
}

// roofedFloor is a floor with a roof at height 2 over its left half. It is seen from straight below the roof's edge.
func roofedFloor(origin mgl64.Vec3, roof *scene.Material) *scene.Scene {
	x, z := mgl32.Vec3{1, 0, 0}, mgl32.Vec3{0, 0, 1}
	s := &scene.Scene{Origin: origin, Instances: []scene.Instance{square(mgl32.Vec3{}, x.Mul(8), z.Mul(8)), square(mgl32.Vec3{-4, 2, 0}, x.Mul(4), z.Mul(8))}}
	s.Instances[1].Mesh.Material = roof
	return s
}

func lookDownFrom(height float64, origin mgl64.Vec3) scene.Framing {
	return scene.Framing{Eye: scene.Given(origin.Add(mgl64.Vec3{0, height, 0})), Target: scene.Given(origin), Up: scene.Given(mgl64.Vec3{0, 0, -1})}
}

// Peeling takes the roof away from the camera, and not from the light or from the slabs.
func TestLayersLightsAndSlabsTogether(t *testing.T) {
	origin := mgl64.Vec3{4e6, 200, -6e6}
	r := newRenderer(t, roofedFloor(origin, nil))
	for _, flags := range []string{"light-type=sun", "light-type=spot reverse-z=true msaa=4", "light-type=point ortho=4 depth-format=d16"} {
		setFlags(t, r, flags+" peel=1 shadow-size=256 light=0,1,0 ao-method=slabs ao-directions=16 ao-radius=6 normals-from=mesh")
		r.Settings.Camera = r.Settings.Camera.Or(lookDownFrom(5, origin))
		r.Settings.Effects.Light.Position = scene.Given(origin.Add(mgl64.Vec3{0, 6, 0}))
		got := mustRender(t, r, render.Request{Size: image.Pt(16, 16), Depth: true, Normals: true, Shadow: true, AO: true})
		at := func(x int) mgl32.Vec4 {
			return mgl32.Vec4{got.Depth.At(x, 8, 0), got.Normals.At(x, 8, 2), got.Shadow.At(x, 8, 0), got.AO.At(x, 8, 0)}
		}
		if under := at(2); under.Vec3().Sub(mgl32.Vec3{5, 1, 0}).Len() > 0.01 || under[3] > 0.5 || at(13) != (mgl32.Vec4{0, 0, 1, 1}) {
			t.Errorf("%s: depth, normal, shadow and AO are %v under the roof, and %v beside it", flags, under, at(13))
		}
	}
}

func TestTheAlphaCutoffHoldsForDepthShadowsAndTheTracer(t *testing.T) {
	var origin mgl64.Vec3
	r := newRenderer(t, roofedFloor(origin, &scene.Material{Color: mgl32.Vec4{1, 1, 1, 0.3}, Blend: true, AlphaCutoff: 0.05}))
	var tracer render.ReferenceTracer
	for cutoff, isThere := range map[string]bool{"auto": true, "0": true, "0.5": false} {
		setFlags(t, r, "shadow-size=64 light=0,1,0 alpha-cutoff="+cutoff)
		wantZ, wantLight := map[bool]float64{true: 3, false: 5}[isThere], map[bool]float32{true: 0, false: 1}[isThere]

		r.Settings.Camera = lookDownFrom(5, origin)
		drawn := mustRender(t, r, render.Request{Size: image.Pt(8, 8), Depth: true}).Depth.At(1, 4, 0)
		key, err := r.ReferenceKey(effects.Depth, 1)
		if err != nil {
			t.Fatal(err)
		}
		traced, err := tracer.Trace(t.Context(), key)
		if err != nil {
			t.Fatal(err)
		}
		r.Settings.Camera = lookDownFrom(1.9, origin)
		light := mustRender(t, r, render.Request{Size: image.Pt(8, 8), Shadow: true}).Shadow.At(0, 4, 0)
		if math.Abs(float64(drawn)-wantZ) > 1e-3 || math.Abs(float64(traced.Want.At(1, 4, 0))-wantZ) > 1e-3 || light != wantLight {
			t.Errorf("cutoff %s: z is %g, the tracer's is %g, and the light under the glass is %g", cutoff, drawn, traced.Want.At(1, 4, 0), light)
		}
	}
}
