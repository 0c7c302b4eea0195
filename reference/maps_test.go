package reference

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene"
)

func TestEveryPixelLandsOnThePlane(t *testing.T) {
	tracer := must(New(t.Context(), sceneOf(level(0, 1000)), 0))
	property.Check(t, func(t *rapid.T) {
		number := func(label string, low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, label) }
		side := rapid.SampledFrom([]float64{-1, 1}).Draw(t, "side")
		view := scene.View{Width: 4, Height: 3, Camera: scene.Camera{
			Eye: mgl64.Vec3{number("x", -3, 3), number("y", -3, 3), 10 * side}, Up: mgl64.Vec3{0, 1, 0},
			FOV: number("fov", 5, 40), Ortho: rapid.SampledFrom([]float64{0, 3}).Draw(t, "ortho"),
			Shift: mgl64.Vec2{number("right", -0.3, 0.3), number("down", -0.3, 0.3)}, PixelAspect: number("aspect", 0.5, 1.5),
			Near: 0.1, Far: 1000,
		}}
		depth, normals := must(tracer.Depth(t.Context(), view)), must(tracer.Normals(t.Context(), view))
		for i, z := range depth.Values {
			if p := view.Point(float64(i%4)+0.5, float64(i/4)+0.5, float64(z)); math.Abs(p[2]) > 1e-5 {
				t.Fatalf("pixel %d lands at %v", i, p)
			}
		}
		normal := mgl64.TransformNormal(mgl64.Vec3{0, 0, side}, view.ViewMatrix(mgl64.Vec3{}))
		wantValues(t, "the normal map", normals, 1e-6, slices.Repeat(normal[:], 12)...)
	})
}

func TestOnlyWhatLiesBetweenThePlanesIsSeen(t *testing.T) {
	tracer, view := must(New(t.Context(), sceneOf(level(0, 5), level(4, 5)), 0)), plan(1)
	for _, c := range []struct{ near, far, want float64 }{{0, 20, 6}, {7, 20, 10}, {7, 9, 0}, {0, 5, 0}} {
		view.Near, view.Far = c.near, c.far
		wantValues(t, "depth", must(tracer.Depth(t.Context(), view)), 0, c.want)
	}
}

func TestPointsAndSliversLeaveTheBackground(t *testing.T) {
	ctx, cloud, view := t.Context(), level(0, 5), plan(1)
	cloud.Shape = scene.Points
	tracer := must(New(ctx, sceneOf(cloud, level(0, 0)), 0))
	wantValues(t, "depth", must(tracer.Depth(ctx, view)), 0, 0)
	wantValues(t, "normals", must(tracer.Normals(ctx, view)), 0, 0, 0, 0)
	wantValues(t, "shadow", must(tracer.Shadow(ctx, view, mgl64.Vec3{0, 0, 1})), 0, 1)
	wantValues(t, "AO", must(tracer.AO(ctx, view, 1, 4)), 0, 1)
}

func TestTheSceneIsPosedAtTheGivenTime(t *testing.T) {
	s := sceneOf(level(0, 5))
	s.Spin = mgl64.Vec3{0, math.Pi / 8, 0} // after 2 s, +x has dipped by 45°
	wantValues(t, "depth", must(must(New(t.Context(), s, 2)).Depth(t.Context(), plan(2))), 1e-6, 9.5, 10.5)
}

// The wall stands at x = 1, and is 1.5 high. Both maps are checked from a
// millimetre to a thousand kilometres, with the origin far away.
func TestShadowAndOcclusionAtTheFootOfAWall(t *testing.T) {
	const pixels, radius = 8, 1.5
	var wantAO []float64
	for x := range pixels {
		// Seen from above, the wall cuts a segment from the disc of directions.
		h := min((2-(float64(x)+0.5)*2/pixels)/radius, 1)
		wantAO = append(wantAO, 1-(math.Acos(h)-h*math.Sqrt(1-h*h))/math.Pi)
	}
	for _, scale := range []float64{1e-3, 1, 1e6} {
		s := sceneOf(level(0, 3), quad(mgl32.Vec3{1, 0, 0.75}, mgl32.Vec3{0, 3, 0}, mgl32.Vec3{0, 0, 0.75}))
		s.Origin = mgl64.Vec3{4e6, -5e6, 300}
		for i := range s.Instances {
			s.Instances[i].Transform = mgl32.Scale3D(float32(scale), float32(scale), float32(scale))
		}
		view := plan(pixels)
		view.Eye, view.Target = s.Origin.Add(view.Eye.Mul(scale)), s.Origin
		view.Ortho, view.Far = view.Ortho*scale, view.Far*scale

		ctx := t.Context()
		tracer := must(New(ctx, s, 0))
		wantValues(t, "AO", must(tracer.AO(ctx, view, radius*scale, 4096)), 0.002, wantAO...)
		wantValues(t, "the shadow", must(tracer.Shadow(ctx, view, mgl64.Vec3{1, 0, 2})), 0, 1, 1, 1, 1, 1, 0, 0, 0)
		wantValues(t, "the shadow of a light below", must(tracer.Shadow(ctx, view, mgl64.Vec3{-1, 0, -1e-9})), 0, 0, 0, 0, 0, 0, 0, 0, 0)
	}
}

// A ceiling at height h leaves free the directions whose cosine is below
// h/radius, and their weighted share is its square. Even one ray a pixel must
// give that on average.
func TestOcclusionUnderACeilingHasNoBias(t *testing.T) {
	tracer, view := must(New(t.Context(), sceneOf(level(0, 4), level(1, 4)), 0)), plan(20_000)
	view.Near = 9.5 // the camera does not see the ceiling, but the floor does
	for _, rays := range []int{1, 3} {
		var sum float64
		for _, v := range must(tracer.AO(t.Context(), view, 2, rays)).Values {
			sum += float64(v)
		}
		if mean := sum / float64(view.Width); math.Abs(mean-0.25) > 0.01 {
			t.Errorf("%d rays a pixel give %v on average, want 0.25", rays, mean)
		}
	}
}

func TestAONoiseIsAsDocumented(t *testing.T) {
	ctx := t.Context()
	tracer, view := courtyard(t, 24, 14)
	score := must(Compare(must(tracer.AO(ctx, view, 2, 256)), must(tracer.AO(ctx, view, 2, 2048)), must(tracer.Depth(ctx, view))))
	if score.Covered == 0 || score.RMS > 0.01 {
		t.Errorf("256 rays leave an error of %v over %d pixels", score.RMS, score.Covered)
	}
}

func TestAOIsTheSameOnAnyNumberOfCores(t *testing.T) {
	tracer, view := courtyard(t, 48, 27)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := must(tracer.AO(t.Context(), view, 2, 8))
	runtime.GOMAXPROCS(5)
	if shared := must(tracer.AO(t.Context(), view, 2, 8)); !slices.Equal(alone.Values, shared.Values) {
		t.Error("the maps differ")
	}
}

// A fuse is a context that cancels itself when it has been asked often enough.
type fuse struct {
	context.Context
	asked chan struct{}
}

func (f fuse) Err() error {
	select {
	case f.asked <- struct{}{}:
		return nil
	default:
		return context.Canceled
	}
}

func TestCancellingStopsWorkUnderWay(t *testing.T) {
	after := func(looks int) context.Context { return fuse{t.Context(), make(chan struct{}, looks)} }
	for _, looks := range []int{0, 1000} { // while flattening, and while building the tree
		if _, err := New(after(looks), must(scene.Builtin("courtyard")), 0); !errors.Is(err, context.Canceled) {
			t.Errorf("New returned %v", err)
		}
	}
	tracer := must(New(t.Context(), sceneOf(level(0, 5)), 0))
	if _, err := tracer.AO(after(5), plan(1), 1, math.MaxInt); !errors.Is(err, context.Canceled) {
		t.Errorf("AO returned %v", err)
	}
}

func TestRefusals(t *testing.T) {
	ctx := t.Context()
	tracer := must(New(ctx, sceneOf(level(0, 5)), 0))
	errorOf := func(_ scene.Map, err error) error { return err }
	for name, err := range map[string]error{
		"no pixels":         errorOf(tracer.Depth(ctx, scene.View{})),
		"no planes":         errorOf(tracer.Depth(ctx, scene.View{Width: 1, Height: 1})),
		"no light":          errorOf(tracer.Shadow(ctx, plan(1), mgl64.Vec3{})),
		"a negative radius": errorOf(tracer.AO(ctx, plan(1), -1, 4)),
		"a radius of NaN":   errorOf(tracer.AO(ctx, plan(1), math.NaN(), 4)),
		"no rays":           errorOf(tracer.AO(ctx, plan(1), 1, 0)),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
