package render_test

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var lensRed, lensGreen, lensBlue = mgl32.Vec4{1, 0, 0, 1}, mgl32.Vec4{0, 1, 0, 1}, mgl32.Vec4{0, 0, 1, 1}

// lensCard faces the camera from z away, between two values of x.
func lensCard(color mgl32.Vec4, z, left, right float32) scene.Instance {
	return stageStrip(color, mgl32.Vec2{left, stageDistance - z}, mgl32.Vec2{right, stageDistance - z})
}

func newLensRenderer(t *testing.T) *render.Renderer {
	r := newRenderer(t, builtin(t, "cube"))
	r.Settings.DOF.On, r.Settings.DOF.Aperture, r.Settings.DOF.MaxBlur = true, scene.Given(3.0), 0.2
	return r
}

// lensRadius follows the ray from the rim of the lens, through a point on the
// axis at z, to the plane of focus. It returns pixels.
func lensRadius(s *render.Settings, z float64) float64 {
	slope := s.DOF.Aperture.Value / 2 / z
	if s.Camera.Ortho.Given {
		slope = s.DOF.Aperture.Value / 2 / stageDistance
	}
	return slope * (z - stageDistance) / stagePixel
}

func TestCircleOfConfusion(t *testing.T) {
	r := newLensRenderer(t)
	forEachStageCamera(t, r, func(t *testing.T) {
		for _, z := range []float64{4, 7, 10, 16} {
			coc := stageTextures(t, r, stageSize, []scene.Instance{lensCard(lensRed, float32(z), -40, 0)}, "coc")["coc"]
			if got, want := coc.At(5, 5, 0), max(lensRadius(&r.Settings, z), -16); math.Abs(got-want) > 0.02 {
				t.Errorf("at z = %g the radius is %g, want %g", z, got, want)
			}
			if got, want := coc.At(90, 5, 0), min(lensRadius(&r.Settings, 1e9), 16); math.Abs(got-want) > 0.02 {
				t.Errorf("the background's radius is %g, want %g", got, want)
			}
		}
	})
}

func TestBlurAcrossAnOutline(t *testing.T) {
	r := newLensRenderer(t)
	forEachStageCamera(t, r, func(t *testing.T) {
		for _, test := range []struct {
			name        string
			left, right float32 // the z of a red card that ends in the middle, and of a blue one
			tolerance   float64
		}{
			{"a sharp card before a blurred wall", 10, 18, 1e-3},
			{"a blurred card before a sharp wall", 6, 10, 0.03},
			{"a blurred card before a blurred wall", 5.5, 14, 0.03},
			{"two colours on one blurred wall", 16, 16, 0.03},
		} {
			start := float32(-40)
			if test.left == test.right {
				start = 0
			}
			cards := []scene.Instance{lensCard(lensRed, test.left, -40, 0), lensCard(lensBlue, test.right, start, 40)}
			read := stageTextures(t, r, stageSize, cards, "lit", "dof")
			red, blue := read["lit"].At(0, 0, 0), read["lit"].At(stageSize.X-1, 0, 2)
			// Whatever is behind it, the nearer card's outline is spread over that card's own circle.
			radius := math.Abs(lensRadius(&r.Settings, float64(test.left)))
			var worst float64
			for i := range stageSize.X * stageSize.Y {
				x, y := i%stageSize.X, i/stageSize.X
				want := discBeyond((float64(x) + 0.5 - 48) / radius)
				worst = max(worst, math.Abs(read["dof"].At(x, y, 0)/red-want), math.Abs(read["dof"].At(x, y, 2)/blue-(1-want)))
			}
			if !(worst <= test.tolerance) {
				t.Errorf("%s: a colour's share is off by %.4f", test.name, worst)
			}
		}
	})
}

func TestSharpWireLeavesTheBlurBehindItAlone(t *testing.T) {
	r := newLensRenderer(t)
	wall := []scene.Instance{lensCard(lensGreen, 18, -40, 0), lensCard(lensBlue, 18, 0, 40)}
	forEachStageCamera(t, r, func(t *testing.T) {
		read := stageTextures(t, r, stageSize, append(wall, lensCard(lensRed, 10, 0.2, 0.3)), "lit", "dof")
		for i := range stageSize.X * stageSize.Y {
			x, y := i%stageSize.X, i/stageSize.X
			if got, want := read["dof"].At(x, y, 0), read["lit"].At(x, y, 0); math.Abs(got-want) > 1e-3 || (want > 0) != (x == 50) {
				t.Fatalf("pixel %d,%d has red %g, and %g with no lens", x, y, got, want)
			}
		}
		if green := read["dof"].At(51, 40, 1); green < 0.02 {
			t.Errorf("the wall's blur stops at the wire: green is %g beyond it", green)
		}
	})
}

func TestMultisampledOutlineStaysSharp(t *testing.T) {
	r := newLensRenderer(t)
	// The card covers some of column 48's samples, but not its centre.
	cards := []scene.Instance{lensCard(lensBlue, 18, -40, 40), lensCard(lensRed, 10, -40, 0.045)}
	forEachStageCamera(t, r, func(t *testing.T) {
		read := stageTextures(t, r, stageSize, cards, "lit", "dof")
		if mixed := read["lit"].At(48, 40, 0) > 0; mixed != (r.Settings.Depth.Samples > 1) {
			t.Fatalf("column 48 has red %g", read["lit"].At(48, 40, 0))
		}
		for x := range stageSize.X {
			if got, want := read["dof"].At(x, 40, 0), read["lit"].At(x, 40, 0); math.Abs(got-want) > 1e-3 {
				t.Errorf("column %d has red %g, and %g with no lens", x, got, want)
			}
		}
	})
}

func TestDefaultApertureSuitsAnyScale(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	r.Settings.DOF.On = true
	var radii []float64
	for _, scale := range []float32{1, 1e-4, 1e5} {
		cube := builtin(t, "cube").Instances[0]
		cube.Transform = mgl32.Scale3D(scale, scale, scale).Mul4(cube.Transform)
		radii = append(radii, stageTextures(t, r, image.Pt(240, 240), []scene.Instance{cube}, "coc")["coc"].At(120, 120, 0))
		if got := radii[len(radii)-1]; got > -1 || math.Abs(got-radii[0]) > 0.01 {
			t.Errorf("at scale %g the cube's nearest part has radius %g, and %g at scale 1", scale, got, radii[0])
		}
	}
}

func TestLensAndEdgesAtTheExtremes(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	r.Settings.DOF.On, r.Settings.Edges.On = true, true
	wall := []scene.Instance{lensCard(lensRed, 7, -40, 40)}
	forEachStageCamera(t, r, func(t *testing.T) {
		// Each picture is of one colour, which no lens can change and which has no edge.
		for _, test := range []struct {
			size            image.Point
			instances       []scene.Instance
			focus, aperture float64
		}{
			{image.Pt(1, 1), wall, 10, 1},
			{image.Pt(17, 33), nil, 10, 1},
			{image.Pt(17, 33), wall, 1e-300, 1e300},
			{image.Pt(17, 33), wall, 1e300, 0},
		} {
			r.Settings.DOF.Focus, r.Settings.DOF.Aperture = scene.Given(test.focus), scene.Given(test.aperture)
			read := stageTextures(t, r, test.size, test.instances, "lit", "edges", "coc", "dof")
			for i := range test.size.X * test.size.Y {
				x, y := i%test.size.X, i/test.size.X
				change, radius := read["dof"].At(x, y, 0)-read["lit"].At(x, y, 0), read["coc"].At(x, y, 0)
				if !(math.Abs(change) < 2e-3 && math.Abs(radius) < 2) || read["edges"].At(x, y, 0) != 0 {
					t.Fatalf("%v, focus %g: pixel %d,%d changed by %g, with radius %g", test.size, test.focus, x, y, change, radius)
				}
			}
		}
	})
}
