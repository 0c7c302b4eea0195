package passes

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// A testRig runs passes on one scene, and reads their textures back.
type testRig struct {
	*testing.T
	device *gpu.Device
	runner *graph.Runner
	meshes *Meshes
	shot   *Shot
	g      *graph.Graph
}

// newTestRig frames a scene in a small picture. Its device must outlive it.
func newTestRig(t *testing.T, device *gpu.Device, s *scene.Scene) *testRig {
	r := &testRig{T: t, device: device, runner: graph.NewRunner(device)}
	t.Cleanup(r.runner.Release)
	const width, height = 96, 64
	camera, err := s.Framing.Fit(s.Bounds(), float64(width)/height)
	r.check(err)
	r.meshes, err = NewMeshes(device, s)
	r.check(err)
	t.Cleanup(r.meshes.Release)
	r.shot = &Shot{View: scene.View{Camera: camera, Width: width, Height: height}, Scene: s, Bounds: s.Bounds(), ToLight: mgl64.Vec3{0, 1, 0}}
	return r
}

func (r *testRig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

// begin starts a graph, with a depth buffer of the surface behind the first peel.
func (r *testRig) begin(format gpu.Format, samples, peel int) Depth {
	r.g = graph.New(image.Pt(r.shot.Width, r.shot.Height))
	depth := Depth{r.g.NewTexture("depth", graph.TextureDesc{Format: format, Samples: samples}), r.shot}
	Opaque(r.g, "opaque", r.meshes, OpaqueTargets{Depth: depth, Peel: peel}, &DepthSettings{Test: true, Write: true, ReverseZ: r.shot.ReverseZ})
	return depth
}

// watch returns a map that each frame fills with a texture's first channels.
func (r *testRig) watch(texture graph.Texture, channels int) scene.Map {
	size := texture.Size()
	m := scene.Map{Width: size.X, Height: size.Y, Channels: channels, Values: make([]float32, size.X*size.Y*channels)}
	r.g.Download("read-"+texture.Name(), texture, func(texels graph.Texels) {
		for i := range m.Values {
			m.Values[i] = float32(texels.At(i/channels%size.X, i/channels/size.X, i%channels))
		}
	})
	return m
}

// run compiles the graph and draws its first frame.
func (r *testRig) run() {
	r.Helper()
	r.load()
	r.frame()
}

func (r *testRig) load() {
	r.Helper()
	plan, err := r.g.Compile()
	r.check(err)
	r.check(r.runner.Load(plan))
}

func (r *testRig) frame() {
	r.Helper()
	cmd, err := r.device.Begin()
	r.check(err)
	r.check(r.runner.Draw(cmd, nil))
	r.check(r.runner.Finish())
}

func (r *testRig) tracer() *reference.Tracer {
	tracer, err := reference.New(r.Context(), r.shot.Scene, r.shot.Time)
	r.check(err)
	return tracer
}

func (r *testRig) traced(m scene.Map, err error) scene.Map {
	r.Helper()
	r.check(err)
	return m
}

func builtinScene(t *testing.T, name string) *scene.Scene {
	s, err := scene.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// useOrtho makes the camera orthographic, with about the same things in view.
func (r *testRig) useOrtho() {
	r.shot.Ortho = 2 * r.shot.Eye.Sub(r.shot.Target).Len() * math.Tan(mgl64.DegToRad(r.shot.FOV)/2)
}

// moveFarOut moves the scene and the camera to where float32 has no detail left.
func (r *testRig) moveFarOut() {
	far, shot := mgl64.Vec3{4e6, -2e5, 7e6}, r.shot
	moved := *shot.Scene
	moved.Origin = moved.Origin.Add(far)
	shot.Scene, shot.Bounds, shot.Eye, shot.Target = &moved, moved.Bounds(), shot.Eye.Add(far), shot.Target.Add(far)
}

// testCameras change a rig's camera in each way that a pass must not mind.
var testCameras = map[string]func(*testRig){
	"standard":       func(*testRig) {},
	"reversed":       func(r *testRig) { r.shot.ReverseZ, r.shot.Far = true, math.Inf(1) },
	"ortho":          (*testRig).useOrtho,
	"ortho reversed": func(r *testRig) { r.useOrtho(); r.shot.ReverseZ = true },
	"far out":        (*testRig).moveFarOut,
}

// eachCamera runs a check under each of testCameras.
func (r *testRig) eachCamera(check func(camera string)) {
	saved := *r.shot
	for name, change := range testCameras {
		change(r)
		check(name)
		*r.shot = saved
	}
}

// testQuad returns an instance of the parallelogram center ± u ± v.
func testQuad(center, u, v mgl32.Vec3, material *scene.Material) scene.Instance {
	return scene.Instance{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{
		Positions: []mgl32.Vec3{center.Sub(u).Sub(v), center.Add(u).Sub(v), center.Add(u).Add(v), center.Sub(u).Add(v)},
		UVs:       []mgl32.Vec2{{0, 1}, {1, 1}, {1, 0}, {0, 0}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
		Material:  material,
	}}
}
