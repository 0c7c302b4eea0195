package passes

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/scene"
)

func TestSkippingTheBackgroundChangesNoPixelAndNoMeasurement(t *testing.T) {
	device := gputest.Open(t)
	corners := &scene.Mesh{Shape: scene.Points, Positions: []mgl32.Vec3{{-1, -1, -1}, {1, 1, 1}, {1, -1, 1}, {-1, 1, -1}}}
	points := &scene.Scene{Instances: []scene.Instance{{Mesh: corners, Transform: mgl32.Ident4()}}}
	for name, s := range map[string]*scene.Scene{"cube": builtinScene(t, "cube"), "points": points} {
		r := newTestRig(t, device, s)
		r.shot.Width, r.shot.Height, r.shot.PointSize = 150, 3*bandRows+5, 9
		random, skipped := rand.New(rand.NewPCG(1, 2)), 0
		r.eachCamera(func(camera string) {
			depth := r.begin(gpu.D32, 1, 0)
			whole, wholeRange := r.showDepth("whole", depth, nil)
			sparse, sparseRange := r.showDepth("sparse", depth, r.meshes)
			r.load()
			center := r.shot.Target
			r.shot.Near = 0.05
			for range 12 {
				around := func(reach float64) mgl64.Vec3 {
					return center.Add(mgl64.Vec3{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}.Mul(reach))
				}
				// Some cameras are inside the box, and some see a part of it or none.
				r.shot.Eye, r.shot.Target, r.shot.Time = around(4*random.Float64()), around(0.7), 10*random.Float64()
				r.frame()
				if !slices.Equal(whole.Values, sparse.Values) || *wholeRange != *sparseRange {
					t.Fatalf("%s, %s camera at %v: skipping the background changed the picture or its measurement", name, camera, r.shot.Eye)
				}
				if outline := silhouetteOf(r.meshes.bounds, r.shot); outline.between(0, r.shot.Height) != image.Rect(0, 0, r.shot.Width, r.shot.Height) {
					skipped++
				}
			}
		})
		if skipped < 10 {
			t.Errorf("%s: only %d of the cameras skipped anything", name, skipped)
		}
	}
}

// showDepth measures and draws depth in a scope of its own, and returns what each frame fills.
func (r *testRig) showDepth(name string, depth Depth, meshes *Meshes) (scene.Map, *Measurement) {
	scope, measurement := r.g.Scope(name), new(Measurement)
	source := Source{Texture: depth.Texture, Shot: r.shot, Scale: &Scale{Colormap: "turbo"}, Meshes: meshes}
	fitted, picture := Measure(scope, source, &Survey{Histogram: true}), scope.NewTexture("picture", graph.TextureDesc{Format: gpu.RGBA8})
	Lookup(scope, source, fitted, picture, nil)
	scope.DownloadBuffer("read-measurement", fitted, measurement.Read)
	return r.watch(picture, 4), measurement
}
