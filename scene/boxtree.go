package scene

import (
	"math/bits"
	"slices"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// leafItems is the most items that a node holds without being split.
const leafItems = 32

// Items are what a boxTree sorts: a scene's instances, or a mesh's primitives.
type items interface {
	// bounds returns the box around some of the items.
	bounds(which []uint32) Box
	// positions writes roughly where some of the items lie along an axis.
	positions(into []float32, which []uint32, axis int)
}

// A boxTree is a bounding volume hierarchy whose nodes are split only when a
// search first enters them. One picture of a huge mesh then costs a few passes
// over it rather than a sort, and a moving camera refines only what it passes.
// Every split halves a node, so all memory can be taken at the start.
type boxTree struct {
	items items
	order []uint32  // the items, with those of each node together
	keys  []float32 // room for their positions, while a node is being split
	// Both are indexed by node. The root is 1, and the children of n are 2n and 2n+1.
	boxes   []Box
	isSplit []bool
}

// A node holds order[first:end].
type node struct{ id, first, end int }

func newBoxTree(all items, count int) *boxTree {
	nodes := 2 << bits.Len(uint(count/leafItems))
	t := &boxTree{all, make([]uint32, count), make([]float32, count), make([]Box, nodes), make([]bool, nodes)}
	for i := range t.order {
		t.order[i] = uint32(i)
	}
	t.boxes[1] = all.bounds(t.order)
	return t
}

func (t *boxTree) root() node { return node{1, 0, len(t.order)} }

func (n node) isLeaf() bool { return n.end-n.first <= leafItems }

// children halves n across the axis along which its items spread most.
func (t *boxTree) children(n node) (low, high node) {
	middle := (n.first + n.end) / 2
	low, high = node{2 * n.id, n.first, middle}, node{2*n.id + 1, middle, n.end}
	if !t.isSplit[n.id] {
		t.isSplit[n.id] = true
		order, keys := t.order[n.first:n.end], t.keys[n.first:n.end]
		t.items.positions(keys, order, t.widestAxis(order))
		partition(order, keys, middle-n.first)
		t.boxes[low.id] = t.items.bounds(t.order[n.first:middle])
		t.boxes[high.id] = t.items.bounds(t.order[middle:n.end])
	}
	return low, high
}

// widestAxis goes by a sample of the items. A node's box would mislead if it held
// one far stray, or a ground that is much wider than the rest.
func (t *boxTree) widestAxis(order []uint32) (widest int) {
	const samples = 16
	var spread [3]float32
	for axis := range spread {
		keys := t.keys[:samples]
		for i := range keys {
			t.items.positions(keys[i:], order[i*(len(order)/samples):][:1], axis)
		}
		slices.Sort(keys)
		spread[axis] = keys[samples-2] - keys[1]
		if spread[axis] > spread[widest] {
			widest = axis
		}
	}
	return widest
}

// partition moves the k items with the lowest keys to the front, by Hoare's quickselect.
func partition(order []uint32, keys []float32, k int) {
	// The pivot is scattered, since files often hold their primitives in patterns.
	const scatter = 2654435761
	for first, last := 0, len(order)-1; first < last; {
		pivot := keys[first+int(uint64(first+last)*scatter>>8%uint64(last-first+1))]
		i, j := first, last
		for i <= j {
			for keys[i] < pivot {
				i++
			}
			for keys[j] > pivot {
				j--
			}
			if i <= j {
				order[i], order[j], keys[i], keys[j] = order[j], order[i], keys[j], keys[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			first = i
		}
		if k < i {
			last = j
		}
	}
}

// A sceneIndex has a tree of the instances, and one of each mesh's primitives.
type sceneIndex struct {
	instances *boxTree
	meshes    []*boxTree // by instance
}

func newSceneIndex(s *Scene) *sceneIndex {
	index := &sceneIndex{meshes: make([]*boxTree, len(s.Instances))}
	trees, boxes := map[*Mesh]*boxTree{}, make(instanceBoxes, len(s.Instances))
	for i, instance := range s.Instances {
		mesh := instance.Mesh
		if trees[mesh] == nil {
			trees[mesh] = newBoxTree(primitivesOf{mesh}, mesh.primitives())
		}
		index.meshes[i] = trees[mesh]
		boxes[i] = trees[mesh].boxes[1].Transform(vectors.WidenMatrix(instance.Transform))
	}
	index.instances = newBoxTree(boxes, len(boxes))
	return index
}

// instanceBoxes are in scene space.
type instanceBoxes []Box

func (b instanceBoxes) bounds(which []uint32) Box {
	box := EmptyBox()
	for _, i := range which {
		box = box.Union(b[i])
	}
	return box
}

func (b instanceBoxes) positions(into []float32, which []uint32, axis int) {
	for k, i := range which {
		into[k] = float32(b[i].Min[axis])
	}
}

// primitivesOf are in the mesh's own space.
type primitivesOf struct{ *Mesh }

func (m primitivesOf) bounds(which []uint32) Box {
	empty, each := EmptyBox(), m.cornersEach()
	low, high := vectors.Narrow(empty.Min), vectors.Narrow(empty.Max)
	for _, i := range which {
		for corner := range each {
			for axis, v := range &m.Positions[m.Index(int(i)*each+corner)] {
				if v < low[axis] {
					low[axis] = v
				}
				if v > high[axis] {
					high[axis] = v
				}
			}
		}
	}
	return Box{vectors.Widen(low), vectors.Widen(high)}
}

func (m primitivesOf) positions(into []float32, which []uint32, axis int) {
	each := m.cornersEach()
	for k, i := range which {
		into[k] = m.Positions[m.Index(int(i)*each)][axis]
	}
}
