package reference

import (
	"context"
	"math"
)

const (
	// bins is how many slices of each axis are weighed for a split.
	bins = 16
	// visitCost is the time to test a node's two boxes, in triangle tests.
	visitCost = 1.5
	// maxLeaf is the most triangles that a leaf may hold.
	maxLeaf = 8
	// Halving takes any number of triangles to leaves in the levels left below this.
	maxHeuristicDepth = maxDepth - 30
)

// An item stands for a triangle while the tree is built.
type item struct {
	box      box
	triangle uint32
}

type builder struct {
	nodes []node
	items []item
}

// buildBVH splits by the surface area heuristic, with the binning of Wald, "On
// fast Construction of SAH-based Bounding Volume Hierarchies", 2007.
func buildBVH(ctx context.Context, triangles []triangle) (bvh, error) {
	b := builder{nodes: make([]node, 1, len(triangles)+1), items: make([]item, len(triangles))}
	for i := range triangles {
		b.items[i] = item{triangles[i].bounds(), uint32(i)}
	}
	b.nodes[root].count = uint32(len(triangles))
	if err := b.divide(ctx, root, 1); err != nil {
		return bvh{}, err
	}
	ordered := make([]triangle, len(triangles))
	for i, it := range b.items {
		ordered[i] = triangles[it.triangle]
	}
	return bvh{b.nodes, ordered}, nil
}

// divide gives a leaf its box, and then children for as long as they pay.
func (b *builder) divide(ctx context.Context, index, depth int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	first, count := b.nodes[index].first, b.nodes[index].count
	items := b.items[first : first+count]
	bounds := emptyBox()
	for i := range items {
		bounds.grow(&items[i].box)
	}
	b.nodes[index].box = bounds

	var below uint32
	if count > 1 && depth < maxHeuristicDepth {
		if s := cheapestSplit(items); s.cost < (float64(count)-visitCost)*bounds.halfArea() {
			below = s.partition(items)
		}
	}
	if below == 0 {
		if count <= maxLeaf {
			return nil
		}
		below = count / 2
	}
	children := len(b.nodes)
	b.nodes[index].first, b.nodes[index].count = uint32(children), 0
	b.nodes = append(b.nodes, node{first: first, count: below}, node{first: first + below, count: count - below})
	if err := b.divide(ctx, children, depth+1); err != nil {
		return err
	}
	return b.divide(ctx, children+1, depth+1)
}

// A split sorts items into bins by their centres, and parts them before one bin.
type split struct {
	axis         int
	start, scale float64
	firstAbove   int
	// cost sums area × items over the two sides.
	cost float64
}

func (s *split) bin(it *item) int {
	return min(int((it.box.center(s.axis)-s.start)*s.scale), bins-1)
}

// partition moves the items that lie below s to the front, and counts them.
func (s *split) partition(items []item) (below uint32) {
	for i := range items {
		if s.bin(&items[i]) < s.firstAbove {
			items[i], items[below] = items[below], items[i]
			below++
		}
	}
	return below
}

// cheapestSplit returns a split of infinite cost if all centres coincide.
func cheapestSplit(items []item) split {
	best := split{cost: math.Inf(1)}
	for axis := range 3 {
		if low, high := centerRange(items, axis); low < high {
			s := split{axis: axis, start: low, scale: bins / (high - low)}
			s.choosePlane(items)
			if s.cost < best.cost {
				best = s
			}
		}
	}
	return best
}

func centerRange(items []item, axis int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := range items {
		center := items[i].box.center(axis)
		low, high = min(low, center), max(high, center)
	}
	return low, high
}

// choosePlane sets firstAbove and cost. The first bin and the last always hold
// an item, so neither side is ever empty.
func (s *split) choosePlane(items []item) {
	var groups [bins]group
	for i := range items {
		groups[s.bin(&items[i])].add(&items[i].box, 1)
	}
	var above, below group
	var costAbove [bins]float64
	for i := bins - 1; i > 0; i-- {
		above.add(&groups[i].box, groups[i].count)
		costAbove[i] = above.cost()
	}
	s.cost = math.Inf(1)
	for i := 1; i < bins; i++ {
		below.add(&groups[i-1].box, groups[i-1].count)
		if cost := below.cost() + costAbove[i]; cost < s.cost {
			s.cost, s.firstAbove = cost, i
		}
	}
}

// A group is a number of items and, unless that is zero, the box around them.
type group struct {
	box   box
	count int
}

func (g *group) add(b *box, count int) {
	if g.count == 0 {
		g.box = *b
	} else if count > 0 {
		g.box.grow(b)
	}
	g.count += count
}

func (g *group) cost() float64 { return g.box.halfArea() * float64(g.count) }
