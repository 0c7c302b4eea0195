package geometry

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// farOut is the distance from zero, in radii, past which geometry is moved before
// it is rounded to float32. Nearer in, staying put costs at most 4 of the 24 bits.
const farOut = 16

// originFor returns the point to subtract from geometry within bounds: zero unless it is far out.
// A wide ground, a far part or a placeholder at zero must not cost the core its precision.
func originFor(bounds scene.Box, core *core) mgl64.Vec3 {
	origin := originNear(bounds)
	if needy, found := core.blurredFrom(origin); found {
		return originNear(needy)
	}
	return origin
}

func originNear(bounds scene.Box) (origin mgl64.Vec3) {
	center, radius := bounds.Center(), bounds.Radius()
	if !(radius > 0 && center.Len() > farOut*radius) {
		return origin
	}
	// A multiple of a power of two has few digits, so subtracting it is exact.
	step := math.Ldexp(1, math.Ilogb(radius))
	for axis, v := range center {
		origin[axis] = v - math.Remainder(v, step)
	}
	return origin
}

// recenter subtracts an offset from a mesh's positions if they are far out and
// toScene brings them back, since in float32 the two would cancel badly. Meshes
// with the same transform get the same offset, so no crack opens between them.
func recenter(mesh *scene.Mesh, toScene mgl64.Mat4, sceneRadius float64) (offset mgl64.Vec3) {
	if toScene.Col(3).Vec3().Len() <= farOut*sceneRadius {
		return offset
	}
	offset = vectors.Widen(vectors.Narrow(toScene.Inv().Col(3).Vec3()))
	moved := make([]mgl32.Vec3, len(mesh.Positions))
	fartherOut := 0
	for i, p := range mesh.Positions {
		moved[i] = vectors.Narrow(vectors.Widen(p).Sub(offset))
		if vectors.Widen(moved[i]).LenSqr() > vectors.Widen(p).LenSqr() {
			fartherOut++
		}
		// A transform that nearly flattens the mesh can give an offset that is no
		// help. Strays may move farther out, but they are few.
		if fartherOut > len(moved)/4 || !isFinite(moved[i]) {
			return mgl64.Vec3{}
		}
	}
	mesh.Positions = moved
	return offset
}

// Localize joins blocks of positions and rounds them to float32, after subtracting
// the offset that keeps the most detail. If used is not nil, only the positions
// that it marks decide the offset.
func Localize(used []bool, blocks ...[]mgl64.Vec3) (local []mgl32.Vec3, offset mgl64.Vec3) {
	box, count := scene.EmptyBox(), 0
	for _, block := range blocks {
		for i := range block {
			p := &block[i]
			inside := p[0] >= box.Min[0] && p[0] <= box.Max[0] &&
				p[1] >= box.Min[1] && p[1] <= box.Max[1] &&
				p[2] >= box.Min[2] && p[2] <= box.Max[2]
			if !inside && (used == nil || used[count+i]) && fitsFloat32(p[:]) {
				box = box.Union(scene.Box{Min: *p, Max: *p})
			}
		}
		count += len(block)
	}
	offset = originFor(box, newCore(runsOfBlocks(used, blocks)))
	local = make([]mgl32.Vec3, count)
	rest := local
	for _, block := range blocks {
		for i := range block {
			for axis := range 3 {
				rest[i][axis] = float32(block[i][axis] - offset[axis])
			}
		}
		rest = rest[len(block):]
	}
	return local, offset
}

// Used marks which of count vertices the lists of indices name. With no indices
// at all it returns nil, since every vertex is then drawn as a point.
func Used(count int, lists ...[]uint32) (used []bool) {
	for _, indices := range lists {
		if used == nil && len(indices) > 0 {
			used = make([]bool, count)
		}
		for _, index := range indices {
			used[index] = true
		}
	}
	return used
}
