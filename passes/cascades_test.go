package passes

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
	"github.com/depthlookup/depthlookup/scene"
)

func anyCascadeVector(t *rapid.T, label string, low, high int) (v mgl64.Vec3) {
	for i := range v {
		v[i] = float64(rapid.IntRange(10*low, 10*high).Draw(t, label)) / 10
	}
	return v
}

// anyCascadeDirection often lies along an axis, where frames degenerate.
func anyCascadeDirection(t *rapid.T, label string) mgl64.Vec3 {
	if v := anyCascadeVector(t, label, -1, 1); v.Len() > 0 && rapid.IntRange(0, 3).Draw(t, "oblique") > 0 {
		return v.Normalize()
	}
	return rapid.SampledFrom([]mgl64.Vec3{{0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {0, 0, 1}}).Draw(t, label)
}

// anyCascadeShot looks at a point of a box, which may be flat, spinning or far from zero.
func anyCascadeShot(t *rapid.T) *Shot {
	s := &scene.Scene{Origin: rapid.SampledFrom([]mgl64.Vec3{{}, {4e6, -2e5, 7e6}}).Draw(t, "origin")}
	if rapid.IntRange(0, 3).Draw(t, "still") == 0 {
		s.Spin = anyCascadeDirection(t, "spin")
	}
	corner := s.Origin.Add(anyCascadeVector(t, "corner", -20, 0))
	bounds := scene.Box{Min: corner, Max: corner.Add(anyCascadeVector(t, "sides", 0, 60))}
	target := pointOfBox(t, bounds)
	camera := scene.Camera{
		Eye: target.Add(anyCascadeDirection(t, "back").Mul(rapid.Float64Range(0.2, 100).Draw(t, "distance"))), Target: target, Up: mgl64.Vec3{0, 1, 0},
		FOV: rapid.Float64Range(5, 150).Draw(t, "fov"), Near: 0.1, Far: rapid.SampledFrom([]float64{15, 500, math.Inf(1)}).Draw(t, "far"),
		Shift: anyCascadeVector(t, "shift", -1, 1).Vec2().Mul(0.4),
	}
	if rapid.Bool().Draw(t, "ortho") {
		camera.Ortho, camera.Near, camera.Far = camera.FOV/5, 0, min(camera.Far, 1000)
	}
	return &Shot{View: scene.View{Camera: camera, Width: 160, Height: 90}, Scene: s, Bounds: bounds, Time: 2, ToLight: anyCascadeDirection(t, "light")}
}

func fitToView(shot *Shot, count, size int, split scene.Optional[float64]) cascadeFit {
	view := splitter{camera: shot, casters: appendCasters(nil, shot), split: split}
	return fitCascades(&view, view.appendSlices(nil, count), size)
}

func pointOfBox(t *rapid.T, b scene.Box) (p mgl64.Vec3) {
	for i, share := range anyCascadeVector(t, "point", 0, 1) {
		p[i] = b.Min[i] + share*(b.Max[i]-b.Min[i])
	}
	return p
}

// cascadeTexel returns where a point in scene space falls: in texels, and as a depth.
func cascadeTexel(c *cascade, p mgl64.Vec3) mgl64.Vec3 {
	clip := mgl64.TransformCoordinate(p, c.ToClip())
	return mgl64.Vec3{(clip[0] + 1) / 2 * float64(c.Width), (clip[1] + 1) / 2 * float64(c.Height), clip[2]}
}

func TestCascadesHoldEveryVisiblePointWithRoomToFilter(t *testing.T) {
	checked := 0
	property.Check(t, func(t *rapid.T) {
		shot, size := anyCascadeShot(t), rapid.IntRange(64, 4096).Draw(t, "size")
		fit := fitToView(shot, rapid.IntRange(1, maxCascades).Draw(t, "count"), size, scene.Given(rapid.Float64Range(0, 1).Draw(t, "split")))
		unposed, room := shot.Scene.Pose(-shot.Time), float64(widestFilter(size, Sun)+2)
		for range 200 {
			z := shot.Near + rapid.Float64Range(0.001, 1).Draw(t, "z")*(min(shot.Far, 110)-shot.Near)
			at := anyCascadeVector(t, "pixel", 0, 1)
			p := shot.Point(at[0]*float64(shot.Width), at[1]*float64(shot.Height), z).Sub(shot.Scene.Origin)
			rest := mgl64.TransformCoordinate(p, unposed).Add(shot.Scene.Origin)
			if shot.Bounds.Union(scene.Box{Min: rest, Max: rest}) != shot.Bounds {
				continue
			}
			for i := range fit.count {
				if i > 0 && z < fit.cascades[i-1].fadeFrom || i < fit.count-1 && z > fit.cascades[i].end {
					continue
				}
				checked++
				got := cascadeTexel(&fit.cascades[i], p)
				if !(min(got[0], got[1]) >= room && max(got[0], got[1]) <= float64(size)-room && got[2] > 0 && got[2] < 1) {
					t.Fatalf("a point at z = %g falls at %v in cascade %d of %d", z, got, i, fit.count)
				}
			}
		}
	})
	if checked < 1000 {
		t.Errorf("only %d points were both in view and in the scene", checked)
	}
}

func TestCascadesMoveByWholeTexels(t *testing.T) {
	moved := 0
	property.Check(t, func(t *rapid.T) {
		shot := anyCascadeShot(t)
		before := fitToView(shot, maxCascades, 1024, scene.Optional[float64]{})
		shot.Eye = shot.Eye.Add(anyCascadeDirection(t, "step").Mul(0.07))
		after := fitToView(shot, maxCascades, 1024, scene.Optional[float64]{})
		for i := range min(before.count, after.count) {
			a, b := &before.cascades[i], &after.cascades[i]
			if a.Ortho != b.Ortho {
				continue
			}
			by := cascadeTexel(b, mgl64.Vec3{}).Sub(cascadeTexel(a, mgl64.Vec3{}))
			if whole := (mgl64.Vec3{math.Round(by[0]), math.Round(by[1]), 0}); by.Sub(whole).Len() > 1e-6 {
				t.Fatalf("cascade %d moved by %v", i, by)
			}
			if a.Shift != b.Shift {
				moved++
			}
		}
	})
	if moved < 20 {
		t.Errorf("only %d cascades moved and kept their width", moved)
	}
}

func TestCascadesKeepTheirWidthsAsTheCameraLooksAround(t *testing.T) {
	bounds := scene.Box{Min: mgl64.Vec3{-40, 0, -30}, Max: mgl64.Vec3{40, 10, 30}}
	widths := map[[maxCascades]float64]bool{}
	for degrees := range 360 {
		eye := mgl64.Vec3{20, 2, 10}
		sin, cos := math.Sincos(mgl64.DegToRad(float64(degrees)))
		camera, err := scene.Framing{Eye: scene.Given(eye), Target: scene.Given(eye.Add(mgl64.Vec3{sin, -0.2, cos})), Near: scene.Given(0.1)}.Fit(bounds, 2)
		if err != nil {
			t.Fatal(err)
		}
		shot := Shot{View: scene.View{Camera: camera, Width: 2, Height: 1}, Scene: &scene.Scene{}, Bounds: bounds, ToLight: mgl64.Vec3{0.6, 0.8, 0}}
		c := fitToView(&shot, maxCascades, 1024, scene.Optional[float64]{}).cascades
		widths[[...]float64{c[0].Ortho, c[1].Ortho, c[2].Ortho, c[3].Ortho}] = true
		if c[0].Ortho > c[2].Ortho/2 || c[3].Ortho > 1.1*2*bounds.Radius() {
			t.Fatalf("widths %v: want the first to be fine, and none much wider than the scene", widths)
		}
	}
	if len(widths) != 1 {
		t.Errorf("the widths changed: %v", widths)
	}
}
