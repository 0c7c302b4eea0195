package render_test

import (
	"fmt"
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A surfaceSetup is one of the ways to draw depth that normals and AO must not notice.
type surfaceSetup struct {
	name  string
	apply func(s *render.Settings, orthoHeight float64)
}

var surfaceSetups = []surfaceSetup{
	{"default", func(*render.Settings, float64) {}},
	{"reversed, infinite", func(s *render.Settings, _ float64) { s.Depth.ReverseZ, s.Camera.Far = true, scene.Given(math.Inf(1)) }},
	{"d16, multisampled", func(s *render.Settings, _ float64) { s.Depth.Format, s.Depth.Samples = gpu.D16, 4 }},
	{"orthographic", func(s *render.Settings, height float64) { s.Camera.Ortho = scene.Given(height) }},
	{"orthographic, reversed d16", func(s *render.Settings, height float64) {
		s.Camera.Ortho, s.Depth.ReverseZ, s.Depth.Format = scene.Given(height), true, gpu.D16
	}},
	{"shifted lens, oblong pixels", func(s *render.Settings, _ float64) {
		s.Camera.Shift, s.Camera.PixelAspect = scene.Given(mgl64.Vec2{0.2, -0.1}), scene.Given(1.3)
	}},
}

// forEachSurfaceSetup runs a subtest for each setup, applied to the renderer's present settings.
func forEachSurfaceSetup(t *testing.T, r *render.Renderer, test func(*testing.T)) {
	t.Helper()
	if err := r.Prepare(render.Request{Size: image.Pt(1, 1), Depth: true}); err != nil {
		t.Fatal(err)
	}
	// An orthographic camera sees as much, at the target, as the perspective one.
	base, camera := r.Settings, r.Result().Shot.Camera
	height := 2 * camera.Eye.Sub(camera.Target).Len() * math.Tan(mgl64.DegToRad(camera.FOV/2))
	for _, setup := range surfaceSetups {
		r.Settings = base
		setup.apply(&r.Settings, height)
		t.Run(setup.name, test)
	}
	r.Settings = base
}

// surfaceSheets makes a scene of rectangles, each given as its centre and half of each side.
func surfaceSheets(sheets ...[3]mgl32.Vec3) *scene.Scene {
	mesh := &scene.Mesh{}
	for _, sheet := range sheets {
		for _, corner := range [][2]float32{{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}} {
			mesh.Positions = append(mesh.Positions, sheet[0].Add(sheet[1].Mul(corner[0])).Add(sheet[2].Mul(corner[1])))
		}
	}
	return &scene.Scene{Instances: []scene.Instance{{Mesh: mesh, Transform: mgl32.Ident4()}}}
}

var (
	surfaceFloor = [3]mgl32.Vec3{{}, {20, 0, 0}, {0, 0, 20}}
	surfaceWall  = [3]mgl32.Vec3{{}, {20, 0, 0}, {0, 20, 0}}
)

// surfaceCamera looks at the origin.
func surfaceCamera(x, y, z float64) scene.Framing {
	return scene.Framing{Eye: scene.Given(mgl64.Vec3{x, y, z}), Target: scene.Given(mgl64.Vec3{}), Near: scene.Given(0.5), Far: scene.Given(60.0)}
}

func surfaceTracer(t *testing.T, s *scene.Scene) *reference.Tracer {
	t.Helper()
	tracer, err := reference.New(t.Context(), s, 0)
	if err != nil {
		t.Fatal(err)
	}
	return tracer
}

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
	score := reference.Compare(got.Normals, want, got.Depth)
	if score.Covered < 500 {
		t.Fatalf("only %d pixels are covered", score.Covered)
	}
	return score
}

func TestNormalsMatchRayTracing(t *testing.T) {
	r := newRenderer(t, surfaceSheets())
	// What the courtyard lacks is its details that are under three pixels wide at this size.
	for name, least := range map[string]float64{"cube": 0.98, "quads": 0.98, "courtyard": 0.7} {
		s := builtin(t, name)
		if err := r.SetScene(s); err != nil {
			t.Fatal(err)
		}
		r.Settings.Camera.Near = scene.Given(0.5)
		tracer := surfaceTracer(t, s)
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
	r, tracer := newRenderer(t, s), surfaceTracer(t, s)
	r.Settings.Camera = surfaceCamera(0, 0, 9)
	forEachSurfaceSetup(t, r, func(t *testing.T) {
		// One pixel that mixed the two sheets would be tens of degrees out.
		if worst := normalErrors(t, r, tracer).Max; worst > 5 {
			t.Errorf("the worst normal is %.1f° out", worst)
		}
	})
}

func TestNormalsSeeThroughTheTerracesOfCoarseDepth(t *testing.T) {
	s := surfaceSheets(surfaceWall)
	r, tracer := newRenderer(t, s), surfaceTracer(t, s)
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
