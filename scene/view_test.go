package scene

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

// anyView draws a view of any projection, and a z between its planes.
func anyView(t *rapid.T) (v View, z float64) {
	v.Near = magnitude(t, "near", -4, 4)
	v.Far = v.Near * magnitude(t, "far over near", 0.1, 4)
	z = v.Near + (v.Far-v.Near)*number(t, "z", 0, 1)
	switch rapid.SampledFrom([]string{"perspective", "infinite", "orthographic"}).Draw(t, "projection") {
	case "infinite":
		v.Far = math.Inf(1)
	case "orthographic":
		v.Ortho = v.Near * magnitude(t, "ortho", -1, 3)
	}
	v.Eye, v.Up = vector(t, "eye", 10*v.Near), direction(t, "up")
	v.Target = v.Eye.Add(direction(t, "forward").Mul(v.Near))
	v.FOV, v.PixelAspect = number(t, "fov", 5, 150), number(t, "pixel aspect", 0.5, 2)
	v.Shift = vector(t, "shift", 0.5).Vec2()
	v.Width, v.Height = rapid.IntRange(1, 2000).Draw(t, "width"), rapid.IntRange(1, 2000).Draw(t, "height")
	v.ReverseZ = rapid.Bool().Draw(t, "reversed")
	return v, z
}

func TestStoredDepthOfEachProjection(t *testing.T) {
	for name, c := range map[string]struct {
		camera Camera
		want   map[float64]float64
	}{
		"perspective":  {Camera{Near: 1, Far: 3}, map[float64]float64{0.5: -1.5, 1: 0, 2: 0.75, 3: 1, 6: 1.25}},
		"infinite":     {Camera{Near: 1, Far: math.Inf(1)}, map[float64]float64{1: 0, 2: 0.5, 100: 0.99}},
		"orthographic": {Camera{Near: 1, Far: 3, Ortho: 1}, map[float64]float64{0: -0.5, 1: 0, 2: 0.5, 3: 1, 4: 1.5}},
	} {
		for z, want := range c.want {
			wantNear(t, name, View{Camera: c.camera}.Stored(z), want, 1e-15)
			wantNear(t, name+", reversed", View{Camera: c.camera, ReverseZ: true}.Stored(z), 1-want, 1e-15)
		}
	}
}

func TestTopLeftOfThePicture(t *testing.T) {
	v := View{Camera: Camera{Eye: mgl64.Vec3{0, 0, 5}, Up: mgl64.Vec3{0, 1, 0}, FOV: 90}, Width: 200, Height: 100}
	wantVector(t, "the perspective corner", v.Point(0, 0, 3), mgl64.Vec3{-6, 3, 2}, 1e-12)
	wantNear(t, "its distance", v.Distance(0, 0, 3), math.Sqrt(36+9+9), 1e-12)
	v.Shift, v.PixelAspect = mgl64.Vec2{0.25, -0.5}, 2
	wantVector(t, "the shifted corner", v.Point(0, 0, 3), mgl64.Vec3{-18, 0, 2}, 1e-12)
	v.Shift, v.PixelAspect, v.Ortho = mgl64.Vec2{}, 0, 4
	wantVector(t, "the orthographic corner", v.Point(0, 0, 3), mgl64.Vec3{-4, 2, 2}, 1e-12)
	wantNear(t, "its distance", v.Distance(0, 0, 3), 3, 0)
}

func TestProjectionUndoesPoint(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		v, z := anyView(t)
		x, y := number(t, "x", 0, float64(v.Width)), number(t, "y", 0, float64(v.Height))
		gotX, gotY, stored := project(v, v.Point(x, y, z))
		wantNear(t, "x", gotX, x, 1e-3)
		wantNear(t, "y", gotY, y, 1e-3)
		wantNear(t, "stored depth", stored, v.Stored(z), 1e-6)
	})
}

func TestZUndoesStored(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		v, z := anyView(t)
		wantNear(t, "z", v.Z(v.Stored(z)), z, 1e-10*z)
		wantNear(t, "1/z of the background", 1/v.Z(v.Background()), 1/v.Far, 1e-12/v.Far)
	})
}

func TestStepIsTheDistanceBetweenNeighbouringCodes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		v, _ := anyView(t)
		stored := float32(number(t, "stored", 0.01, 0.99))
		for bits, quantum := range map[int]float64{16: 1.0 / 0xffff, 24: 1.0 / 0xffffff, 32: float64(math.Nextafter32(stored, 1) - stored)} {
			low, high := float64(stored), float64(stored)+quantum
			want := math.Abs(v.Z(high) - v.Z(low))
			wantNear(t, "the step", v.Step(v.Z((low+high)/2), bits), want, 1e-4*want)
		}
	})
}

func TestReversingHelpsOnlyFloatingPoint(t *testing.T) {
	standard := View{Camera: Camera{Near: 0.1, Far: 10_000}}
	reversed := View{Camera: standard.Camera, ReverseZ: true}
	wantNear(t, "standard D32's step", standard.Step(5000, 32), 14.9, 0.01)
	wantNear(t, "reversed D32's step", reversed.Step(5000, 32), 0.000227, 1e-6)
	wantNear(t, "reversed D24's step", reversed.Step(5000, 24), standard.Step(5000, 24), 0)
}

func TestAxesAreRightHandedEvenWhenLookingAlongUp(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		c := Camera{Up: direction(t, "up")}
		c.Eye = rapid.SampledFrom([]mgl64.Vec3{c.Up, c.Up.Mul(-3), direction(t, "eye")}).Draw(t, "eye")
		right, up, back := c.Axes()
		wantVector(t, "back", back, c.Eye.Normalize(), 1e-12)
		wantVector(t, "right × up", right.Cross(up), back, 1e-6)
		wantNear(t, "right's length", right.Len(), 1, 1e-12)
		wantNear(t, "right's rise", right.Dot(c.Up), 0, 1e-6)
	})
}

func TestViewMatrixKeepsDetailFarFromZero(t *testing.T) {
	origin := mgl64.Vec3{5e8, 0, -7e8}
	c := Camera{Eye: origin.Add(mgl64.Vec3{0, 0, 2}), Target: origin, Up: mgl64.Vec3{0, 1, 0}}
	got := mgl64.TransformCoordinate(mgl64.Vec3{1e-9, 0, 0}, c.ViewMatrix(origin))
	wantVector(t, "the point", got, mgl64.Vec3{1e-9, 0, -2}, 0)
}
