package reference

import "github.com/go-gl/mathgl/mgl64"

// A dome is the half ball that one pixel's AO rays stay within.
type dome struct {
	center, normal mgl64.Vec3
	radius         float64
}

// surroundings appends the subtrees of a node that reach into d. Every ray from
// d's centre would open the boxes around that point, so they are opened here,
// once for all of a pixel's rays.
func (b *bvh) surroundings(subtrees []uint32, index uint32, d *dome) []uint32 {
	n := &b.nodes[index]
	var gapSquared, height float64
	for axis, center := range d.center {
		low, high := float64(n.box[0][axis])-center, float64(n.box[1][axis])-center
		gap := max(low, -high, 0)
		gapSquared += gap * gap
		height += max(low*d.normal[axis], high*d.normal[axis])
	}
	switch {
	case gapSquared > d.radius*d.radius || height < 0:
		return subtrees
	case gapSquared > 0 || n.count > 0:
		return append(subtrees, index)
	}
	return b.surroundings(b.surroundings(subtrees, n.first, d), n.first+1, d)
}

// blockedAmong is [bvh.blocked] for a ray that can meet only the given subtrees.
func (b *bvh) blockedAmong(subtrees []uint32, r *ray) bool {
	for _, index := range subtrees {
		if _, inside := b.nodes[index].box.entry(r); inside && b.walk(index, r, true) != nil {
			return true
		}
	}
	return false
}
