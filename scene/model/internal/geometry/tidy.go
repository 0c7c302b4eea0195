package geometry

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// A tidyMesh has finite attributes.
type tidyMesh struct {
	*scene.Mesh
	bounds  scene.Box // empty if nothing is left to draw
	dropped int       // triangles or points that were not finite
}

// tidy repairs a mesh. Since meshes may share slices, it writes into one only
// what every sharer would write.
func tidy(mesh *scene.Mesh) tidyMesh {
	t := tidyMesh{Mesh: mesh}
	if mesh.Indices != nil && len(mesh.Indices) < len(mesh.Positions) {
		compact(mesh)
	}
	var finite bool
	t.bounds, finite = measure(mesh.Positions)
	if !finite {
		t.dropped = dropNonFinite(mesh)
		compact(mesh)
		t.bounds, _ = measure(mesh.Positions)
	}
	zeroNonFinite(mesh.Normals)
	zeroNonFinite(mesh.UVs)
	if material := mesh.Material; material != nil && material.Texture != nil && mesh.UVs == nil {
		mesh.Material = new(*material)
		mesh.Material.Texture = nil
	}
	return t
}

// measure returns the box around positions, unless one is not finite.
func measure(positions []mgl32.Vec3) (box scene.Box, finite bool) {
	if len(positions) == 0 {
		return scene.EmptyBox(), true
	}
	low, high := positions[0], positions[0]
	for i := range positions {
		// The test almost always passes, and NaN fails it. min and max then keep the NaN.
		p := &positions[i]
		if p[0] >= low[0] && p[0] <= high[0] && p[1] >= low[1] && p[1] <= high[1] && p[2] >= low[2] && p[2] <= high[2] {
			continue
		}
		for axis, v := range p {
			low[axis], high[axis] = min(low[axis], v), max(high[axis], v)
		}
	}
	return scene.Box{Min: vectors.Widen(low), Max: vectors.Widen(high)}, isFinite(low) && isFinite(high)
}

// dropNonFinite unlinks the triangles or points that have such a corner, and counts them.
func dropNonFinite(mesh *scene.Mesh) (dropped int) {
	each := cornersEach(mesh.Shape)
	kept := make([]uint32, 0, mesh.Corners())
	for first := 0; first < mesh.Corners(); first += each {
		finite := true
		for corner := first; corner < first+each; corner++ {
			kept = append(kept, mesh.Index(corner))
			finite = finite && isFinite(mesh.Positions[mesh.Index(corner)])
		}
		if !finite {
			kept = kept[:len(kept)-each]
			dropped++
		}
	}
	mesh.Indices = kept
	return dropped
}

// compact removes the vertices that no index names. Its time depends on the
// indices alone, as thousands of small meshes may share one long vertex list.
func compact(mesh *scene.Mesh) {
	if mesh.Shape == scene.Points {
		Unshare(mesh)
		return
	}
	var used []uint32
	renumbered := map[uint32]uint32{}
	indices := make([]uint32, len(mesh.Indices))
	for corner, old := range mesh.Indices {
		index, seen := renumbered[old]
		if !seen {
			index = uint32(len(used))
			renumbered[old] = index
			used = append(used, old)
		}
		indices[corner] = index
	}
	keepVertices(mesh, used)
	mesh.Indices = indices
}

// Unshare gives each corner of an indexed mesh a vertex of its own.
func Unshare(mesh *scene.Mesh) {
	keepVertices(mesh, mesh.Indices)
	mesh.Indices = nil
}

func keepVertices(mesh *scene.Mesh, which []uint32) {
	mesh.Positions = Gather(mesh.Positions, which)
	mesh.Normals = Gather(mesh.Normals, which)
	mesh.UVs = Gather(mesh.UVs, which)
	mesh.Colors = Gather(mesh.Colors, which)
}

// Gather returns the values at the given indices, or nil if there are no values.
func Gather[T any](values []T, indices []uint32) []T {
	if len(values) == 0 {
		return nil
	}
	gathered := make([]T, len(indices))
	for i, index := range indices {
		gathered[i] = values[index]
	}
	return gathered
}

func zeroNonFinite[V mgl32.Vec2 | mgl32.Vec3](values []V) {
	for i, v := range values {
		if !isFinite(v) {
			clear(values[i : i+1])
		}
	}
}

func isFinite[V mgl32.Vec2 | mgl32.Vec3](v V) bool {
	for i := range len(v) {
		if !(v[i] >= -math.MaxFloat32 && v[i] <= math.MaxFloat32) {
			return false
		}
	}
	return true
}

func cornersEach(shape scene.Shape) int {
	if shape == scene.Points {
		return 1
	}
	return 3
}
