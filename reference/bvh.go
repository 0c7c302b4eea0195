package reference

const (
	// root is the index of the node that holds all others.
	root = 0
	// maxDepth bounds the levels of a tree, and so the stack that walks it.
	maxDepth = 64
)

// A bvh is a bounding volume hierarchy: a binary tree of boxes around triangles.
type bvh struct {
	nodes     []node
	triangles []triangle
}

// A node with a count is a leaf of that many triangles, starting at first. Any
// other has two children, at first and first+1.
type node struct {
	box          box
	first, count uint32
}

// nearest returns the first triangle along r, or nil, and ends r's span at it.
func (b *bvh) nearest(r *ray) *triangle { return b.walk(root, r, false) }

// blocked reports whether any triangle lies within r's span.
func (b *bvh) blocked(r *ray) bool { return b.walk(root, r, true) != nil }

func (b *bvh) walk(subtree uint32, r *ray, anyWillDo bool) (hit *triangle) {
	if len(b.triangles) == 0 {
		return nil
	}
	stack := [maxDepth]uint32{subtree}
	for waiting := 1; waiting > 0; {
		waiting--
		n := &b.nodes[stack[waiting]]
		// Descend to a leaf by the nearer child, leaving the farther for later.
		for n != nil && n.count == 0 {
			left, right := n.first, n.first+1
			leftEntry, inLeft := b.nodes[left].box.entry(r)
			rightEntry, inRight := b.nodes[right].box.entry(r)
			switch {
			case inLeft && inRight:
				if rightEntry < leftEntry {
					left, right = right, left
				}
				n, stack[waiting] = &b.nodes[left], right
				waiting++
			case inLeft:
				n = &b.nodes[left]
			case inRight:
				n = &b.nodes[right]
			default:
				n = nil
			}
		}
		if n == nil {
			continue
		}
		for i := n.first; i < n.first+n.count; i++ {
			if distance, ok := b.triangles[i].intersect(r); ok {
				hit, r.far = &b.triangles[i], distance
				if anyWillDo {
					return hit
				}
			}
		}
	}
	return hit
}
