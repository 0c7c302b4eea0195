package gltf

import (
	"fmt"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
)

// A pose is how a node deforms its mesh when no animation plays.
type pose struct {
	weights []float64 // of the morph targets
	skin    *int
}

// morph adds the weighted targets to a mesh's positions and normals.
func (r *reader) morph(mesh *scene.Mesh, p *primitive, weights []float64) (err error) {
	if mesh.Positions, err = r.morphed(mesh.Positions, gltf.POSITION, p, weights); err == nil {
		mesh.Normals, err = r.morphed(mesh.Normals, gltf.NORMAL, p, weights)
	}
	return err
}

func (r *reader) morphed(base []mgl32.Vec3, name string, p *primitive, weights []float64) ([]mgl32.Vec3, error) {
	shared := true
	for t, weight := range weights[:min(len(weights), len(p.Targets))] {
		index, ok := p.Targets[t][name]
		if !ok || weight == 0 || base == nil {
			continue
		}
		moves, err := r.array(index, expectation{3, 3, len(base)})
		if err == nil {
			err = r.spend(len(base))
		}
		if err != nil {
			return nil, fmt.Errorf("morph target %d: %w", t, err)
		}
		if shared {
			base, shared = slices.Clone(base), false
		}
		for i := range base {
			for c := range 3 {
				base[i][c] += float32(weight * moves.number(i, c))
			}
		}
	}
	return base, nil
}

// A skin holds for each joint the map from a mesh's space to model space.
type skin []mgl64.Mat4

func (r *reader) readSkin(index int) (skin, error) {
	s := &r.doc.Skins[index]
	var inverseBinds *array
	if s.InverseBindMatrices != nil {
		var err error
		if inverseBinds, err = r.array(*s.InverseBindMatrices, expectation{16, 16, anyCount}); err != nil {
			return nil, err
		}
		if inverseBinds.count < len(s.Joints) {
			return nil, fmt.Errorf("it has %d joints but %d inverse bind matrices", len(s.Joints), inverseBinds.count)
		}
	}
	joints := make(skin, len(s.Joints))
	for j, node := range s.Joints {
		if _, err := at(r.nodes, node, "joint node"); err != nil {
			return nil, err
		}
		joints[j] = r.world(node)
		if inverseBinds != nil {
			var inverseBind mgl64.Mat4
			for c := range inverseBind {
				inverseBind[c] = inverseBinds.number(j, c)
			}
			joints[j] = joints[j].Mul4(inverseBind)
		}
	}
	return joints, nil
}

// An influence is one set of four joints and weights for each vertex.
type influence struct{ joints, weights *array }

func (v *vertices) influences() (sets []influence, err error) {
	for {
		var set influence
		set.joints, err = v.attribute(fmt.Sprint("JOINTS_", len(sets)), 1, 4)
		if set.joints == nil {
			return sets, err
		}
		set.weights, err = v.attribute(fmt.Sprint("WEIGHTS_", len(sets)), set.joints.width, 4)
		if set.weights == nil {
			return sets, err
		}
		set.joints.normalized = false
		sets = append(sets, set)
	}
}

// isSkinned reports whether a skin would move p.
func (p *primitive) isSkinned() bool {
	_, joints := p.Attributes[gltf.JOINTS_0]
	_, weights := p.Attributes[gltf.WEIGHTS_0]
	return joints && weights
}

// applySkin moves a part to where its joints put it in model space.
func (r *reader) applySkin(part *geometry.Part, v *vertices, index int) error {
	joints, err := r.skins.get(index, r.readSkin)
	if err != nil {
		return fmt.Errorf("skin %d: %w", index, err)
	}
	sets, err := v.influences()
	if err == nil {
		err = r.spend(v.count)
	}
	if err != nil {
		return err
	}
	mesh := part.Mesh
	positions := make([]mgl64.Vec3, v.count)
	mesh.Normals = slices.Clone(mesh.Normals)
	for i, p := range mesh.Positions {
		m, err := joints.blend(sets, i)
		if err != nil {
			return err
		}
		positions[i] = m.Mul4x1(vectors.Widen(p).Vec4(1)).Vec3()
		if mesh.Normals != nil {
			mesh.Normals[i] = turnNormal(m, mesh.Normals[i])
		}
	}
	var offset mgl64.Vec3
	mesh.Positions, offset = geometry.Localize(nil, positions)
	part.Transform = geometry.Translation(offset)
	return nil
}

// blend returns the weighted mean of the joints that move a vertex.
func (s skin) blend(sets []influence, vertex int) (mgl64.Mat4, error) {
	var sum mgl64.Mat4
	var total float64
	for _, set := range sets {
		for c := range set.joints.width {
			joint, weight := set.joints.number(vertex, c), set.weights.number(vertex, c)
			if weight == 0 {
				continue
			}
			if !(joint >= 0 && joint < float64(len(s))) {
				return sum, fmt.Errorf("vertex %d: joint %g is out of range: the skin has %d", vertex, joint, len(s))
			}
			sum, total = sum.Add(s[int(joint)].Mul(weight)), total+weight
		}
	}
	switch {
	case total != 0:
		return sum.Mul(1 / total), nil // quantized weights do not quite add up to 1
	case len(s) > 0:
		return s[0], nil // a vertex with no weights stays with the skeleton
	}
	return mgl64.Ident4(), nil
}

// turnNormal applies m's cofactor matrix, which is its inverse transpose up to
// scale but exists for every m.
func turnNormal(m mgl64.Mat4, normal mgl32.Vec3) mgl32.Vec3 {
	x, y, z := m.Mat3().Cols()
	cofactors := mgl64.Mat3FromCols(y.Cross(z), z.Cross(x), x.Cross(y))
	return vectors.Narrow(cofactors.Mul3x1(vectors.Widen(normal)).Normalize())
}
