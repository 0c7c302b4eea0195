package render_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// aoSize is odd, so that half resolution has cells that hang over the edge.
var aoSize = image.Pt(161, 101)

func newAORenderer(t *testing.T, s *scene.Scene) *render.Renderer {
	return newWatchedRenderer(t, s, "ao", 0)
}

// renderAO fails the test unless the map is 1 for the background.
func renderAO(t *testing.T, r *render.Renderer, size image.Point) render.Result {
	t.Helper()
	got := mustRender(t, r, render.Request{Size: size, AO: true, Depth: true})
	for i, v := range got.AO.Values {
		if got.Depth.Values[i] == 0 && v != 1 {
			t.Fatalf("pixel %d,%d of the background reads %g", i%size.X, i/size.X, v)
		}
	}
	return got
}

// aoScorer traces the renderer's present view. The function that it returns draws AO
// and gives its RMS error, as a share of the error of a map with no occlusion at all.
func aoScorer(t *testing.T, r *render.Renderer, tracer *reference.Tracer) func() float64 {
	t.Helper()
	first := renderAO(t, r, aoSize)
	want, err := tracer.AO(t.Context(), first.Shot.View, r.Settings.AO.RadiusIn(first.Shot.Bounds), 32)
	if err != nil {
		t.Fatal(err)
	}
	open := want
	open.Values = slices.Repeat([]float32{1}, len(want.Values))
	return func() float64 {
		return mustCompare(t, renderAO(t, r, aoSize).AO, want, first.Depth).RMS / mustCompare(t, open, want, first.Depth).RMS
	}
}

func TestAOMatchesRayTracing(t *testing.T) {
	s := builtin(t, "courtyard")
	r, tracer := newAORenderer(t, s), newTracer(t, s, 0)
	// From the scene's own eye level an orthographic camera has the floor edge on, and depth knows nothing of it.
	r.Settings.Camera = surfaceCamera(5, 7, 10)
	forEachSurfaceSetup(t, r, func(t *testing.T) {
		if share := aoScorer(t, r, tracer)(); share > 0.58 {
			t.Errorf("the error is %.2f of that with no occlusion", share)
		}
	})
}

func TestAOSettingsTradeErrorAsTheyClaim(t *testing.T) {
	s := builtin(t, "courtyard")
	r := newAORenderer(t, s)
	score, ao := aoScorer(t, r, newTracer(t, s, 0)), &r.Settings.AO
	standard := score()
	for _, c := range []struct {
		name        string
		change      func()
		least, most float64
	}{
		{"ultra", func() { ao.Quality = passes.UltraAO }, 0, standard},
		{"low", func() { ao.Quality = passes.LowAO }, standard, 0.65},
		{"half", func() { ao.Half = true }, standard, 0.65},
		{"classic", func() { ao.Method = passes.ClassicSSAO }, standard, 0.75},
		{"paper thin", func() { ao.Thickness = 0.01 }, standard, 1},
		{"noisy", func() { ao.Denoise = false }, standard, 1},
	} {
		*ao = passes.DefaultAOSettings()
		c.change()
		if share := score(); !(share > c.least && share < c.most) {
			t.Errorf("%s: the error is %.3f of that with no occlusion, want %.3f to %.3f", c.name, share, c.least, c.most)
		}
	}
}

// A wall at d radii hides the directions whose projection on the floor lies in
// the unit disc's segment beyond d. Cosine weighting makes that segment's area the answer.
func TestAOAtTheFootOfAWall(t *testing.T) {
	const radius, bands = 2.0, 6
	r := newAORenderer(t, surfaceSheets(surfaceFloor, surfaceWall))
	r.Settings.Camera, r.Settings.AO.Radius = surfaceCamera(2, 6, 7), scene.Given(radius)
	for quality, tolerance := range map[passes.AOQuality]float64{passes.MediumAO: 0.05, passes.UltraAO: 0.025} {
		r.Settings.AO.Quality = quality
		forEachSurfaceSetup(t, r, func(t *testing.T) {
			got := renderAO(t, r, aoSize)
			var sums, counts [bands]float64
			for i, z := range got.Depth.Values {
				p := got.Shot.Point(float64(i%aoSize.X)+0.5, float64(i/aoSize.X)+0.5, float64(z))
				if band := int(p.Z() / radius * (bands - 1)); z > 0 && p.Y() < 0.01 && math.Abs(p.X()) < 2 && band < bands {
					sums[band] += float64(got.AO.Values[i]) - (1 - discBeyond(p.Z()/radius))
					counts[band]++
				}
			}
			for band := range bands {
				if miss := sums[band] / counts[band]; !(math.Abs(miss) <= tolerance) {
					t.Errorf("quality %d: band %d from the wall is %+.3f out", quality, band, miss)
				}
			}
		})
	}
}

func expectNoAO(t *testing.T, r *render.Renderer) {
	t.Helper()
	got := renderAO(t, r, aoSize)
	if slices.Max(got.Depth.Values) == 0 {
		t.Fatal("nothing is in view")
	}
	if least := slices.Min(got.AO.Values); least < 0.995 {
		i := slices.Index(got.AO.Values, least)
		t.Errorf("pixel %d,%d reads %g, want 1", i%aoSize.X, i/aoSize.X, least)
	}
}

func TestAOLeavesAnOpenFloorAlone(t *testing.T) {
	r := newAORenderer(t, surfaceSheets(surfaceFloor))
	for _, height := range []float64{20, 3, 0.3} {
		r.Settings.Camera = surfaceCamera(1, height, 9)
		t.Run(fmt.Sprint("from ", height), func(t *testing.T) {
			forEachSurfaceSetup(t, r, func(t *testing.T) { expectNoAO(t, r) })
		})
		t.Run(fmt.Sprint("in terraces from ", height), func(t *testing.T) {
			r.Settings.Camera.Near, r.Settings.Depth.Format = scene.Given(0.02), gpu.D16
			expectNoAO(t, r)
			r.Settings.Depth.Format = 0
		})
	}
}

func TestAOHasNoHaloAroundWhatIsOutOfReach(t *testing.T) {
	r := newAORenderer(t, surfaceSheets(surfaceWall, [3]mgl32.Vec3{{0, 0, 2}, {1, 0, 0}, {0, 1, 0}}))
	r.Settings.Camera, r.Settings.AO.Radius = surfaceCamera(1, 1, 9), scene.Given(1.0)
	for _, r.Settings.AO.Half = range []bool{false, true} {
		forEachSurfaceSetup(t, r, func(t *testing.T) { expectNoAO(t, r) })
	}
}

// The card is open, and the corner that lies far behind it is dark.
func TestAOFiltersKeepToTheirSurface(t *testing.T) {
	r := newAORenderer(t, surfaceSheets(surfaceFloor, surfaceWall, [3]mgl32.Vec3{{0, 5, 5}, {0.4, 0.1, 0}, {0, 0.3, -0.3}}))
	r.Settings.Camera, r.Settings.AO.Radius = surfaceCamera(0, 8, 8), scene.Given(2.0)
	for _, r.Settings.AO.Half = range []bool{false, true} {
		got := renderAO(t, r, aoSize)
		card, behind := float32(1), float32(1)
		for i, z := range got.Depth.Values {
			if z < 6 {
				card = min(card, got.AO.Values[i])
			} else {
				behind = min(behind, got.AO.Values[i])
			}
		}
		if z := got.Depth.At(aoSize.X/2, aoSize.Y/2, 0); z > 6 || card < 0.99 || behind > 0.7 {
			t.Errorf("half %t: the card, at depth %g, falls to %g and the corner to %g", r.Settings.AO.Half, z, card, behind)
		}
	}
}

func TestAOSurvivesDegenerateViews(t *testing.T) {
	r := newAORenderer(t, surfaceSheets(surfaceFloor, surfaceWall))
	ao := &r.Settings.AO
	for _, variant := range []func(){func() {}, func() { ao.Half = true }, func() { ao.Method, ao.Denoise = passes.ClassicSSAO, false }} {
		variant()
		for _, size := range []image.Point{{1, 1}, {1, 7}, {9, 6}} {
			for _, radius := range []float64{1e-30, 1, 1e30} {
				ao.Radius = scene.Given(radius)
				r.Settings.Camera = surfaceCamera(0, 0, 9) // in the floor's plane
				renderAO(t, r, size)
				r.Settings.Camera = surfaceCamera(1, 4, 9)
				renderAO(t, r, size)
				r.Settings.Camera.Target = scene.Given(mgl64.Vec3{1, 9, 12}) // at nothing
				if got := renderAO(t, r, size); slices.Max(got.Depth.Values) != 0 {
					t.Fatal("the view is not empty")
				}
			}
		}
	}
}

func TestTheLiveScoreReadsAFaultyMapAsItIsExported(t *testing.T) {
	shader := compiledShader(t, "faulty.frag", `
		layout(location = 0) out float share;
		void main() { share = float[](uintBitsToFloat(0x7FC00000u), 7.0, -3.0, 0.5)[int(gl_FragCoord.x)]; }`)
	r := newRenderer(t, builtin(t, "cube"))
	mustExtend(t, r, render.Extension{As: render.AsAO, Declare: func(f *render.Frame) graph.Texture { return f.Fullscreen("faulty", shader, gpu.R32F) }})
	ones := scene.Map{Width: 4, Height: 1, Channels: 1, Values: []float32{1, 1, 1, 1}}
	got := mustRender(t, r, render.Request{Size: image.Pt(4, 1), AO: true, Picture: true, Reference: &render.Reference{Map: "ao", Want: ones, Depth: ones}})
	if want := mustCompare(t, got.AO, ones, ones); !(math.Abs(got.Score.RMS-want.RMS) < 1e-6) || got.Score.Max != 1 {
		t.Errorf("the score is %+v, and the exported map's RMS error %g", got.Score, want.RMS)
	}
}
