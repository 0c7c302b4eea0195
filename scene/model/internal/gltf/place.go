package gltf

import (
	"fmt"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
)

// placeScene adds the scene's meshes and cameras to the model.
func (r *reader) placeScene() error {
	if len(r.doc.Nodes) == 0 {
		// The file is a library of meshes: show them as they are.
		r.doc.Scenes = nil
		for i := range r.doc.Meshes {
			r.doc.Nodes = append(r.doc.Nodes, gltf.Node{Mesh: &i, Scale: gltf.DefaultScale})
		}
	}
	if err := r.survey(); err != nil {
		return err
	}
	roots, err := r.roots()
	if err != nil {
		return err
	}
	var total load
	for _, root := range roots {
		n, err := at(r.nodes, root, "the scene's node")
		if err != nil {
			return err
		}
		total.add(n.subtree)
	}
	if err := total.check(); err != nil {
		return err
	}
	for _, root := range roots {
		if err := r.place(root, mgl64.Ident4(), false); err != nil {
			return err
		}
	}
	r.nameCameras()
	return nil
}

func (r *reader) place(index int, parent mgl64.Mat4, hidden bool) error {
	def := &r.doc.Nodes[index]
	world := parent.Mul4(localMatrix(def))
	hidden = hidden || r.nodes[index].hidden
	if def.Mesh != nil && !hidden {
		if err := r.placeMesh(index, world); err != nil {
			return err
		}
	}
	if def.Camera != nil {
		if err := r.placeCamera(def, world); err != nil {
			r.file.Warnf("the camera of node %d is left out: %v", index, err)
		}
	}
	for _, child := range def.Children {
		if err := r.place(child, world, hidden); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) placeMesh(index int, world mgl64.Mat4) error {
	pieces, err := r.meshOf(&r.doc.Nodes[index])
	if err != nil {
		return err
	}
	copies, err := r.readCopies(r.nodes[index].copies)
	if err != nil {
		return fmt.Errorf("node %d: %s: %w", index, extInstancing, err)
	}
	for _, piece := range pieces {
		for _, transform := range copies {
			if !piece.skinned {
				transform = world.Mul4(transform)
			}
			r.model.Parts = append(r.model.Parts, geometry.Part{Mesh: piece.Mesh, Transform: transform.Mul4(piece.Transform)})
		}
	}
	return r.file.Job.Context.Err()
}

// countCopies returns how many instances the attributes declare: 1 if there are none.
func (r *reader) countCopies(attributes map[string]int) (int, error) {
	if len(attributes) == 0 {
		return 1, nil
	}
	var count int
	for _, index := range attributes {
		if index < 0 || index >= len(r.doc.Accessors) {
			return 0, fmt.Errorf("%s names an accessor that is out of range: the file has %d", extInstancing, len(r.doc.Accessors))
		}
		count = max(count, r.doc.Accessors[index].Count)
	}
	return count, nil
}

// readCopies returns the transform of each instance within its node.
func (r *reader) readCopies(attributes map[string]int) ([]mgl64.Mat4, error) {
	count, err := r.countCopies(attributes)
	if err != nil {
		return nil, err
	}
	parts := [...]struct {
		name  string
		width int
		value mgl64.Vec4
		array *array
	}{
		{name: "TRANSLATION", width: 3},
		{name: "ROTATION", width: 4},
		{name: "SCALE", width: 3, value: mgl64.Vec4{1, 1, 1}},
	}
	for i, part := range parts {
		if index, ok := attributes[part.name]; ok {
			if parts[i].array, err = r.array(index, expectation{part.width, part.width, count}); err != nil {
				return nil, fmt.Errorf("%s: %w", part.name, err)
			}
		}
	}
	copies := make([]mgl64.Mat4, count)
	for n := range copies {
		for i := range parts {
			for c := 0; parts[i].array != nil && c < parts[i].width; c++ {
				parts[i].value[c] = parts[i].array.number(n, c)
			}
		}
		copies[n] = compose(parts[0].value.Vec3(), parts[1].value, parts[2].value.Vec3())
	}
	return copies, nil
}
