package reference

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/go-gl/mathgl/mgl64"
)

// goldenTurn rotates by the golden angle, which spreads any number of points
// evenly around a circle.
var goldenTurn = cmplx.Rect(1, 2*math.Pi/math.Phi)

// A spiral deals out stratified points on the unit disc. They form a sunflower
// spiral, with one point to each ring of equal area.
type spiral struct {
	// area is the share of the disc that lies inside the next point.
	area, ringArea float64
	heading        complex128
}

// newSpiral shifts and turns the spiral at random, which removes its bias.
// The seed is the pixel, so the order of tracing does not matter.
func newSpiral(s surface, count int) spiral {
	random := rand.New(rand.NewPCG(uint64(s.x), uint64(s.y)))
	return spiral{
		area:     random.Float64() / float64(count),
		ringArea: 1 / float64(count),
		heading:  cmplx.Rect(1, 2*math.Pi*random.Float64()),
	}
}

func (s *spiral) next() (x, y float64) {
	outward := math.Sqrt(s.area)
	x, y = outward*real(s.heading), outward*imag(s.heading)
	s.area += s.ringArea
	s.heading *= goldenTurn
	return x, y
}

// frameAround returns three perpendicular unit vectors, of which z is the third.
func frameAround(z mgl64.Vec3) mgl64.Mat3 {
	helper := mgl64.Vec3{1, 0, 0}
	if math.Abs(z[0]) > 0.5 {
		helper = mgl64.Vec3{0, 1, 0}
	}
	x := helper.Cross(z).Normalize()
	return mgl64.Mat3FromCols(x, z.Cross(x), z)
}

// A hemisphere deals out cosine-weighted directions about a normal, by
// raising a spiral's points from the disc (Malley's method).
type hemisphere struct {
	frame  mgl64.Mat3
	points spiral
}

func newHemisphere(s surface, count int) hemisphere {
	return hemisphere{frameAround(s.normal), newSpiral(s, count)}
}

func (h *hemisphere) next() mgl64.Vec3 {
	upward := math.Sqrt(max(1-h.points.area, 0))
	x, y := h.points.next()
	return h.frame.Mul3x1(mgl64.Vec3{x, y, upward})
}
