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
		{"infinite", infinite, false, gpu.D24S8, 1},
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

// stageTextures draws a scene, and returns the named textures.
func stageTextures(t *testing.T, r *render.Renderer, size image.Point, instances []scene.Instance, names ...string) map[string]graph.Texels {
	t.Helper()
	read := map[string]graph.Texels{}
	download := func(f *render.Frame) graph.Texture {
		for _, texture := range f.Textures() {
			if name := texture.Name(); slices.Contains(names, name) {
				f.Download("test-"+name, texture, func(texels graph.Texels) {
					texels.Data = slices.Clone(texels.Data)
					read[name] = texels
				})
			}
		}
		return graph.Texture{}
	}
	if err := r.SetScene(&scene.Scene{Instances: instances}); err != nil {
		t.Fatal(err)
	}
	if err := r.SetExtensions(render.Extension{Declare: download}); err != nil {
		t.Fatal(err)
	}
	if mustRender(t, r, render.Request{Size: size}); len(read) != len(names) {
		t.Fatalf("the frame has only %d of the textures %v", len(read), names)
	}
	return read
}

var stageWhite = mgl32.Vec4{1, 1, 1, 1}

func TestEdgesLieWhereTheGeometrySays(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	strip := func(folds ...mgl32.Vec2) scene.Instance { return stageStrip(stageWhite, folds...) }
	wall := strip(mgl32.Vec2{-40, -5}, mgl32.Vec2{40, -5})
	// Pixel 48 runs from x = 0 to 0.1, so it is the nearest to this fold.
	roof := func(degrees float64) []scene.Instance {
		drop := float32(-40 * math.Tan(mgl64.DegToRad(degrees/2)))
		return []scene.Instance{strip(mgl32.Vec2{-40, drop}, mgl32.Vec2{0.02, 0}, mgl32.Vec2{40, drop})}
	}
	forEachStageCamera(t, r, func(t *testing.T) {
		for _, test := range []struct {
			name      string
			instances []scene.Instance
			columns   []int
		}{
			{"a silhouette", []scene.Instance{strip(mgl32.Vec2{-1, 0}, mgl32.Vec2{2, 0})}, []int{38, 67}},
			{"a card before a wall", []scene.Instance{wall, strip(mgl32.Vec2{-1, 0}, mgl32.Vec2{2, 0})}, []int{38, 67}},
			{"a wire before a wall", []scene.Instance{wall, strip(mgl32.Vec2{1, 0}, mgl32.Vec2{1.1, 0})}, []int{58}},
			{"a step of one pixel's width", []scene.Instance{strip(mgl32.Vec2{-40, 0}, mgl32.Vec2{0, 0}, mgl32.Vec2{0, -0.1}, mgl32.Vec2{40, -0.1})}, nil},
			{"a ridge of 45°", roof(45), []int{48}},
			{"a ridge of 25°", roof(25), nil},
		} {
			for _, turned := range []bool{false, true} {
				// With x up, column 48 + n becomes row 39 - n.
				r.Settings.Camera.Up = scene.Optional[mgl64.Vec3]{Value: mgl64.Vec3{1, 0, 0}, Given: turned}
				edges := stageTextures(t, r, stageSize, test.instances, "edges")["edges"]
				for i := range stageSize.X * stageSize.Y {
					x, y := i%stageSize.X, i/stageSize.X
					column := x
					if turned {
						column = 87 - y
					}
					if got := edges.At(x, y, 0); (got == 1) != slices.Contains(test.columns, column) {
						t.Errorf("%s, turned %v: pixel %d,%d is %g", test.name, turned, x, y, got)
						break
					}
				}
			}
		}
	})
}

func TestGrazingFloorHasNoEdges(t *testing.T) {
	// The floor is in many triangles, each of which the rasteriser rounds in its own way.
	const cells, side = 40, 400
	floor := &scene.Mesh{}
	for i := range uint32((cells + 1) * (cells + 1)) {
		column, row := i%(cells+1), i/(cells+1)
		floor.Positions = append(floor.Positions, mgl32.Vec3{side * (float32(column)/cells - 0.5), 0, side * (float32(row)/cells - 0.5)})
		if column > 0 && row > 0 {
			floor.Indices = append(floor.Indices, i, i-1, i-cells-2, i, i-cells-2, i-cells-1)
		}
	}
	r, size := newRenderer(t, builtin(t, "cube")), image.Pt(192, 160)
	forEachStageCamera(t, r, func(t *testing.T) {
		camera := &r.Settings.Camera
		camera.Eye, camera.Up = scene.Given(mgl64.Vec3{3, 0.4, 10}), scene.Given(mgl64.Vec3{0.2, 1, 0}) // 2° above it, and rolled
		// The second leaves D16 in terraces.
		for _, near := range []float64{0.5, 0.01} {
			camera.Near = scene.Given(near)
			edges := stageTextures(t, r, size, []scene.Instance{{Mesh: floor, Transform: mgl32.Ident4()}}, "edges")["edges"]
			depth := mustRender(t, r, render.Request{Size: size, Depth: true}).Depth
			isFloor := func(x, y int) bool { return depth.At(min(max(x, 0), size.X-1), min(max(y, 0), size.Y-1), 0) > 0 }
			var inside, marked int
			for i := range size.X * size.Y {
				if x, y := i%size.X, i/size.X; isFloor(x, y) && isFloor(x-1, y) && isFloor(x+1, y) && isFloor(x, y-1) && isFloor(x, y+1) {
					inside++
					marked += int(edges.At(x, y, 0))
				}
			}
			if marked > 0 || inside < size.X*size.Y/10 {
				t.Errorf("near %g: %d of the %d pixels inside the floor are edges", near, marked, inside)
			}
		}
	})
}

func TestOutlineInksOnlyEdges(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	r.Settings.Edges.On, r.Settings.Edges.Color = true, mgl64.Vec4{1, 0.5, 0, 0.5}
	ink := [3]float64{1, 0.214, 0} // in linear light
	read := stageTextures(t, r, stageSize, builtin(t, "quads").Instances, "lit", "edges", "outlined")
	var marked float64
	for i := range 3 * stageSize.X * stageSize.Y {
		x, y, channel := i/3%stageSize.X, i/3/stageSize.X, i%3
		lit, edge := read["lit"].At(x, y, channel), read["edges"].At(x, y, 0)
		if got, want := read["outlined"].At(x, y, channel), lit+0.5*edge*(ink[channel]-lit); math.Abs(got-want) > 2e-3 {
			t.Fatalf("pixel %d,%d has %g in channel %d, want %g", x, y, got, channel, want)
		}
		marked += edge
	}
	if marked == 0 {
		t.Error("the quads have no edges")
	}
}
