package passes

import (
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene"
)

func (r *testRig) slabAO(format gpu.Format, settings *AOSettings, options SlabOptions) (*Slabs, scene.Map) {
	depth := r.begin(format, 1, 0)
	slabs := SlabAO(r.g, r.meshes, depth, MeshNormals(r.g, "normals", r.meshes, depth), settings, options)
	return slabs, r.watch(slabs.Map, 1)
}

// errorShare returns a map's RMS error as a share of the error of no occlusion.
func errorShare(got, want scene.Map) float64 {
	var miss, none float64
	for i, value := range want.Values {
		miss, none = miss+math.Pow(float64(got.Values[i]-value), 2), none+math.Pow(float64(1-value), 2)
	}
	return math.Sqrt(miss / none)
}

func TestSlabsMatchTheRayTracerAtAnyRadius(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "courtyard"))
	tracer, settings := r.tracer(), DefaultAOSettings()
	_, got := r.slabAO(gpu.D32, &settings, SlabOptions{Directions: 32})
	r.load()
	// The smaller radius needs several rows of tiles, and the larger one is past the scene's size.
	for share, bound := range map[float64]float64{0.08: 0.25, 0.03: gputest.Tolerance(0.3, 0.32, gputest.CoarseVertices), 1e6: 0.25} {
		settings.Radius = scene.Given(share * r.shot.Bounds.Radius())
		r.frame()
		if share := errorShare(got, r.traced(tracer.AO(t.Context(), r.shot.View, settings.Radius.Value, 128))); !(share <= bound) {
			t.Errorf("at a radius of %g the error is %.3f of that of no AO", settings.Radius.Value, share)
		}
	}
}

// underRoof is a floor, seen from under a roof at height 1 that is never in view.
func underRoof(roof *scene.Material) *scene.Scene {
	x, z := mgl32.Vec3{6, 0, 0}, mgl32.Vec3{0, 0, 6}
	return &scene.Scene{
		Instances: []scene.Instance{testQuad(mgl32.Vec3{}, x, z, nil), testQuad(mgl32.Vec3{0, 1, 0}, x, z, roof)},
		Framing:   scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0.8, 0.3}), Target: scene.Given(mgl64.Vec3{}), Near: scene.Given(0.1), Far: scene.Given(5.0)},
	}
}

func (r *testRig) wantEverywhere(what string, got scene.Map, want, tolerance float64) {
	r.Helper()
	if low, high := float64(slices.Min(got.Values)), float64(slices.Max(got.Values)); !(want-low <= tolerance && high-want <= tolerance) {
		r.Errorf("%s: AO runs from %.4f to %.4f, want %.4f", what, low, high, want)
	}
}

func TestSlabsSeeARoofThatTheCameraDoesNot(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), underRoof(nil))
	settings := DefaultAOSettings()
	settings.Radius = scene.Given(1.5)
	r.eachCamera(func(camera string) {
		settings.Half = camera == "ortho"
		_, got := r.slabAO(gpu.D16, &settings, SlabOptions{Directions: 12})
		r.run()
		// A ray is free if its cosine is under height / radius, and that is the square of the share.
		r.wantEverywhere(camera, got, 1/(1.5*1.5), 0.03)
	})
}

func TestTheMeanOfManyAxesDoesNotDrift(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), underRoof(nil))
	settings := DefaultAOSettings()
	settings.Radius, settings.Denoise = scene.Given(1.5), false
	slabs, got := r.slabAO(gpu.D32, &settings, SlabOptions{Directions: 96})
	r.run()
	// The floor faces up, so an axis's height is both its cosine and its weight.
	var free, all float64
	for _, axis := range slabs.axes {
		free, all = free+axis[1]*float64(constant(axis[1] < 1/1.5)), all+axis[1]
	}
	r.wantEverywhere("under the roof", got, free/all, 0x1p-11) // the map itself is a half float
}

func TestSlabsLetRaysThroughHolesAndNeverBlockAPlaneByItself(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), underRoof(&scene.Material{AlphaCutoff: 0.5})) // its alpha is 0
	settings := DefaultAOSettings()
	_, got := r.slabAO(gpu.D16, &settings, SlabOptions{Directions: 4})
	r.load()
	for _, radius := range []float64{1e-9, 0.01, 1.5, math.MaxFloat64} {
		settings.Radius = scene.Given(radius)
		r.frame()
		r.wantEverywhere("an open floor", got, 1, 0)
	}
	r.shot.Target = mgl64.Vec3{0, 50, 0}
	r.shot.Eye = mgl64.Vec3{0, 40, 1}
	r.frame()
	r.wantEverywhere("an empty picture", got, 1, 0)
}

func TestSlabsRefineToTheSameMapAndKeepItUntilSomethingMoves(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "quads"))
	settings := DefaultAOSettings()
	settings.Radius = scene.Given(1.0)
	_, whole := r.slabAO(gpu.D32, &settings, SlabOptions{Directions: 5})
	r.run()

	slabs, got := r.slabAO(gpu.D32, &settings, SlabOptions{Directions: 5, Gradual: true})
	slabs.batch = 2
	r.load()
	wantFrames := func(when string, want ...int) {
		t.Helper()
		for frame, axes := range want {
			r.frame()
			if drawn, more := slabs.done-slabs.first, frame+1 < len(want) && want[frame+1] > 0; drawn != axes || slabs.Refining() != more {
				t.Fatalf("%s, frame %d drew %d axes, want %d; refining is %t", when, frame, drawn, axes, slabs.Refining())
			}
		}
	}
	wantFrames("at first", 3, 2, 0)
	r.shot.Time, r.shot.ToLight = 3, mgl64.Vec3{1, 0, 0}
	wantFrames("after the clock and the light moved", 0)
	if !slices.Equal(got.Values, whole.Values) || slices.Min(got.Values) > 0.9 {
		t.Errorf("the refined map differs from the one drawn at once, or shows no occlusion")
	}
	r.shot.Eye[0]++
	wantFrames("after the camera moved", 3, 2)
	settings.Radius.Value /= 2
	wantFrames("after the radius changed", 3, 2)
}

func TestSlabMapsHoldEveryVisiblePointWithinTheAtlas(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		shot := anyCascadeShot(t)
		point := pointOfBox(t, shot.Bounds)
		clip := shot.ToClip().Mul4x1(point.Sub(shot.Scene.Origin).Vec4(1))
		if !(max(math.Abs(clip[0]), math.Abs(clip[1])) < 0.999*clip[3] && clip[2] > 0 && clip[2] < clip[3]) {
			return
		}
		count := rapid.IntRange(1, 256).Draw(t, "axes")
		axis := rapid.SampledFrom(slabAxes(count)).Draw(t, "axis")
		fit := fitSlabs(appendVisibleCorners(nil, shot, sweptBounds(shot), shot.Far), axis, math.Pow(10, rapid.Float64Range(-9, 2).Draw(t, "radius")), count)
		p := mgl64.TransformCoordinate(point, fit.camera.ViewMatrix(mgl64.Vec3{}))
		if slab := -p[2] / fit.thickness; max(math.Abs(p[0]), math.Abs(p[1])) > fit.camera.Ortho/2 || slab < -1e-3 || slab > float64(fit.boundaries-1) {
			t.Errorf("%v is at %v, outside %+v", point, p, fit)
		}
		if used := fit.usedArea().Max; max(used.X, used.Y) > slabAtlasSide || fit.side < smallestSlabTile {
			t.Errorf("tiles of %d texels reach %v", fit.side, used)
		}
	})
}
