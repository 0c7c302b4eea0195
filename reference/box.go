package reference

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// A box is its lowest corner and its highest.
type box [2]mgl32.Vec3

func emptyBox() box {
	inf := float32(math.Inf(1))
	return box{{inf, inf, inf}, {-inf, -inf, -inf}}
}

// grow makes b hold other. It compares rather than call min and max, whose care
// for NaN would slow the whole build.
func (b *box) grow(other *box) {
	for axis := range 3 {
		if other[0][axis] < b[0][axis] {
			b[0][axis] = other[0][axis]
		}
		if other[1][axis] > b[1][axis] {
			b[1][axis] = other[1][axis]
		}
	}
}

func (b *box) center(axis int) float64 { return (float64(b[0][axis]) + float64(b[1][axis])) / 2 }

// halfArea is in proportion to the chance that a random ray meets b.
func (b *box) halfArea() float64 {
	x, y, z := float64(b[1][0]-b[0][0]), float64(b[1][1]-b[0][1]), float64(b[1][2]-b[0][2])
	return x*y + y*z + z*x
}

// entry returns where r enters b, and whether it does so within its span.
func (b *box) entry(r *ray) (rank, bool) {
	// slack outweighs rounding, so that a ray that grazes a box is let in
	// (Ize, "Robust BVH Ray Traversal", 2013).
	const slack = 1024
	enter := max(rankOf(r.near), b.crossing(r, 0, 0), b.crossing(r, 1, 0), b.crossing(r, 2, 0))
	leave := min(rankOf(r.far), b.crossing(r, 0, 1), b.crossing(r, 1, 1), b.crossing(r, 2, 1))
	return enter, enter-slack <= leave
}

// crossing returns where r meets the first (0) or second (1) of b's faces on an axis.
func (b *box) crossing(r *ray, axis int, order int) rank {
	return rankOf((float64(b[r.firstFace[axis]^order][axis]) - r.origin[axis]) * r.inverse[axis])
}

// A rank is a distance's bits, read as an integer. Ranks sort as distances do,
// except among negative ones, which are all behind the ray anyway. Their min and
// max are one conditional move each, where floats take mispredicted branches.
type rank int64

func rankOf(distance float64) rank { return rank(math.Float64bits(distance)) }
