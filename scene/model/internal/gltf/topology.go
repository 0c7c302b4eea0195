package gltf

import (
	"errors"
	"fmt"

	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene"
)

// A mode says how a primitive's corners are joined.
type mode int

const (
	modePoints mode = iota
	modeLines
	modeLineLoop
	modeLineStrip
	modeTriangles
	modeStrip
	modeFan
)

func (m mode) isLines() bool { return m == modeLines || m == modeLineLoop || m == modeLineStrip }

func (p *primitive) mode() mode {
	if p.Mode == nil {
		return modeTriangles
	}
	return *p.Mode
}

// declared returns how many triangles or points p says it has, without reading any data.
func (r *reader) declared(p *primitive) float64 {
	index, ok := p.Attributes[gltf.POSITION]
	if p.Indices != nil {
		index = *p.Indices
	}
	acc, err := at(r.doc.Accessors, index, "accessor")
	if !ok || err != nil || p.mode().isLines() {
		return 0
	}
	if p.mode() == modeTriangles {
		return float64(max(acc.Count, 0) / 3)
	}
	return float64(max(acc.Count, 0))
}

// connect gives a mesh its shape and indices.
func (r *reader) connect(mesh *scene.Mesh, v *vertices) (err error) {
	mode := v.mode()
	switch {
	case v.draco != nil && v.draco.Indices != nil && mode != modePoints:
		// Draco stores separate triangles, whatever they were before.
		mode, mesh.Indices = modeTriangles, v.draco.Indices
		for _, index := range mesh.Indices {
			if int64(index) >= int64(v.count) {
				return fmt.Errorf("the Draco data: %w", indexError(float64(index), v.count))
			}
		}
	case v.draco == nil && v.Indices != nil:
		if mesh.Indices, err = r.readIndices(*v.Indices, v.count); err != nil {
			return fmt.Errorf("indices: %w", err)
		}
	}

	switch mode {
	case modePoints:
		mesh.Shape = scene.Points
	case modeTriangles:
		if spare := mesh.Corners() % 3; spare != 0 {
			r.file.Warnf("a list of triangles ends with one that is incomplete, which is dropped")
			mesh.Indices = triangles(mesh, mesh.Corners()/3, func(t int) [3]int { return [3]int{3 * t, 3*t + 1, 3*t + 2} })
		}
	case modeStrip:
		mesh.Indices = triangles(mesh, mesh.Corners()-2, func(t int) [3]int { return [3]int{t, t + 1 + t%2, t + 2 - t%2} })
	case modeFan:
		mesh.Indices = triangles(mesh, mesh.Corners()-2, func(t int) [3]int { return [3]int{t + 1, t + 2, 0} })
	default:
		return fmt.Errorf("mode %d is unknown", mode)
	}
	return nil
}

// triangles returns the indices of count triangles made of the mesh's corners.
func triangles(mesh *scene.Mesh, count int, corners func(triangle int) [3]int) []uint32 {
	indices := make([]uint32, 0, 3*max(count, 0))
	for t := range count {
		for _, corner := range corners(t) {
			indices = append(indices, mesh.Index(corner))
		}
	}
	return indices
}

func (r *reader) readIndices(accessor, vertices int) ([]uint32, error) {
	a, err := r.array(accessor, expectation{1, 1, anyCount})
	if err != nil {
		return nil, err
	}
	if a.kind == typeFloat32 {
		return nil, errors.New("they are not integers")
	}
	a.normalized = false
	indices := make([]uint32, a.count)
	for i := range indices {
		index := a.number(i, 0)
		if index < 0 || index >= float64(vertices) {
			return nil, fmt.Errorf("accessor %d, element %d: %w", accessor, i, indexError(index, vertices))
		}
		indices[i] = uint32(index)
	}
	return indices, nil
}

func indexError(index float64, vertices int) error {
	return fmt.Errorf("index %.0f is out of range: there are %d vertices", index, vertices)
}
