package render_test

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// normalErrors draws the normals and scores them against ray tracing, where both see a surface.
func normalErrors(t *testing.T, r *render.Renderer, tracer *reference.Tracer) reference.Score {
	t.Helper()
	got := mustRender(t, r, render.Request{Size: image.Pt(240, 160), Normals: true, Depth: true})
	want, err := tracer.Normals(t.Context(), got.Shot.View)
	if err != nil {
		t.Fatal(err)
	}
	length := func(m scene.Map, i int) float32 { return mgl32.Vec3(m.Values[3*i:]).Len() }
	for i, z := range got.Depth.Values {
		if l := length(got.Normals, i); !(z == 0 && l == 0 || z > 0 && mgl32.Abs(l-1) < 2e-3) {
			t.Fatalf("pixel %d, at depth %g, has a normal of length %g", i, z, l)
		}
		if length(want, i) == 0 {
			got.Depth.Values[i] = 0
		}
	}
	score := mustCompare(t, got.Normals, want, got.Depth)
	if score.Covered < 500 {
		t.Fatalf("only %d pixels are covered", score.Covered)
	}
	return score
}

func TestNormalsMatchRayTracing(t *testing.T) {
	r := newWatchedRenderer(t, surfaceSheets(), "normals", -1)
	// What the courtyard lacks is its details that are under three pixels wide at this size.
	for name, least := range map[string]float64{"cube": 0.98, "quads": 0.98, "courtyard": 0.7} {
		s := builtin(t, name)
		mustSetScene(t, r, s)
		r.Settings.Camera.Near = scene.Given(0.5)
		tracer := newTracer(t, s, 0)
		t.Run(name, func(t *testing.T) {
			forEachSurfaceSetup(t, r, func(t *testing.T) {
				score, wrong := normalErrors(t, r, tracer), 0
				for _, degrees := range score.Error.Values {
					if degrees > 5 {
						wrong++
					}
				}
				if share := 1 - float64(wrong)/float64(score.Covered); share < least {
					t.Errorf("%.3f of the normals are within 5°, want %g", share, least)
				}
			})
		})
	}
}

func TestNormalsStayCleanAtSilhouettes(t *testing.T) {
	s := surfaceSheets(surfaceWall, [3]mgl32.Vec3{{0, 0, 2}, {1, 0, 0.6}, {0, 1, 0}})
	r, tracer := newWatchedRenderer(t, s, "normals", -1), newTracer(t, s, 0)
	r.Settings.Camera = surfaceCamera(0, 0, 9)
	forEachSurfaceSetup(t, r, func(t *testing.T) {
		// A pixel that mixed the two sheets would be tens of degrees out. So is one that shows the other sheet.
		wrong := slices.DeleteFunc(normalErrors(t, r, tracer).Error.Values, func(degrees float32) bool { return degrees <= 5 })
		if len(wrong) > gputest.Tolerance(0, 4, gputest.CoarseVertices) {
			t.Errorf("some normals are %.1f° out", wrong)
		}
	})
}

func TestNormalsSeeThroughTheTerracesOfCoarseDepth(t *testing.T) {
	s := surfaceSheets(surfaceWall)
	r, tracer := newWatchedRenderer(t, s, "normals", -1), newTracer(t, s, 0)
	r.Settings.Camera, r.Settings.Depth.Format = surfaceCamera(1, 2, 9), gpu.D16
	// At the target, a step of depth is then from half a pixel to two pixels deep.
	for _, near := range []float64{0.04, 0.02, 0.01} {
		t.Run(fmt.Sprint(near), func(t *testing.T) {
			r.Settings.Camera.Near = scene.Given(near)
			if rms := normalErrors(t, r, tracer).RMS; rms > 5 {
				t.Errorf("the normals are %.1f° out", rms)
			}
		})
	}
}
