package passes

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/scene"
)

const (
	// drawsBeforeSorting is about how many draws of depth it takes for sorting to pay for itself.
	// It is more than one frame needs, so a single picture never waits for it.
	drawsBeforeSorting = 8
	// mostSortedCorners keeps the copy of one mesh under about 100 MB.
	mostSortedCorners = 3 << 22
)

// sortedMeshes is a second copy of the triangles, for draws whose result does not
// depend on their order. It has positions alone, so corners that differed only in
// normal or texture coordinate are one vertex. Neighbours follow each other, so
// the vertex cache hits more often, and each chunk has a tighter box.
type sortedMeshes struct {
	positions, indices stream
	draws              int
}

// worthSorting says whether a device is slow enough at vertices that sorting a scene
// takes no longer than a frame. On a GPU the window would stall for little gain.
func worthSorting(adapter *gpu.Adapter) bool { return adapter.Kind == "cpu" }

// anyOrder reports whether a style gives the same depth in whatever order the triangles come.
func (s *style) anyOrder() bool {
	keepsOneExtreme := slices.Contains([]gpu.Compare{gpu.Less, gpu.LessOrEqual, gpu.Greater, gpu.GreaterOrEqual}, s.depth.Compare)
	return s.fragment == nil && keepsOneExtreme && !s.depth.Bounds
}

// countDepthDraw notes a draw that could use sorted meshes, and makes them when they are due.
func (m *Meshes) countDepthDraw() error {
	m.sorted.draws++
	if m.sorted.draws != drawsBeforeSorting || !worthSorting(m.device.Adapter()) {
		return nil
	}
	placed := map[*deviceMesh]*geometry{}
	for _, instance := range m.instances {
		mesh := instance.mesh
		if placed[mesh] == nil && mesh.Shape == scene.Triangles && len(mesh.filed.chunks) > 1 && mesh.Corners() <= mostSortedCorners {
			placed[mesh] = placeGeometry(sortedCopy(mesh.Mesh, mesh.bounds), &m.sorted.positions, &m.sorted.indices)
		}
	}
	if err := uploadStreams(m.device, &m.sorted.positions, &m.sorted.indices); err != nil {
		return err
	}
	for mesh, sorted := range placed {
		mesh.sorted = sorted
	}
	return nil
}

// sortedCopy returns a mesh's triangles along a Morton curve, with equal positions welded and
// numbered by first use. Each triangle keeps the order of its corners, and so its exact depths.
func sortedCopy(source *scene.Mesh, bounds scene.Box) *scene.Mesh {
	size := bounds.Max.Sub(bounds.Min)
	cellsPerUnit := (1<<mortonBits - 1) / max(size[0], size[1], size[2], math.SmallestNonzeroFloat32)
	keys := make([]uint64, source.Corners()/3) // a Morton code, above a triangle's number
	for i := range keys {
		var code uint64
		for axis := range 3 {
			var sum float64
			for corner := range 3 {
				sum += float64(source.Positions[source.Index(3*i+corner)][axis])
			}
			code |= spreadBits(uint64(max(sum/3-bounds.Min[axis], 0)*cellsPerUnit)) << axis
		}
		keys[i] = code<<32 | uint64(i)
	}
	slices.Sort(keys)

	sorted := &scene.Mesh{Indices: make([]uint32, 0, 3*len(keys))}
	welded := make(map[mgl32.Vec3]uint32, len(keys)/2)
	for _, key := range keys {
		for corner := range 3 {
			position := source.Positions[source.Index(3*int(uint32(key))+corner)]
			index, known := welded[position]
			if !known {
				index = uint32(len(sorted.Positions))
				welded[position], sorted.Positions = index, append(sorted.Positions, position)
			}
			sorted.Indices = append(sorted.Indices, index)
		}
	}
	return sorted
}

// mortonBits is how many bits of each axis a Morton code holds.
const mortonBits = 10

// spreadBits moves bit i of a coordinate to bit 3i.
func spreadBits(coordinate uint64) (spread uint64) {
	for bit := range mortonBits {
		spread |= coordinate >> bit & 1 << (3 * bit)
	}
	return spread
}
