package scene

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// zfight is six blue plates, each a hair in front of a larger orange one. The
// orange is drawn first, so it shows wherever the depth buffer sees a tie.
//
// The top row is near, and its gaps are a little too fine for D16. The bottom
// row is far: its gaps are a little too fine for standard D32, and hopeless for
// D16. Reversed D32 has hundreds of steps in every gap.
func zfight() *Scene {
	const (
		near, far = 0.1, 10_000
		// A pair is measured in steps of the format that it defeats.
		gapSteps, tiltSteps = 0.4, 10
		// Sizes are per unit of distance, so that all pairs look equally large.
		width, height, pitchX, pitchY = 0.22, 0.28, 0.24, 0.3
		// The grid sits right of centre, clear of the overlay's panel.
		left, top = -0.19, pitchY / 2
	)
	square := &Mesh{}
	square.addSquare(0)
	behind, inFront := square.painted(0xf28c28), square.painted(0x2b6cb8)

	s := &Scene{Framing: Framing{
		Eye:    Given(mgl64.Vec3{}),
		Target: Given(mgl64.Vec3{0, 0, -4}),
		Near:   Given[float64](near),
		Far:    Given[float64](far),
	}}
	standard := View{Camera: Camera{Near: near, Far: far}}
	for i, pair := range []struct {
		z    float32
		bits int
	}{{1, 16}, {4, 16}, {16, 16}, {250, 32}, {1000, 32}, {3000, 32}} {
		step := float32(standard.Step(float64(pair.z), pair.bits)) / pair.z
		// The plate slopes away to the right and upwards, so the ties form slanting stripes.
		tilt := mgl32.Ident4()
		tilt.SetRow(2, mgl32.Vec4{-tiltSteps * step, -tiltSteps * step / 2, 1, 0})
		x, y := left+pitchX*float32(i%3), top-pitchY*float32(i/3)
		plate := newSite(s).scaled(pair.z).at(x, y, -1).stretched(width, height, 1).within(tilt)
		plate.put(behind)
		plate.at(0, 0, gapSteps*step).stretched(0.88, 0.9, 1).put(inFront)
	}
	return s
}
