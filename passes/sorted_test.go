package passes

import (
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/scene"
)

// soupCorners is how many different positions the triangles of a soup share.
const soupCorners = 400

// triangleSoup returns triangles that cross each other, in no order and with no indices.
func triangleSoup() *scene.Scene {
	random, mesh := rand.New(rand.NewPCG(3, 4)), &scene.Mesh{}
	var corners [soupCorners]mgl32.Vec3
	for i := range corners {
		corners[i] = mgl32.Vec3{float32(i%20) + random.Float32(), float32(i/20) + random.Float32(), 4 * random.Float32()}
	}
	for range 3 * chunkCorners {
		first := 20*random.IntN(19) + random.IntN(19)
		mesh.Positions = append(mesh.Positions, corners[first], corners[first+1], corners[first+20])
	}
	return &scene.Scene{Instances: []scene.Instance{{Mesh: mesh, Transform: mgl32.Ident4()}, {Mesh: mesh, Transform: mgl32.Translate3D(9, 0, -3)}}}
}

func TestSortingChangesNoDepth(t *testing.T) {
	device := gputest.Open(t)
	for _, c := range []struct {
		kind    string
		compare gpu.Compare
		sorts   bool
	}{{"cpu", gpu.Less, true}, {"cpu", gpu.LessOrEqual, true}, {"cpu", gpu.Always, false}, {"discrete", gpu.Less, false}} {
		device.Adapter().Kind = c.kind
		r := newTestRig(t, device, triangleSoup())
		r.shot.FOV /= 2 // so that some chunks are culled
		r.g = graph.New(image.Pt(r.shot.Width, r.shot.Height))
		depth := Depth{r.g.NewTexture("depth", graph.TextureDesc{Format: gpu.D32}), r.shot}
		Opaque(r.g, "opaque", r.meshes, OpaqueTargets{Depth: depth}, &DepthSettings{Test: true, Write: true, Compare: c.compare})
		stored := r.watch(depth.Texture, 1)
		r.run()
		first := slices.Clone(stored.Values)
		for range drawsBeforeSorting {
			r.frame()
		}
		if sorted := r.meshes.instances[0].mesh.sorted != nil; sorted != c.sorts {
			t.Errorf("%+v: sorted is %v", c, sorted)
		}
		if slices.Min(first) == 1 || !slices.Equal(first, stored.Values) {
			t.Errorf("%+v: depth is empty, or has changed since the first frame", c)
		}
	}
}

func TestSortedCopyIsWeldedAndHasTighterChunks(t *testing.T) {
	soup := triangleSoup().Instances[0].Mesh
	sorted := sortedCopy(soup, soup.Bounds(0, soup.Corners()))
	if len(sorted.Positions) > soupCorners || sorted.Corners() != soup.Corners() {
		t.Errorf("got %d vertices and %d corners, want at most %d and %d", len(sorted.Positions), sorted.Corners(), soupCorners, soup.Corners())
	}
	if before, after := soup.Bounds(0, chunkCorners).Radius(), sorted.Bounds(0, chunkCorners).Radius(); after > 0.6*before {
		t.Errorf("the first chunk's radius went from %g to %g", before, after)
	}
}
