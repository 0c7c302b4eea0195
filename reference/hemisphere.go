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

// A hemisphere deals out cosine-weighted directions about a normal. They are a
// sunflower spiral on the unit disc, one point to each ring of equal area,
// raised to the hemisphere (Malley's method).
type hemisphere struct {
	frame mgl64.Mat3 // the normal is its z
	// area is the share of the disc that lies inside the next point.
	area, ringArea float64
	heading        complex128
}

// newHemisphere shifts and turns the spiral at random, which removes its bias.
// The seed is the pixel, so the order of tracing does not matter.
func newHemisphere(s surface, count int) hemisphere {
	random := rand.New(rand.NewPCG(uint64(s.x), uint64(s.y)))
	helper := mgl64.Vec3{1, 0, 0}
	if math.Abs(s.normal[0]) > 0.5 {
		helper = mgl64.Vec3{0, 1, 0}
	}
	tangent := helper.Cross(s.normal).Normalize()
	return hemisphere{
		frame:    mgl64.Mat3FromCols(tangent, s.normal.Cross(tangent), s.normal),
		area:     random.Float64() / float64(count),
		ringArea: 1 / float64(count),
		heading:  cmplx.Rect(1, 2*math.Pi*random.Float64()),
	}
}

func (h *hemisphere) next() mgl64.Vec3 {
	outward, upward := math.Sqrt(h.area), math.Sqrt(max(1-h.area, 0))
	direction := h.frame.Mul3x1(mgl64.Vec3{outward * real(h.heading), outward * imag(h.heading), upward})
	h.area += h.ringArea
	h.heading *= goldenTurn
	return direction
}
