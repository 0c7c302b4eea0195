package passes

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

const thickerLayers = gputest.CoarseVertices + ", so surfaces within an eighth of a pixel of each other count as one layer"

// shareRight returns the share of pixels where z is within 0.1% and one step of the
// format from the traced z, among those that either has a surface in.
func shareRight(shot *Shot, bits int, traced scene.Map, z func(pixel int) float64) float64 {
	right, all, allowed := 0, 0, gputest.Tolerance(1e-3, 16e-3, gputest.CoarseVertices)
	for i, value := range traced.Values {
		got, want := z(i), float64(value)
		if got != 0 || want != 0 {
			all++
			if math.Abs(got-want) <= allowed*want+shot.Step(want, bits) {
				right++
			}
		}
	}
	return float64(right) / float64(all)
}

func zOfStored(shot *Shot, stored float32) float64 {
	if float64(stored) == shot.Background() {
		return 0
	}
	return shot.Z(float64(stored))
}

func TestPeeledDepthAndLayersAreTheRayTracersLaterHits(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "courtyard"))
	r.eachCamera(func(camera string) {
		tracer := r.tracer()
		second, third := r.traced(tracer.Peeled(1).Depth(t.Context(), r.shot.View)), r.traced(tracer.Peeled(2).Depth(t.Context(), r.shot.View))
		for _, format := range []gpu.Format{gpu.D16, gpu.D32} {
			stored := r.watch(r.begin(format, 1, 1).Texture, 1)
			layer := r.watch(Layers(r.g, "layer", r.meshes, r.shot, 3)[2], 1)
			r.run()
			if share := shareRight(r.shot, format.DepthBits(), second, func(i int) float64 { return zOfStored(r.shot, stored.Values[i]) }); !(share >= gputest.Tolerance(0.99, 0.94, thickerLayers)) {
				t.Errorf("%s, %v: %.3f of the second layer is right", camera, format, share)
			}
			if share := shareRight(r.shot, 32, third, func(i int) float64 { return math.Mod(float64(layer.Values[i]), float64(float32(farthest))) }); !(share >= gputest.Tolerance(0.98, 0.9, thickerLayers)) {
				t.Errorf("%s, %v: %.3f of the third layer is right", camera, format, share)
			}
		}
	})
}

// The cube is the one mesh whose back faces are culled when nothing is peeled.
func TestPeelingTheCubeShowsItsInside(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "cube"))
	r.shot.Time = 0.7
	stored := r.watch(r.begin(gpu.D32, 1, 1).Texture, 1)
	r.run()
	want := r.traced(r.tracer().Peeled(1).Depth(t.Context(), r.shot.View))
	if share := shareRight(r.shot, 32, want, func(i int) float64 { return zOfStored(r.shot, stored.Values[i]) }); !(share >= 0.99) {
		t.Errorf("%.3f of the inside is right", share)
	}
}

// sheets is a slanted sheet that is there twice, cut along different diagonals, in
// front of a green sheet whose left half is cut away, in front of a blue wall.
func sheets() *scene.Scene {
	halfClear := &image.NRGBA{Pix: []byte{255, 255, 255, 0, 255, 255, 255, 255}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	cutOut := &scene.Material{Color: mgl32.Vec4{0, 1, 0, 1}, Texture: &scene.Texture{Image: halfClear, Nearest: true}, AlphaCutoff: 0.5}
	u, v := mgl32.Vec3{1, 0.1, 0.6}, mgl32.Vec3{-0.1, 1, 0.3}
	x, y := mgl32.Vec3{20, 0, 0}, mgl32.Vec3{0, 20, 0}
	return &scene.Scene{
		Instances: []scene.Instance{
			testQuad(mgl32.Vec3{}, u, v, nil), testQuad(mgl32.Vec3{}, v, u.Mul(-1), nil),
			testQuad(mgl32.Vec3{0, 0, -2}, x, y, cutOut),
			testQuad(mgl32.Vec3{0, 0, -3}, x, y, &scene.Material{Color: mgl32.Vec4{0, 0, 1, 1}}),
		},
		Framing: scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0, 5}), Target: scene.Given(mgl64.Vec3{}), Near: scene.Given(1.0), Far: scene.Given(10.0)},
	}
}

func TestNoSampleOfASurfacePeelsAgainstItselfOrItsTwin(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), sheets())
	readSamples, err := shaders.Compile("samples.frag", `
		layout(set = 0, binding = 0) uniform sampler2DMS depth;
		layout(location = 0) out vec4 samples;
		void main() { for (int i = 0; i < 4; i++) samples[i] = texelFetch(depth, ivec2(gl_FragCoord.xy), i).r; }`)
	r.check(err)
	r.eachCamera(func(camera string) {
		for format, samples := range map[gpu.Format]int{gpu.D16: 4, gputest.D24S8(): 1, gpu.D32: 4, gpu.D32S8: 1} {
			texture := r.begin(format, samples, 1).Texture
			if samples > 1 {
				texture = r.g.Fullscreen("samples", readSamples, gpu.RGBA32F, graph.Sample(texture))
			}
			stored := r.watch(texture, samples)
			r.run()
			at := func(x, y int) float64 { return zOfStored(r.shot, stored.Values[(y*stored.Width+x)*samples]) }
			// Behind the sheet, the hole shows the wall. Beside it, only the right half has a second surface.
			got := mgl64.Vec4{at(44, 32), at(52, 32), at(2, 32), at(93, 32)}
			if want := (mgl64.Vec4{8, 7, 0, 8}); got.Sub(want).Len() > 0.01 {
				t.Errorf("%s, %v, %d samples: z is %v, want %v", camera, format, samples, got, want)
			}
			for i, value := range stored.Values {
				if z := zOfStored(r.shot, value); z != 0 && z < 6.99 {
					t.Fatalf("%s, %v, %d samples: value %d is still on the front sheet, at %g", camera, format, samples, i, z)
				}
			}
		}
	})
}

func TestColourAndAlbedoAreThoseOfThePeeledSurface(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), sheets())
	r.g = graph.New(image.Pt(r.shot.Width, r.shot.Height))
	depth := Depth{r.g.NewTexture("depth", graph.TextureDesc{Format: gpu.D16}), r.shot}
	color := r.g.NewTexture("lit", graph.TextureDesc{Format: gpu.RGBA16F})
	Opaque(r.g, "opaque", r.meshes, OpaqueTargets{Color: color, Depth: depth, Peel: 1}, &DepthSettings{Test: true, Write: true})
	lit, albedo := r.watch(color, 3), r.watch(Albedo(r.g, "albedo", r.meshes, depth), 3)
	r.run()
	for x, want := range map[int]mgl32.Vec3{44: {0, 0, 1}, 52: {0, 1, 0}, 2: {}} {
		at := 3 * (32*albedo.Width + x)
		if got := mgl32.Vec3(albedo.Values[at:]); got != want {
			t.Errorf("the albedo in column %d is %v, want %v", x, got, want)
		}
		if got := mgl32.Vec3(lit.Values[at:]); want != (mgl32.Vec3{}) && !(got.Normalize().Dot(want) > 0.99) {
			t.Errorf("the colour in column %d is %v, want a shade of %v", x, got, want)
		}
	}
}

func TestMeshNormalsAreTheTrianglesOwnOnEveryLayer(t *testing.T) {
	courtyard := builtinScene(t, "courtyard")
	courtyard.Spin = mgl64.Vec3{0, 1, 0}
	r := newTestRig(t, gputest.Open(t), courtyard)
	r.shot.Time = 0.2
	r.eachCamera(func(camera string) {
		tracer := r.tracer()
		for peel, format := range []gpu.Format{gpu.D16, gpu.D32} {
			depth := r.begin(format, 1, peel)
			got := r.watch(MeshNormals(r.g, "normals", r.meshes, depth), 3)
			r.run()
			want := r.traced(tracer.Peeled(peel).Normals(t.Context(), r.shot.View))
			wrong, covered, degrees := 0, 0, gputest.Tolerance[float32](1, 5, gputest.CoarseVertices)
			for i := 0; i < len(want.Values); i += 3 {
				normal := mgl32.Vec3(want.Values[i:])
				covered += int(constant(normal != mgl32.Vec3{}))
				wrong += int(constant(!(mgl32.Vec3(got.Values[i:]).Sub(normal).Len() < mgl32.DegToRad(degrees))))
			}
			if wrong*100 > covered*gputest.Tolerance(1, 9, thickerLayers) || covered < 500 {
				t.Errorf("%s, layer %d: %d of %d normals are more than %g° out", camera, peel, wrong, covered, degrees)
			}
		}
	})
}

// Vulkan lets two draws differ by the rasterizer's rounding, and a device says how coarse that is.
func TestMeshNormalsFindASurfaceThatIsOneStepOfTheGridAway(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), underRoof(nil))
	depth := r.begin(gpu.D32, 1, 0)
	nudged := *r.shot
	got := r.watch(MeshNormals(r.g, "normals", r.meshes, Depth{depth.Texture, &nudged}), 3)
	r.load()
	for _, steps := range []float64{-1, 1} {
		nudged.Shift[1] = steps * r.device.Adapter().VertexGrid() / float64(nudged.Height)
		r.frame()
		for i := 0; i < len(got.Values); i += 3 {
			if mgl32.Vec3(got.Values[i:]) == (mgl32.Vec3{}) {
				t.Fatalf("%g steps away, pixel %d of the floor has no normal", steps, i/3)
			}
		}
	}
}
