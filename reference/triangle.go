package reference

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

type triangle struct {
	corners [3]mgl32.Vec3
	mask    *mask // nil if the triangle is opaque
}

// normal is as long as twice the triangle's area.
func (t *triangle) normal() mgl64.Vec3 {
	a := vectors.Widen(t.corners[0])
	return vectors.Widen(t.corners[1]).Sub(a).Cross(vectors.Widen(t.corners[2]).Sub(a))
}

func (t *triangle) bounds() box {
	b := emptyBox()
	for _, corner := range t.corners {
		b.grow(&box{corner, corner})
	}
	return b
}

// intersect returns where r hits either side of t, and whether it does so within
// its span. The method is from Woop, Benthin and Wald, "Watertight Ray/Triangle
// Intersection", 2013: triangles that share an edge compute the same number for
// it, up to sign, so no ray can fall outside both.
func (t *triangle) intersect(r *ray) (float64, bool) {
	ax, ay, az := r.project(&t.corners[0])
	bx, by, bz := r.project(&t.corners[1])
	cx, cy, cz := r.project(&t.corners[2])
	u, v, w := edge(bx, by, cx, cy), edge(cx, cy, ax, ay), edge(ax, ay, bx, by)
	if (u < 0 || v < 0 || w < 0) && (u > 0 || v > 0 || w > 0) {
		return 0, false
	}
	// Seen edge-on, the sum is zero and the distance NaN, which is in no span.
	sum := u + v + w
	distance := (u*az + v*bz + w*cz) / sum * r.inverse[r.z]
	hit := distance >= r.near && distance <= r.far
	return distance, hit && (t.mask == nil || t.mask.solid(mgl64.Vec3{u / sum, v / sum, w / sum}))
}

// project moves p to the space in which r starts at zero and runs along z.
func (r *ray) project(p *mgl32.Vec3) (x, y, z float64) {
	z = float64(p[r.z]) - r.origin[r.z]
	return float64(p[r.x]) - r.origin[r.x] - r.shearX*z, float64(p[r.y]) - r.origin[r.y] - r.shearY*z, z
}

// edge returns twice the signed area between the ray and the edge from a to b.
// The conversions forbid a fused multiply-add, which would round the two
// products differently and so break the symmetry.
func edge(ax, ay, bx, by float64) float64 { return float64(ax*by) - float64(ay*bx) }
