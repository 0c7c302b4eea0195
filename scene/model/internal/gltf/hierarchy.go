package gltf

import (
	"errors"
	"fmt"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// A node is what has been learnt about one of the document's nodes.
type node struct {
	parent  int // or noParent
	state   visitState
	hidden  bool
	copies  map[string]int // the accessors of EXT_mesh_gpu_instancing
	subtree load
	world   *mgl64.Mat4
}

const noParent = -1

type visitState uint8

const (
	unseen visitState = iota
	entered
	visited
)

// A load is the size of a subtree, counting a shared node each time it is reached.
// That can grow exponentially, so the counts are floats, which do not wrap.
type load struct {
	nodes, instances, primitives float64
	levels                       int
}

func (l *load) add(other load) {
	l.nodes += other.nodes
	l.instances += other.instances
	l.primitives += other.primitives
	l.levels = max(l.levels, other.levels)
}

func (l *load) check() error {
	if err := limit.Check(l.primitives, limit.Primitives, "triangles and points declared, after instancing"); err != nil {
		return err
	}
	return limit.Check(max(l.nodes, l.instances), limit.Instances, "instances")
}

// checkHierarchy checks the whole hierarchy and measures it, before any data is read.
func (r *reader) checkHierarchy() error {
	meshLoads := make([]load, len(r.doc.Meshes))
	for i, m := range r.doc.Meshes {
		for p := range m.Primitives {
			meshLoads[i].add(load{instances: 1, primitives: r.declared(&m.Primitives[p])})
		}
	}
	r.nodes = make([]node, len(r.doc.Nodes))
	for i := range r.nodes {
		r.nodes[i].parent = noParent
		if err := r.inspect(i, meshLoads); err != nil {
			return fmt.Errorf("node %d: %w", i, err)
		}
	}
	for i := range r.nodes {
		if err := r.sumSubtree(i, 1); err != nil {
			return err
		}
	}
	return nil
}

// inspect checks one node's references, and records the load that it alone adds.
func (r *reader) inspect(index int, meshLoads []load) error {
	def, n := &r.doc.Nodes[index], &r.nodes[index]
	for _, child := range def.Children {
		if _, err := at(r.nodes, child, "child node"); err != nil {
			return err
		}
	}
	visibility := struct{ Visible bool }{true}
	var instancing struct{ Attributes map[string]int }
	if _, err := extension(def.Extensions, extVisibility, &visibility); err != nil {
		return err
	}
	if _, err := extension(def.Extensions, extInstancing, &instancing); err != nil {
		return err
	}
	n.hidden, n.copies, n.subtree.nodes = !visibility.Visible, instancing.Attributes, 1
	if def.Mesh == nil {
		return nil
	}
	each, err := at(meshLoads, *def.Mesh, "mesh")
	if err != nil {
		return err
	}
	copies, err := r.countCopies(n.copies)
	n.subtree.add(load{instances: float64(copies) * max(each.instances, 1), primitives: float64(copies) * each.primitives})
	return err
}

func (r *reader) sumSubtree(index, depth int) error {
	n := &r.nodes[index]
	if n.state == entered {
		return fmt.Errorf("node %d is its own ancestor: the nodes form a cycle", index)
	}
	if err := limit.Check(depth+max(n.subtree.levels-1, 0), limit.NodeDepth, "levels of nodes"); err != nil {
		return fmt.Errorf("node %d: %w", index, err)
	}
	if n.state == visited {
		return nil
	}
	n.state = entered
	for _, child := range r.doc.Nodes[index].Children {
		if err := r.sumSubtree(child, depth+1); err != nil {
			return err
		}
		r.nodes[child].parent = index
		n.subtree.add(r.nodes[child].subtree)
	}
	n.state = visited
	n.subtree.levels++
	return nil
}

// roots returns the top nodes of the default scene, or else of the first that has
// any. With no such scene it returns every node that has no parent.
func (r *reader) roots() (roots []int, err error) {
	if r.doc.Scene != nil && len(r.doc.Scenes) > 0 {
		s, err := at(r.doc.Scenes, *r.doc.Scene, "scene")
		if err != nil {
			return nil, err
		}
		if len(s.Nodes) == 0 {
			return nil, errors.New("no geometry: the default scene has no nodes")
		}
		return s.Nodes, nil
	}
	for _, s := range r.doc.Scenes {
		if len(s.Nodes) > 0 {
			return s.Nodes, nil
		}
	}
	for i, n := range r.nodes {
		if n.parent == noParent {
			roots = append(roots, i)
		}
	}
	return roots, nil
}

// world returns the map from a node's space to model space.
func (r *reader) world(index int) mgl64.Mat4 {
	n := &r.nodes[index]
	if n.world == nil {
		m := localMatrix(&r.doc.Nodes[index])
		if n.parent != noParent {
			m = r.world(n.parent).Mul4(m)
		}
		n.world = &m
	}
	return *n.world
}

func localMatrix(n *gltf.Node) mgl64.Mat4 {
	if m := mgl64.Mat4(n.MatrixOrDefault()); m != mgl64.Ident4() {
		m.SetRow(3, mgl64.Vec4{0, 0, 0, 1}) // glTF allows no projection here
		return m
	}
	// Not ScaleOrDefault: that would show a node hidden by a scale of zero.
	return compose(n.Translation, n.Rotation, n.Scale)
}

// compose scales, then rotates by the quaternion (x, y, z, w), then translates.
func compose(translation mgl64.Vec3, rotation mgl64.Vec4, scale mgl64.Vec3) mgl64.Mat4 {
	// glTF requires unit length. One that is off is used as it stands, which is what Assimp does.
	q := mgl64.Quat{W: rotation.W(), V: rotation.Vec3()}
	m := q.Mat4().Mul4(mgl64.Scale3D(scale.Elem()))
	m.SetCol(3, translation.Vec4(1))
	return m
}
