package flicker

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A paint gives a map's value for a surface point in a frame.
type paint func(frame int, point mgl64.Vec3, z float64) float64

// orbit circles a wall at z = 0, whose left half is hidden by a card at z = 1, and measures the flicker.
func orbit(ortho float64, got, want paint) *Meter {
	const width, height = 96, 64
	origin := mgl64.Vec3{4e6, 0, 2e6}
	var meter Meter
	for i := range 4 {
		sin, cos := math.Sincos(mgl64.DegToRad(3 * float64(i)))
		view := scene.View{Width: width, Height: height, Camera: scene.Camera{
			Eye: origin.Add(mgl64.Vec3{5 * sin, 1, 5 * cos}), Target: origin, Up: mgl64.Vec3{0, 1, 0},
			FOV: 40, Ortho: ortho, Shift: mgl64.Vec2{0.1, -0.05}, PixelAspect: 1.25,
		}}
		frame := Frame{View: view, Depth: scene.Map{Width: width, Height: height, Channels: 1}}
		frame.Got, frame.Want = frame.Depth, frame.Depth
		toWorld := view.ViewMatrix(origin).Inv()
		for p := range width * height {
			onRay := func(z float64) mgl64.Vec3 {
				return mgl64.TransformCoordinate(view.ViewPoint(float64(p%width)+0.5, float64(p/width)+0.5, z), toWorld)
			}
			start := onRay(0)
			step := onRay(1).Sub(start)
			at := func(z float64) mgl64.Vec3 { return start.Add(step.Mul(z)) }
			z := (1 - start.Z()) / step.Z()
			if at(z).X() > 0 {
				z = -start.Z() / step.Z()
			}
			frame.Depth.Values = append(frame.Depth.Values, float32(z))
			frame.Got.Values = append(frame.Got.Values, float32(got(i, at(z), z)))
			if want != nil {
				frame.Want.Values = append(frame.Want.Values, float32(want(i, at(z), z)))
			}
		}
		meter.Add(frame)
	}
	return &meter
}

func TestFlicker(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	onSurface := func(_ int, p mgl64.Vec3, _ float64) float64 { return p.X() + p.Y() + 10*p.Z() }
	depth := func(_ int, _ mgl64.Vec3, z float64) float64 { return z }
	for _, test := range []struct {
		name      string
		got, want paint
		low, high float64
	}{
		// The card and the wall differ by 10, so counting points that were hidden would give about 1.
		{"paint that stays on the surface", onSurface, nil, 0, 0.02},
		{"a map that blinks by 0.25", func(i int, p mgl64.Vec3, z float64) float64 { return onSurface(i, p, z) + 0.25*float64(i%2) }, nil, 0.249, 0.251},
		// A blend of four pixels keeps from a quarter to all of their variance.
		{"new noise in each frame", func(int, mgl64.Vec3, float64) float64 { return random.NormFloat64() }, nil, math.Sqrt(1.25), math.Sqrt2},
		{"depth, which the reference shares", depth, depth, 0, 0},
		{"depth with a steady error", func(_ int, _ mgl64.Vec3, z float64) float64 { return z + 1 }, depth, 0, 1e-5},
		{"a map that misses the reference's change", onSurface, func(i int, _ mgl64.Vec3, _ float64) float64 { return float64(i) }, 0.99, 1.01},
	} {
		for _, ortho := range []float64{0, 3} {
			meter := orbit(ortho, test.got, test.want)
			if got := meter.RMS(); got < test.low || got > test.high || meter.Points() < 3*96*64*8/10 {
				t.Errorf("%s, ortho %g: the flicker is %g over %d points, want %g to %g", test.name, ortho, got, meter.Points(), test.low, test.high)
			}
		}
	}
}
