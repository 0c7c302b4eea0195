package vectors

import (
	"slices"

	"github.com/go-gl/mathgl/mgl64"
)

// Core returns the median of some points along each axis, and the corners of the
// box that remains when the given number of them is trimmed from each end of each
// axis. Unlike a bounding box, neither moves when a few points are far out.
func Core(points []mgl64.Vec3, trimmed int) (median mgl64.Vec3, box [2]mgl64.Vec3) {
	values := make([]float64, len(points))
	for axis := range 3 {
		for i, p := range points {
			values[i] = p[axis]
		}
		slices.Sort(values)
		median[axis], box[0][axis], box[1][axis] = values[len(values)/2], values[trimmed], values[len(values)-1-trimmed]
	}
	return median, box
}

// Distinct sorts points and drops the repeats, so that a scanner's placeholder for a miss counts once.
func Distinct(points []mgl64.Vec3) []mgl64.Vec3 {
	slices.SortFunc(points, func(a, b mgl64.Vec3) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(points)
}
