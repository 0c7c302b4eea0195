package gltf

import (
	"fmt"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A meshKey names a mesh in one pose.
type meshKey struct {
	mesh    int
	skin    int    // or noSkin
	weights string // the morph weights, printed
}

const noSkin = -1

// A piece is a decoded primitive.
type piece struct {
	geometry.Part
	// skinned says that Part leads to model space, and not to its node's space.
	skinned bool
}

// meshOf returns the primitives of a node's mesh, in the node's pose.
func (r *reader) meshOf(n *gltf.Node) ([]piece, error) {
	m := &r.doc.Meshes[*n.Mesh]
	pose := pose{weights: m.Weights, skin: n.Skin}
	key := meshKey{mesh: *n.Mesh, skin: noSkin}
	if n.Weights != nil {
		pose.weights, key.weights = n.Weights, fmt.Sprint(n.Weights)
	}
	if n.Skin != nil {
		if _, err := at(r.doc.Skins, *n.Skin, "skin"); err != nil {
			return nil, err
		}
		key.skin = *n.Skin
	}
	return r.meshes.get(key, func(meshKey) (pieces []piece, err error) {
		for i := range m.Primitives {
			done := len(r.meshes.results)*len(m.Primitives) + i
			if err := r.file.Job.Advance(source.Building, int64(done), int64(len(r.doc.Meshes)*len(m.Primitives))); err != nil {
				return nil, err
			}
			p := &m.Primitives[i]
			if p.mode().isLines() {
				r.skippedLines++
			} else if _, ok := p.Attributes[gltf.POSITION]; ok {
				piece, err := r.readPrimitive(p, pose)
				if err != nil {
					return nil, fmt.Errorf("mesh %d, primitive %d: %w", key.mesh, i, err)
				}
				pieces = append(pieces, piece)
			}
		}
		return pieces, nil
	})
}

func (r *reader) readPrimitive(p *primitive, pose pose) (piece, error) {
	v, err := r.verticesOf(p)
	if err != nil {
		return piece{}, err
	}
	mesh := new(scene.Mesh)
	if mesh.Positions, err = v.vec3s(gltf.POSITION); err != nil {
		return piece{}, err
	}
	v.count = len(mesh.Positions)
	if mesh.Normals, err = v.vec3s(gltf.NORMAL); err != nil {
		return piece{}, err
	}
	if err := r.paint(mesh, v); err != nil {
		return piece{}, err
	}
	if err := r.connect(mesh, v); err != nil {
		return piece{}, err
	}
	if err := r.morph(mesh, p, pose.weights); err != nil {
		return piece{}, err
	}
	out := piece{geometry.Part{Mesh: mesh, Transform: mgl64.Ident4()}, pose.skin != nil && p.isSkinned()}
	if out.skinned {
		err = r.applySkin(&out.Part, v, *pose.skin)
	}
	return out, err
}

// A uvKey names texture coordinates as one material sees them.
type uvKey struct {
	accessor  int
	transform mgl32.Mat3
}

// paint gives a mesh its material, texture coordinates and vertex colours.
func (r *reader) paint(mesh *scene.Mesh, v *vertices) error {
	colors, err := v.attribute(gltf.COLOR_0, 3, 4)
	if colors != nil {
		mesh.Colors, err = convert(v, colors, &r.colors, v.Attributes[gltf.COLOR_0], encodeColors)
	}
	if err != nil || v.Material == nil {
		return err
	}
	m, err := r.materials.get(*v.Material, r.readMaterial)
	mesh.Material = m.Material
	if err != nil || !m.textured {
		return err
	}
	name := fmt.Sprint("TEXCOORD_", m.uvSet)
	uvs, err := v.attribute(name, 2, 3)
	if uvs != nil {
		mesh.UVs, err = convert(v, uvs, &r.uvs, uvKey{v.Attributes[name], m.uvTransform}, m.transformUVs)
	}
	return err
}

func (m material) transformUVs(a *array) []mgl32.Vec2 {
	uvs := toVectors[mgl32.Vec2](a)
	for i, uv := range uvs {
		uvs[i] = m.uvTransform.Mul3x1(uv.Vec3(1)).Vec2()
	}
	return uvs
}

// encodeColors turns glTF's linear colours into sRGB.
func encodeColors(a *array) []color.NRGBA {
	// Integer colours can only mean fractions, even if the flag was forgotten.
	a.normalized = true
	colors := make([]color.NRGBA, a.count)
	for i := range colors {
		colors[i] = color.NRGBA{R: geometry.SRGB(a.number(i, 0)), G: geometry.SRGB(a.number(i, 1)), B: geometry.SRGB(a.number(i, 2)), A: 255}
		if a.width == 4 {
			colors[i].A = geometry.Byte(a.number(i, 3))
		}
	}
	return colors
}

// spend counts positions, normals or other values of vertices that are about to be computed.
func (r *reader) spend(values int) error {
	r.values += int64(values)
	return limit.Check(r.values, limit.Vertices, "values of vertex attributes")
}
