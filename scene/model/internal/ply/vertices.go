package ply

import (
	"errors"
	"fmt"
	"image/color"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/foreign"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
)

// columns are the properties that make up an attribute. They are nil if any is missing.
type columns []int

func findColumns(e *element, spellings ...[]string) columns {
	for _, names := range spellings {
		found := make(columns, len(names))
		for i, name := range names {
			found[i] = e.find(name)
		}
		if !slices.Contains(found, -1) {
			return found
		}
	}
	return nil
}

func (c columns) are(kind scalar, e *element) bool {
	return !slices.ContainsFunc(c, func(i int) bool { return e.properties[i].value != kind })
}

func (c columns) vec3(r *record) mgl32.Vec3 {
	return mgl32.Vec3{float32(r.values[c[0]]), float32(r.values[c[1]]), float32(r.values[c[2]])}
}

// A Gaussian splat's colour is a sum of spherical harmonics. Its constant term,
// which has the weight 1/(2√π), is the colour averaged over all directions.
var splatColor = []string{"f_dc_0", "f_dc_1", "f_dc_2"}

const constantHarmonic = 0.28209479

// colors collects the colours of vertices or of faces.
type colors struct {
	columns
	bytes    []color.NRGBA // if the file has bytes
	anyScale []mgl32.Vec3  // if not
	// harmonics says that the columns are a Gaussian splat's coefficients.
	harmonics bool
}

func newColors(e *element) (c colors) {
	c.columns = findColumns(e, []string{"red", "green", "blue"}, []string{"r", "g", "b"},
		[]string{"diffuse_red", "diffuse_green", "diffuse_blue"})
	// Some splat files also hold red, green and blue, but leave them blank.
	if harmonics := findColumns(e, splatColor); harmonics != nil {
		c.columns, c.harmonics = harmonics, true
	}
	switch {
	case c.columns == nil:
	case c.harmonics || c.are(u8, e):
		c.bytes = make([]color.NRGBA, 0, e.count)
	default:
		c.anyScale = make([]mgl32.Vec3, 0, e.count)
	}
	return c
}

func (c *colors) add(r *record) {
	if c.bytes != nil {
		level := func(i int) uint8 {
			if c.harmonics {
				return geometry.Byte(0.5 + constantHarmonic*r.values[c.columns[i]])
			}
			return geometry.Byte(r.values[c.columns[i]] / 255)
		}
		c.bytes = append(c.bytes, color.NRGBA{R: level(0), G: level(1), B: level(2), A: 255})
	} else if c.anyScale != nil {
		c.anyScale = append(c.anyScale, c.vec3(r))
	}
}

func (c *colors) result() []color.NRGBA {
	if c.bytes != nil {
		return c.bytes
	}
	return geometry.Colors(c.anyScale)
}

// vertices collects the records of the vertex element.
type vertices struct {
	element              *element
	position, normal, uv columns

	narrow  []mgl32.Vec3 // the positions, if the file has no more than float32
	wide    []mgl64.Vec3 // if it may
	normals []mgl32.Vec3
	uvs     []mgl32.Vec2
	colors  colors
}

func newVertices(h *header, path string) (*vertices, error) {
	v := new(vertices)
	for _, e := range h.elements {
		if e.name == "vertex" {
			if v.element != nil {
				return nil, fmt.Errorf(`line %d: there is a second "vertex" element`, e.line)
			}
			v.element = e
		}
	}
	e := v.element
	if e == nil {
		return nil, errors.New(`no geometry: the header has no "vertex" element`)
	}
	if e.find("packed_position") >= 0 {
		return nil, foreign.CompressedSplat.Refuse(path)
	}
	v.position = findColumns(e, []string{"x", "y", "z"})
	if v.position == nil {
		return nil, fmt.Errorf(`line %d: the "vertex" element lacks one of the properties x, y and z`, e.line)
	}
	if err := limit.Check(e.count, limit.Vertices, "vertices"); err != nil {
		return nil, fmt.Errorf("line %d: %w", e.line, err)
	}
	// Text often has more digits than the type that its header declares.
	if h.encoding != ascii && v.position.are(f32, e) {
		v.narrow = make([]mgl32.Vec3, 0, e.count)
	} else {
		v.wide = make([]mgl64.Vec3, 0, e.count)
	}
	v.normal = findColumns(e, []string{"nx", "ny", "nz"}, []string{"normal_x", "normal_y", "normal_z"})
	if v.normal != nil {
		v.normals = make([]mgl32.Vec3, 0, e.count)
	}
	if h.textures != nil {
		v.uv = findColumns(e, []string{"s", "t"}, []string{"u", "v"}, []string{"texture_u", "texture_v"}, []string{"texture_s", "texture_t"})
	}
	v.colors = newColors(e)
	return v, nil
}

func (v *vertices) add(r *record) error {
	if p := v.position; v.narrow != nil {
		v.narrow = append(v.narrow, p.vec3(r))
	} else {
		v.wide = append(v.wide, mgl64.Vec3{r.values[p[0]], r.values[p[1]], r.values[p[2]]})
	}
	if v.normal != nil {
		v.normals = append(v.normals, v.normal.vec3(r))
	}
	if v.uv != nil {
		v.uvs = append(v.uvs, topLeftUV(r.values[v.uv[0]], r.values[v.uv[1]]))
	}
	v.colors.add(r)
	return nil
}

func topLeftUV(u, v float64) mgl32.Vec2 { return mgl32.Vec2{float32(u), float32(1 - v)} }

func (v *vertices) mesh(indices []uint32) (mesh *scene.Mesh, offset mgl64.Vec3) {
	mesh = &scene.Mesh{Positions: v.narrow, Normals: v.normals, UVs: v.uvs, Colors: v.colors.result(), Indices: indices}
	if v.narrow == nil {
		mesh.Positions, offset = geometry.Localize(geometry.Used(len(v.wide), indices), v.wide)
	}
	return mesh, offset
}
