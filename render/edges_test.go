package render_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestEdgesLieWhereTheGeometrySays(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	strip := func(folds ...mgl32.Vec2) scene.Instance { return stageStrip(mgl32.Vec4{1, 1, 1, 1}, folds...) }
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
