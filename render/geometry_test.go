package render_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var geometrySize = image.Pt(96, 64)

// expectExactDepth holds every pixel to trace. Vulkan lets vertices snap to a
// sixteenth of a pixel, so a pixel may be as far off as rays that much aside are,
// and may go either way if only some of them hit.
func expectExactDepth(t *testing.T, name string, result render.Result, trace func(scene.View) scene.Map) {
	t.Helper()
	view := result.Shot.View
	want, slack := trace(view).Values, make([]float64, len(result.Depth.Values))
	// Where corners really do move that far, each moves its own way, which also tilts the surface.
	parts := gputest.Tolerance(16.0, 8.0, gputest.CoarseVertices)
	for corner := range 4 {
		aside := view
		aside.Shift = view.Shift.Add(mgl64.Vec2{float64(corner&1*2-1) / parts / float64(view.Width), float64(corner&2-1) / parts / float64(view.Height)})
		for i, z := range trace(aside).Values {
			slack[i] = max(slack[i], math.Abs(float64(z-want[i])))
			if (z == 0) != (want[i] == 0) {
				slack[i] = math.Inf(1)
			}
		}
	}
	covered := 0
	for i, got := range result.Depth.Values {
		z := float64(want[i])
		if z > 0 {
			slack[i] += view.Step(z, result.DepthFormat.DepthBits()) + float32Bound(view, z)
		}
		if slack[i] < z/100 {
			covered++
		} else {
			slack[i] *= 1.01 // across an edge, the other surface has a slope of its own
		}
		if !(math.Abs(float64(got-want[i])) <= slack[i]) {
			t.Errorf("%s: pixel %d,%d is at %g, want %g ± %g", name, i%view.Width, i/view.Width, got, want[i], slack[i])
			return
		}
	}
	if covered < len(want)/20 {
		t.Errorf("%s: only %d pixels are held to within 1%%", name, covered)
	}
}

// traceCube meets each pixel's ray with the slabs of the unit cube, turned
// counter-clockwise about (1,1,1) as seen from that axis's tip.
func traceCube(view scene.View, degrees float64) scene.Map {
	axis := mgl64.Vec3{1, 1, 1}.Normalize()
	sin, cos := math.Sincos(-degrees * math.Pi / 180)
	turnBack := func(p mgl64.Vec3) mgl64.Vec3 { // Rodrigues' formula
		return p.Mul(cos).Add(axis.Cross(p).Mul(sin)).Add(axis.Mul(axis.Dot(p) * (1 - cos)))
	}
	m := scene.Map{Values: make([]float32, view.Width*view.Height)}
	for i := range m.Values {
		x, y := float64(i%view.Width)+0.5, float64(i/view.Width)+0.5
		from := turnBack(view.Point(x, y, 0))
		along := turnBack(view.Point(x, y, 1)).Sub(from)
		enter, leave := 0.0, math.Inf(1)
		for k := range 3 {
			a, b := (-0.5-from[k])/along[k], (0.5-from[k])/along[k]
			enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
		}
		if enter < leave {
			m.Values[i] = float32(enter)
		}
	}
	return m
}

func TestTheCubeMatchesRayBoxIntersection(t *testing.T) {
	dev := gputest.Open(t)
	r := mustNew(t, dev, builtin(t, "cube"))
	for _, r.Settings.Depth.Format = range usableDepthFormats(dev) {
		// Turning the other way would show at each time but the first.
		for _, r.Settings.Time = range []float64{0, 7, 31.5, 100_010} {
			result := mustRender(t, r, render.Request{Size: geometrySize, Depth: true})
			expectExactDepth(t, fmt.Sprint(result.DepthFormat, " at ", r.Settings.Time), result,
				func(view scene.View) scene.Map { return traceCube(view, 3*r.Settings.Time) })
		}
	}
}

// hills is a mesh of side×side vertices over the square from −1 to 1.
func hills(side int) *scene.Mesh {
	mesh := &scene.Mesh{}
	for i := range side * side {
		u, v := float64(i%side)/float64(side-1), float64(i/side)/float64(side-1)
		mesh.Positions = append(mesh.Positions, mgl32.Vec3{float32(2*u - 1), float32(math.Sin(9*u)*math.Cos(7*v)) / 8, float32(2*v - 1)})
		mesh.UVs = append(mesh.UVs, mgl32.Vec2{float32(u), float32(v)})
		if at, row := uint32(i), uint32(side); u < 1 && v < 1 {
			mesh.Indices = append(mesh.Indices, at, at+1, at+row+1, at, at+row+1, at+row)
		}
	}
	return mesh
}

func sceneOf(mesh *scene.Mesh, transforms ...mgl32.Mat4) *scene.Scene {
	s := &scene.Scene{}
	for _, transform := range transforms {
		s.Instances = append(s.Instances, scene.Instance{Mesh: mesh, Transform: transform})
	}
	return s
}

func framedFrom(eye, target mgl64.Vec3) scene.Framing {
	return scene.Framing{Eye: scene.Given(eye), Target: scene.Given(target), Near: scene.Given(0.05)}
}

func TestScenesMatchTheRayTracer(t *testing.T) {
	whole := mgl32.Ident4()
	var crowd []mgl32.Mat4
	for i := range 49 {
		mirror := float32(1 - i%2*2)
		crowd = append(crowd, mgl32.Translate3D(float32(i%7*2-6), 0, float32(i/7*2-6)).Mul4(mgl32.HomogRotate3DX(float32(i))).Mul4(mgl32.Scale3D(mirror, 2, 0.7)))
	}
	sieve, holes := hills(8), image.NewNRGBA(image.Rect(0, 0, 5, 5))
	for i := range 25 {
		holes.SetNRGBA(i%5, i/5, color.NRGBA{A: uint8(i % 2 * 255)})
	}
	sieve.Material = &scene.Material{Color: mgl32.Vec4{1, 1, 1, 1}, AlphaCutoff: 0.4, Texture: &scene.Texture{Image: holes}}
	survey := sceneOf(hills(16), whole)
	survey.Origin = mgl64.Vec3{4.5e6, 310, -5.4e6}
	shifted := scene.Framing{Shift: scene.Given(mgl64.Vec2{0.2, -0.1}), PixelAspect: scene.Given(1.2)}

	r := newRenderer(t, builtin(t, "cube"))
	for _, c := range []struct {
		name   string
		scene  *scene.Scene
		camera scene.Framing
	}{
		{"32-bit indices", sceneOf(hills(257), whole), scene.Framing{}},
		{"culled chunks", sceneOf(hills(120), mgl32.Translate3D(3, 0, 0)), framedFrom(mgl64.Vec3{3.1, 0.6, 0}, mgl64.Vec3{3.4, 0, 0.1})},
		{"instances", sceneOf(hills(4), crowd...), scene.Framing{}},
		{"culled instances", sceneOf(hills(24), crowd...), framedFrom(mgl64.Vec3{0.5, 3, 0}, mgl64.Vec3{3, 0, 2})},
		{"cubes", sceneOf(builtin(t, "cube").Instances[0].Mesh, whole, mgl32.Translate3D(1.2, 0, 0), whole), scene.Framing{}},
		{"alpha masks", sceneOf(sieve, whole, mgl32.Translate3D(0, 0.5, 0)), scene.Framing{}},
		{"survey coordinates", survey, scene.Framing{}},
		{"lens shift", builtin(t, "quads"), shifted},
		{"orthographic shift", builtin(t, "quads"), scene.Framing{Ortho: scene.Given(2.0), Shift: shifted.Shift}},
	} {
		tracer := newTracer(t, c.scene, 0)
		mustSetScene(t, r, c.scene)
		r.Settings.Camera, r.Settings.Picture.View = c.camera, scene.Given("color")
		for _, shaded := range []bool{false, true} {
			result := mustRender(t, r, render.Request{Size: geometrySize, Depth: true, Picture: shaded})
			expectExactDepth(t, fmt.Sprint(c.name, ", shaded ", shaded), result, func(view scene.View) scene.Map {
				depth, err := tracer.Depth(t.Context(), view)
				if err != nil {
					t.Fatal(err)
				}
				return depth
			})
		}
	}
}

func TestAMirroredInstanceIsLitLikeMirroredVertices(t *testing.T) {
	slope := func(x float32) *scene.Mesh {
		n := mgl32.Vec3{-x, 2, 0.5}
		return &scene.Mesh{Positions: []mgl32.Vec3{{-x, 0, 1}, {x, 1, 1}, {0, 0.5, -1}}, Normals: []mgl32.Vec3{n, n, n}}
	}
	r := newRenderer(t, sceneOf(slope(-1), mgl32.Ident4()))
	r.Settings.Picture.View = scene.Given("color")
	want := mustPicture(t, r, geometrySize)
	mustSetScene(t, r, sceneOf(slope(1), mgl32.Scale3D(-1, 1, 1)))
	expectPixels(t, "mirrored", mustPicture(t, r, geometrySize), want.RGBAAt)

	mustSetScene(t, r, sceneOf(slope(1), mgl32.Ident4()))
	if x, y := geometrySize.X/2, geometrySize.Y/2; colorGap(mustPicture(t, r, geometrySize).RGBAAt(x, y), want.RGBAAt(x, y)) < 5 {
		t.Error("the slope is lit alike whichever way it faces")
	}
}

func TestPointsAreSquaresOfTheGivenSize(t *testing.T) {
	// With the chart's lens, these lie behind the centres of pixels 2,1 and 9,2.
	chart, points := bandChart{bands: 3, near: 1, far: 10}, []mgl32.Vec3{{-3.5, 0.5, -2}, {7, -1, -4}}
	r := newRenderer(t, chart.scene(scene.Instance{Mesh: &scene.Mesh{Shape: scene.Points, Positions: points}, Transform: mgl32.Ident4()}))
	for reach := range 2 {
		r.Settings.PointSize = float64(2*reach + 1)
		depth := mustRender(t, r, render.Request{Size: chart.size(), Depth: true}).Depth
		for i, got := range depth.Values {
			var want float32
			for at, z := range map[image.Point]float32{{2, 1}: 2, {9, 2}: 4} {
				if d := image.Pt(i%depth.Width, i/depth.Width).Sub(at); max(d.X, -d.X, d.Y, -d.Y) <= reach {
					want = z
				}
			}
			if mgl32.Abs(got-want) > 1e-5 {
				t.Errorf("size %g: pixel %d,%d is at %g, want %g", r.Settings.PointSize, i%depth.Width, i/depth.Width, got, want)
			}
		}
	}
}

func TestAnEmptySceneIsAllBackground(t *testing.T) {
	r := newRenderer(t, &scene.Scene{})
	for view, grey := range map[string]float64{"depth": 1, "color": 0.3} {
		r.Settings.Picture.View = scene.Given(view)
		expectPixels(t, view, mustPicture(t, r, image.Pt(1, 1)), func(int, int) color.RGBA { return shownGrey(grey) })
	}
}
