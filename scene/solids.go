package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
)

// creaseCosine is that of 40°. A profile that bends more sharply gets an edge.
const creaseCosine = 0.766

// addQuad appends a flat face whose corners run counter-clockwise.
func (m *Mesh) addQuad(a, b, c, d mgl32.Vec3) {
	first := uint32(len(m.Positions))
	normal := c.Sub(a).Cross(d.Sub(b)).Normalize()
	m.Positions = append(m.Positions, a, b, c, d)
	m.Normals = append(m.Normals, normal, normal, normal, normal)
	m.Indices = append(m.Indices, first, first+1, first+2, first, first+2, first+3)
}

// painted returns a copy of m in the colour 0xRRGGBB, in sRGB.
func (m *Mesh) painted(rgb uint32) *Mesh {
	linear := func(encoded uint32) float32 { return float32(math.Pow(float64(encoded&0xff)/255, 2.2)) }
	mesh := *m
	mesh.Material = &Material{Color: mgl32.Vec4{linear(rgb >> 16), linear(rgb >> 8), linear(rgb), 1}}
	return &mesh
}

// addSquare appends a unit square about the z axis that faces +z.
func (m *Mesh) addSquare(z float32) {
	m.addQuad(mgl32.Vec3{-0.5, -0.5, z}, mgl32.Vec3{0.5, -0.5, z}, mgl32.Vec3{0.5, 0.5, z}, mgl32.Vec3{-0.5, 0.5, z})
}

// block returns the cube from the origin to (1,1,1).
func block() *Mesh {
	mesh := &Mesh{}
	for axis := range 3 {
		corner := func(side, u, v float32) (p mgl32.Vec3) {
			p[axis], p[(axis+1)%3], p[(axis+2)%3] = side, u, v
			return p
		}
		mesh.addQuad(corner(0, 0, 0), corner(0, 0, 1), corner(0, 1, 1), corner(0, 1, 0))
		mesh.addQuad(corner(1, 0, 0), corner(1, 1, 0), corner(1, 1, 1), corner(1, 0, 1))
	}
	return mesh
}

// archway returns a piece of wall that stands on y = 0, centred in x and z, with
// a half circle cut from its foot.
func archway(width, height, thickness, radius float32) *Mesh {
	const segments = 20
	underside := []mgl32.Vec2{{width / 2, 0}}
	underside = append(underside, arc(mgl32.Vec2{}, radius, 0, 180, segments)...)
	underside = append(underside, mgl32.Vec2{-width / 2, 0})

	mesh := &Mesh{}
	front, back := thickness/2, -thickness/2
	for i, left := range underside[1:] {
		right := underside[i]
		topLeft, topRight := mgl32.Vec2{left[0], height}, mgl32.Vec2{right[0], height}
		mesh.addQuad(left.Vec3(front), right.Vec3(front), topRight.Vec3(front), topLeft.Vec3(front))
		mesh.addQuad(right.Vec3(back), left.Vec3(back), topLeft.Vec3(back), topRight.Vec3(back))
		mesh.addQuad(left.Vec3(back), right.Vec3(back), right.Vec3(front), left.Vec3(front))
	}
	return mesh
}

// arc returns the ends of the segments of a circle between two angles, in
// degrees counter-clockwise from +x.
func arc(center mgl32.Vec2, radius float32, from, to float64, segments int) []mgl32.Vec2 {
	points := make([]mgl32.Vec2, segments+1)
	for i := range points {
		// Whole turns are taken out, so that a full circle closes exactly.
		degrees := math.Mod(from+(to-from)*float64(i)/float64(segments), 360)
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		points[i] = center.Add(mgl32.Vec2{float32(cos), float32(sin)}.Mul(radius))
	}
	return points
}

// sphere returns a ball of radius 1 that rests on the origin.
func sphere(segments int) *Mesh {
	return lathe(arc(mgl32.Vec2{0, 1}, 1, -90, 90, segments/2), 360, segments)
}

// lathe sweeps a profile of (radius, height) points about the y axis, from +x
// towards −z. The profile runs upwards along the outside.
func lathe(profile []mgl32.Vec2, degrees float64, segments int) *Mesh {
	normalOf := func(span int) mgl32.Vec2 {
		span = min(max(span, 0), len(profile)-2)
		along := profile[span+1].Sub(profile[span]).Normalize()
		return mgl32.Vec2{along[1], -along[0]}
	}
	mesh := &Mesh{}
	circle := arc(mgl32.Vec2{}, 1, 0, degrees, segments)
	addRing := func(point, normal, neighbor mgl32.Vec2) {
		if normal.Dot(neighbor) > creaseCosine {
			normal = normal.Add(neighbor).Normalize()
		}
		for _, c := range circle {
			mesh.Positions = append(mesh.Positions, mgl32.Vec3{point[0] * c[0], point[1], -point[0] * c[1]})
			mesh.Normals = append(mesh.Normals, mgl32.Vec3{normal[0] * c[0], normal[1], -normal[0] * c[1]})
		}
	}
	for span := range len(profile) - 1 {
		first := len(mesh.Positions)
		addRing(profile[span], normalOf(span), normalOf(span-1))
		addRing(profile[span+1], normalOf(span), normalOf(span+1))
		for i := range segments {
			low, high := uint32(first+i), uint32(first+i+len(circle))
			mesh.Indices = append(mesh.Indices, low, low+1, high+1, low, high+1, high)
		}
	}
	return mesh
}
