package obj

import (
	"slices"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
)

// A welder turns corners, which have an index for each attribute, into vertices,
// which have one for all.
type welder struct {
	pool   scene.Mesh // the file's attributes, which differ in length
	latest []uint32   // for each position, 1 + the latest vertex made from it
}

// cloud returns the given positions as points, or all of them for nil.
func (w *welder) cloud(indices []uint32) *scene.Mesh {
	mesh := &scene.Mesh{Shape: scene.Points, Positions: w.pool.Positions, Colors: w.pool.Colors, Indices: indices}
	if len(w.pool.Normals) == len(w.pool.Positions) {
		mesh.Normals = w.pool.Normals
	}
	return mesh
}

// weld makes a mesh, and uses corners up. If the mesh is the file's only one, it
// may take over the pool.
func (w *welder) weld(corners [attributes][]uint32, only bool) *scene.Mesh {
	if only && w.inStep(corners, uv, len(w.pool.UVs)) && w.inStep(corners, normal, len(w.pool.Normals)) {
		mesh := w.pool
		mesh.Indices = corners[position]
		if corners[uv] == nil {
			mesh.UVs = nil
		}
		if corners[normal] == nil {
			mesh.Normals = nil
		}
		return &mesh
	}
	vertices := w.merge(corners)
	return &scene.Mesh{
		Positions: geometry.Gather(w.pool.Positions, vertices[position]),
		Colors:    geometry.Gather(w.pool.Colors, vertices[position]),
		UVs:       gatherOrZero(w.pool.UVs, vertices[uv]),
		Normals:   gatherOrZero(w.pool.Normals, vertices[normal]),
		Indices:   corners[position],
	}
}

// inStep reports whether an attribute is unused, or is numbered as the positions are.
func (w *welder) inStep(corners [attributes][]uint32, attribute, count int) bool {
	return corners[attribute] == nil || count == len(w.pool.Positions) && slices.Equal(corners[attribute], corners[position])
}

// merge returns the distinct corners, and renumbers corners[position] to name them.
// It finds equal corners through their position, which is much quicker than a map.
func (w *welder) merge(corners [attributes][]uint32) (vertices [attributes][]uint32) {
	// The tip of a cone has as many vertices as faces. To give up the search
	// keeps the time linear, and at worst stores a vertex twice.
	const longestSearch = 16
	if w.latest == nil {
		w.latest = make([]uint32, len(w.pool.Positions))
	}
	likely := min(len(corners[position]), len(w.latest)*5/4) // seams add some vertices
	for a := range vertices {
		if corners[a] != nil {
			vertices[a] = make([]uint32, 0, likely)
		}
	}
	earlier := make([]uint32, 0, likely) // for each vertex, 1 + the one made before it from the same position
	matches := func(attribute, corner int, vertex uint32) bool {
		return corners[attribute] == nil || vertices[attribute][vertex] == corners[attribute][corner]
	}
	for c, p := range corners[position] {
		link, steps := w.latest[p], 0
		for link != 0 && (!matches(uv, c, link-1) || !matches(normal, c, link-1)) {
			link, steps = earlier[link-1], steps+1
			if steps == longestSearch {
				link = 0
			}
		}
		if link == 0 {
			for a := range vertices {
				if corners[a] != nil {
					vertices[a] = append(vertices[a], corners[a][c])
				}
			}
			earlier = append(earlier, w.latest[p])
			link = uint32(len(earlier))
			w.latest[p] = link
		}
		corners[position][c] = link - 1
	}
	for _, p := range vertices[position] {
		w.latest[p] = 0
	}
	return vertices
}

func gatherOrZero[T any](values []T, indices []uint32) []T {
	if indices == nil {
		return nil
	}
	gathered := make([]T, len(indices))
	for i, index := range indices {
		if index != absent {
			gathered[i] = values[index]
		}
	}
	return gathered
}
