package ply

import (
	"context"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/polygon"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// faces collects the triangles of the face and tristrips elements.
type faces struct {
	vertices float64 // how many the file declares
	textured bool    // the header names an image

	declared bool // the file has faces, and so is no point cloud
	corners  geometry.Pile[uint32]
	fans     polygon.Fans
	slivers  int
	outline  []uint32 // of the face being read

	// A face may have a colour, and texture coordinates for each of its corners.
	colors       colors
	uvs          geometry.Pile[mgl32.Vec2]
	colorIndices geometry.Pile[uint32] // for each corner
	uvIndices    geometry.Pile[uint32]
}

// adder returns the function that takes e's records.
func (f *faces) adder(e *element) (func(*record) error, error) {
	indices := e.findList("vertex_indices", "vertex_index")
	if indices < 0 {
		return nil, fmt.Errorf("line %d: element %s has no list called vertex_indices or vertex_index", e.line, source.Quote(e.name))
	}
	if err := limit.Check(e.count, limit.Primitives, "faces"); err != nil {
		return nil, fmt.Errorf("line %d: %w", e.line, err)
	}
	first := !f.declared
	f.declared = true
	if e.name == "tristrips" {
		return func(r *record) error { return f.addStrips(r.lists[indices]) }, nil
	}
	f.corners.Reserve(3 * int(e.count))
	uvs := e.findList("texcoord")
	if first {
		f.colors = newColors(e)
	}
	var face uint32
	return func(r *record) error {
		if err := f.addFace(r.lists[indices]); err != nil {
			return err
		}
		if first && f.colors.columns != nil {
			f.colors.add(r)
			f.colorIndices.PadTo(f.corners.Len(), face)
			face++
		}
		if first && f.textured && uvs >= 0 {
			f.addUVs(r.lists[uvs])
		}
		return nil
	}, nil
}

func (f *faces) addFace(indices []float64) error {
	f.outline = f.outline[:0]
	for _, index := range indices {
		if !f.inRange(index) {
			return f.indexError(index)
		}
		f.outline = append(f.outline, uint32(index))
	}
	if len(indices) < 3 {
		f.slivers++
		return nil
	}
	if err := f.fans.Note(f.corners.Len(), len(indices)); err != nil {
		return err
	}
	polygon.AddFan(&f.corners, f.outline)
	return nil
}

// addUVs gives the latest face a pair of values at each corner, or zeros if it has too few.
func (f *faces) addUVs(pairs []float64) {
	for c := range f.outline {
		var uv mgl32.Vec2
		if 2*c+1 < len(pairs) {
			uv = topLeftUV(pairs[2*c], pairs[2*c+1])
		}
		f.outline[c] = uint32(f.uvs.Len())
		f.uvs.Add(uv)
	}
	polygon.AddFan(&f.uvIndices, f.outline)
}

// addStrips reads strips that are parted by -1.
func (f *faces) addStrips(indices []float64) error {
	start := 0
	for i, index := range indices {
		if index == -1 || index == math.MaxUint32 {
			start = i + 1
			continue
		}
		if !f.inRange(index) {
			return f.indexError(index)
		}
		if i-start < 2 {
			continue
		}
		a, b, c := uint32(indices[i-2]), uint32(indices[i-1]), uint32(index)
		if (i-start)%2 == 1 {
			a, b = b, a
		}
		if a != b && b != c && a != c { // a repeated index only turns or joins strips
			f.corners.AddTriangle(a, b, c)
		}
	}
	return limit.Check(f.corners.Len()/3, limit.Primitives, "triangles")
}

func (f *faces) inRange(index float64) bool {
	return index >= 0 && index < f.vertices && float64(int64(index)) == index
}

func (f *faces) indexError(index float64) error {
	return fmt.Errorf("vertex index %.12g is out of range: the file has %.0f", index, f.vertices)
}

// finish triangulates the mesh's concave faces, and gives it the faces' own attributes.
func (f *faces) finish(ctx context.Context, mesh *scene.Mesh) error {
	// Attributes that only some of the elements have are dropped.
	colorIndices, uvIndices := f.colorIndices.Take(), f.uvIndices.Take()
	if len(colorIndices) != len(mesh.Indices) || mesh.Colors != nil {
		colorIndices = nil
	}
	if len(uvIndices) != len(mesh.Indices) {
		uvIndices = nil
	}
	if err := f.fans.Mend(ctx, mesh.Positions, mesh.Indices, uvIndices); err != nil || colorIndices == nil && uvIndices == nil {
		return err
	}
	geometry.Unshare(mesh)
	if colorIndices != nil {
		mesh.Colors = geometry.Gather(f.colors.result(), colorIndices)
	}
	if uvIndices != nil {
		mesh.UVs = geometry.Gather(f.uvs.Take(), uvIndices)
	}
	return nil
}
