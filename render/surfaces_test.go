package render_test

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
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
