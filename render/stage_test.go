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
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// The tests of edges and of the lens look from (0, 0, 10) at zero, where the
// picture is 8 units high under either projection, so a pixel is 0.1 wide there.
var stageSize = image.Pt(96, 80)

const (
	stageDistance = 10.0
	stagePixel    = 0.1
)

// forEachStageCamera sets each projection with each Z direction, and takes the formats and sample counts in turn.
func forEachStageCamera(t *testing.T, r *render.Renderer, test func(t *testing.T)) {
	perspective := scene.Framing{
		Eye: scene.Given(mgl64.Vec3{0, 0, stageDistance}), Target: scene.Given(mgl64.Vec3{}),
		FOV: scene.Given(2 * mgl64.RadToDeg(math.Atan(0.4))), Near: scene.Given(2.0), Far: scene.Given(200.0),
	}
	infinite, ortho := perspective, perspective
	infinite.Far = scene.Given(math.Inf(1))
	ortho.Ortho, ortho.FOV = scene.Given(8.0), scene.Optional[float64]{}
	for _, c := range []struct {
		name     string
		framing  scene.Framing
		reversed bool
		format   gpu.Format
		samples  int
	}{
		{"perspective", perspective, false, gpu.D16, 1},
		{"perspective", perspective, true, gpu.D32, 4},
		{"infinite", infinite, false, gputest.D24S8(), 1},
		{"infinite", infinite, true, gpu.D32, 1},
		{"ortho", ortho, false, gpu.D32, 1},
		{"ortho", ortho, true, gpu.D16, 4},
	} {
		depth := &r.Settings.Depth
		r.Settings.Camera, depth.ReverseZ, depth.Format, depth.Samples = c.framing, c.reversed, c.format, c.samples
		t.Run(fmt.Sprintf("%s,reversed=%v,%v,%dx", c.name, c.reversed, c.format, c.samples), test)
	}
}

// stageStrip is a surface with the given x and z at each fold, which runs out of the picture in y.
func stageStrip(color mgl32.Vec4, folds ...mgl32.Vec2) scene.Instance {
	mesh := &scene.Mesh{Material: &scene.Material{Color: color}}
	for i, fold := range folds {
		mesh.Positions = append(mesh.Positions, mgl32.Vec3{fold[0], -40, fold[1]}, mgl32.Vec3{fold[0], 40, fold[1]})
		if n := uint32(2 * i); i > 0 {
			mesh.Indices = append(mesh.Indices, n-2, n, n+1, n-2, n+1, n-1)
		}
	}
	return scene.Instance{Mesh: mesh, Transform: mgl32.Ident4()}
}

// stageTextures draws a scene, and returns the named textures, which must be finite.
func stageTextures(t *testing.T, r *render.Renderer, size image.Point, instances []scene.Instance, names ...string) map[string]graph.Texels {
	t.Helper()
	read := map[string]graph.Texels{}
	download := func(f *render.Frame) graph.Texture {
		for _, name := range names {
			f.Download("test-"+name, textureNamed(t, f, name), func(texels graph.Texels) {
				expectWithin(t, name, texels, -math.MaxFloat32, math.MaxFloat32)
				texels.Data = slices.Clone(texels.Data)
				read[name] = texels
			})
		}
		return graph.Texture{}
	}
	mustSetScene(t, r, &scene.Scene{Instances: instances})
	mustExtend(t, r, render.Extension{Declare: download})
	mustRender(t, r, render.Request{Size: size})
	mustExtend(t, r)
	return read
}
