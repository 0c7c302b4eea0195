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
	if err := r.checkHierarchy(); err != nil {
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
