package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
)

// A Box is aligned with the axes.
type Box struct {
	Min, Max mgl64.Vec3
}

// EmptyBox returns the box that holds nothing, from which unions start.
func EmptyBox() Box {
	inf := math.Inf(1)
	return Box{mgl64.Vec3{inf, inf, inf}, mgl64.Vec3{-inf, -inf, -inf}}
}

// Empty reports whether b holds no point.
func (b Box) Empty() bool { return !(b.Min[0] <= b.Max[0]) }

// Center returns the middle of b, or zero if it is empty.
func (b Box) Center() mgl64.Vec3 {
	if b.Empty() {
		return mgl64.Vec3{}
	}
	return b.Min.Add(b.Max).Mul(0.5)
}

// Radius returns half of b's diagonal: the scene's size, by which defaults are
// scaled. So that they stay usable, it is 1 for an empty box or a single point.
func (b Box) Radius() float64 {
	if b.Empty() || b.Min == b.Max {
		return 1
	}
	return b.Max.Sub(b.Min).Len() / 2
}

// Union returns the smallest box around b and other.
func (b Box) Union(other Box) Box {
	if !other.Empty() {
		b.include(other.Min)
		b.include(other.Max)
	}
	return b
}

// Intersect returns the part of b that is in other.
func (b Box) Intersect(other Box) Box {
	for axis := range 3 {
		b.Min[axis], b.Max[axis] = max(b.Min[axis], other.Min[axis]), min(b.Max[axis], other.Max[axis])
		if b.Min[axis] > b.Max[axis] {
			return EmptyBox()
		}
	}
	return b
}

// Distance returns the gap between b and other, which is 0 if they touch.
func (b Box) Distance(other Box) float64 {
	var gap mgl64.Vec3
	for axis := range gap {
		gap[axis] = max(b.Min[axis]-other.Max[axis], other.Min[axis]-b.Max[axis], 0)
	}
	return gap.Len()
}

// Grown returns b with each face moved out by a margin.
func (b Box) Grown(margin float64) Box {
	by := mgl64.Vec3{margin, margin, margin}
	return Box{b.Min.Sub(by), b.Max.Add(by)}
}

// Transform returns the smallest box around b's image under the affine map m.
func (b Box) Transform(m mgl64.Mat4) Box {
	if b.Empty() {
		return b
	}
	moved := Box{m.Col(3).Vec3(), m.Col(3).Vec3()}
	for row := range 3 {
		for col := range 3 {
			low, high := m.At(row, col)*b.Min[col], m.At(row, col)*b.Max[col]
			moved.Min[row] += min(low, high)
			moved.Max[row] += max(low, high)
		}
	}
	return moved
}

func (b *Box) include(p mgl64.Vec3) {
	// Branches beat min and max here: they are almost never taken.
	for axis, v := range &p {
		if v < b.Min[axis] {
			b.Min[axis] = v
		}
		if v > b.Max[axis] {
			b.Max[axis] = v
		}
	}
}

func (b *Box) holds(other Box) bool {
	for axis := range 3 {
		if other.Min[axis] < b.Min[axis] || other.Max[axis] > b.Max[axis] {
			return false
		}
	}
	return true
}

func (b Box) moved(by mgl64.Vec3) Box { return Box{b.Min.Add(by), b.Max.Add(by)} }

// heights returns the least and greatest value of a plane's equation within b.
func (b *Box) heights(plane *mgl64.Vec4) (least, most float64) {
	least, most = plane[3], plane[3]
	for axis := range 3 {
		low, high := plane[axis]*b.Min[axis], plane[axis]*b.Max[axis]
		if low > high {
			low, high = high, low
		}
		least, most = least+low, most+high
	}
	return least, most
}
