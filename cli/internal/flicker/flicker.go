// Package flicker measures how much a map's error changes from frame to frame, at
// points that stay fixed on the surface while the camera moves. docs/comparing.md
// gives the formula.
package flicker

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// sameSurface is how far apart two depths may be and still be one surface, in heights of a pixel at that depth.
const sameSurface = 0.5

// A Frame is a map, and the truth about what its pixels show.
type Frame struct {
	View scene.View
	// Depth is the traced depth, which says where each pixel's surface point is.
	Depth scene.Map
	Got   scene.Map
	// Want is the traced map. Leave it empty if a surface point's true value is the
	// same from every camera. Its change is then exactly zero, with no noise from rays.
	Want scene.Map
}

// errorAt returns Got less Want at a pixel, in as many channels as the map has.
func (f *Frame) errorAt(x, y int) (difference mgl64.Vec3) {
	for c := range f.Got.Channels {
		difference[c] = float64(f.Got.At(x, y, c))
		if f.Want.Values != nil {
			difference[c] -= float64(f.Want.At(x, y, c))
		}
	}
	return difference
}

// A Meter takes the frames of one run, in order. The zero Meter is ready.
type Meter struct {
	previous     Frame
	sumOfSquares float64
	points       int
}

// Add compares a frame with the one before it. It keeps the frame's maps until the next call.
func (m *Meter) Add(frame Frame) {
	previous := m.previous
	m.previous = frame
	if previous.Got.Values == nil {
		return
	}
	// Measuring from one eye keeps large world coordinates out of the product.
	toPrevious := previous.View.ViewMatrix(frame.View.Eye).Mul4(frame.View.ViewMatrix(frame.View.Eye).Inv())
	for i, z := range frame.Depth.Values {
		if z == 0 {
			continue
		}
		x, y := i%frame.Depth.Width, i/frame.Depth.Width
		point := frame.View.ViewPoint(float64(x)+0.5, float64(y)+0.5, float64(z))
		if before, seen := previous.errorOf(toPrevious.Mul4x1(point.Vec4(1)).Vec3()); seen {
			m.sumOfSquares += frame.errorAt(x, y).Sub(before).LenSqr()
			m.points++
		}
	}
}

// errorOf returns the error at a point in the frame's view space, blended from the four
// pixels around it, and whether the frame saw that point.
func (f *Frame) errorOf(point mgl64.Vec3) (blended mgl64.Vec3, seen bool) {
	z := -point.Z()
	fx, fy := f.View.Focal()
	cx, cy := f.View.Principal()
	// Across a plane, z is linear in an orthographic picture, and 1/z in a perspective one.
	spread, linearise := 1.0, func(z float64) float64 { return z }
	if f.View.Ortho == 0 {
		spread, linearise = z, func(z float64) float64 { return 1 / z }
	}
	// These count from the first pixel's centre.
	x, y := cx+point.X()/spread*fx-0.5, cy-point.Y()/spread*fy-0.5
	if !(z > 0 && x >= 0 && y >= 0 && x < float64(f.Depth.Width-1) && y < float64(f.Depth.Height-1)) {
		return blended, false
	}
	left, top, depth := int(x), int(y), 0.0
	for corner := range 4 {
		px, py := left+corner%2, top+corner/2
		cornerZ := float64(f.Depth.At(px, py, 0))
		if cornerZ == 0 {
			return blended, false
		}
		weight := (1 - math.Abs(x-float64(px))) * (1 - math.Abs(y-float64(py)))
		depth += weight * linearise(cornerZ)
		blended = blended.Add(f.errorAt(px, py).Mul(weight))
	}
	return blended, math.Abs(linearise(depth)-z) <= sameSurface*spread/fy
}

// Points returns how many times a surface point was seen in two frames running.
func (m *Meter) Points() int { return m.points }

// RMS returns the flicker: in degrees for a map of directions, and otherwise in the map's own units.
func (m *Meter) RMS() float64 {
	rms := math.Sqrt(m.sumOfSquares / float64(max(m.points, 1)))
	if m.previous.Got.Channels == 3 {
		return mgl64.RadToDeg(rms) // a short chord between unit vectors is their angle in radians
	}
	return rms
}
