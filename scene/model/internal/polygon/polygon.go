// Package polygon turns faces of any shape into triangles.
//
// A face may come before its vertices in a file, so this takes two steps. A
// reader first stores each face as a fan. Once it has the positions, it has the
// fans that do not cover their faces cut again, into as many triangles.
package polygon

import (
	"context"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// AddFan adds the triangles that join a face's first corner to each other edge.
func AddFan[T any](to *geometry.Pile[T], corners []T) {
	for i := 2; i < len(corners); i++ {
		to.AddTriangle(corners[0], corners[i-1], corners[i])
	}
}

// Fans remembers which triangles came from larger faces. Its zero value is empty.
type Fans struct{ list geometry.Pile[fan] }

type fan struct{ start, corners uint32 }

// Note records that a face is about to be added after start corners of triangles.
func (f *Fans) Note(start, corners int) error {
	if corners > 3 {
		if err := limit.Check(corners, limit.PolygonCorners, "corners in a face"); err != nil {
			return err
		}
		f.list.Add(fan{uint32(start), uint32(corners)})
	}
	return limit.Check(start+3*(corners-2), 3*limit.Primitives, "corners of triangles")
}

// Empty reports whether every face was a triangle.
func (f *Fans) Empty() bool { return f.list.Len() == 0 }

// Mend rewrites the indices of each fan that folds over itself. It reorders the
// companions, which are empty or hold another index for each corner, to match.
func (f *Fans) Mend(ctx context.Context, positions []mgl32.Vec3, indices []uint32, companions ...[]uint32) error {
	lists := append([][]uint32{indices}, companions...)
	var (
		outline []uint32
		space   []vector
		clip    clipper
	)
	for _, block := range f.list.Blocks() {
		for _, fan := range block {
			outline, space = fan.outline(outline[:0], indices), space[:0]
			for _, index := range outline {
				p := &positions[index]
				space = append(space, vector{float64(p[0]), float64(p[1]), float64(p[2])})
			}
			normal, folds := survey(space)
			if !folds {
				continue
			}
			order, err := clip.triangulate(ctx, space, normal.array())
			if err != nil {
				return err
			}
			for _, list := range lists {
				if len(list) > 0 {
					outline = fan.outline(outline[:0], list)
					for i, corner := range order {
						list[int(fan.start)+i] = outline[corner]
					}
				}
			}
		}
	}
	return nil
}

// outline appends the corners of the face from which the fan was made.
func (f fan) outline(corners, triangles []uint32) []uint32 {
	triangles = triangles[f.start:]
	corners = append(corners, triangles[0], triangles[1])
	for t := range f.corners - 2 {
		corners = append(corners, triangles[3*t+2])
	}
	return corners
}

// survey returns a face's mean normal, and whether any triangle of its fan points
// against that. If none does, the fan covers the face exactly, convex or not.
func survey(corners []vector) (normal vector, folds bool) {
	area := func(i int) vector { return corners[i-1].sub(corners[0]).cross(corners[i].sub(corners[0])) }
	for i := 2; i < len(corners); i++ {
		normal = normal.add(area(i))
	}
	for i := 2; i < len(corners) && !folds; i++ {
		folds = area(i).dot(normal) < 0
	}
	return normal, folds && !math.IsInf(normal.dot(normal), 0)
}

// A vector is a struct because Go keeps those in registers, and arrays such as
// mgl64.Vec3 in memory. Every quad of a mesh is surveyed, so that matters.
type vector struct{ x, y, z float64 }

func (a vector) add(b vector) vector  { return vector{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vector) sub(b vector) vector  { return vector{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vector) dot(b vector) float64 { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vector) array() [3]float64    { return [3]float64{a.x, a.y, a.z} }

func (a vector) cross(b vector) vector {
	return vector{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}
