package obj

import (
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// build makes a mesh for each group's triangles, and one for its points.
func (r *reader) build(textures *texture.Set) (*geometry.Model, error) {
	groups := slices.DeleteFunc(r.groups, func(g *group) bool { return g.triangles[position].Len()+g.points.Len() == 0 })
	triangles, points := make([][]uint32, len(groups)), make([][]uint32, len(groups))
	for i, g := range groups {
		triangles[i], points[i] = g.triangles[position].Take(), g.points.Take()
	}
	used := geometry.Used(r.positions.Len(), slices.Concat(triangles, points)...)
	positions, offset := geometry.Localize(used, r.positions.Blocks()...)
	if r.colors.Len() > 0 {
		r.colors.PadTo(len(positions), geometry.NoColor)
	}
	all := welder{pool: scene.Mesh{Positions: positions, Colors: geometry.Colors(r.colors.Take()), UVs: r.uvs.Take(), Normals: r.normals.Take()}}

	model := new(geometry.Model)
	if len(groups) == 0 && r.lines.count+r.freeForms.count+r.slivers.count == 0 {
		model.Add(all.cloud(nil), offset)
		return model, nil
	}
	materials := readLibraries(r.file, r.libraries)
	for i, g := range groups {
		if err := r.file.Job.Advance(source.Building, int64(i), int64(len(groups))); err != nil {
			return nil, err
		}
		m := materials.find(g.material, textures)
		if points[i] != nil {
			mesh := all.cloud(points[i])
			mesh.Material = m.Material
			model.Add(mesh, offset)
		}
		if triangles[i] == nil {
			continue
		}
		corners := [attributes][]uint32{position: triangles[i], normal: g.take(normal, len(triangles[i]))}
		if m.textured {
			corners[uv] = g.take(uv, len(triangles[i]))
		}
		if err := g.fans.Mend(r.file.Job.Context, positions, corners[position], corners[uv], corners[normal]); err != nil {
			return nil, err
		}
		mesh := all.weld(corners, len(groups) == 1)
		mesh.Material = m.Material
		for v, st := range mesh.UVs {
			// OBJ's v points up.
			mesh.UVs[v] = mgl32.Vec2{st[0]*m.scale[0] + m.offset[0], 1 - (st[1]*m.scale[1] + m.offset[1])}
		}
		model.Add(mesh, offset)
	}
	return model, nil
}

// take returns an attribute's index at every corner, or nil if no corner has one.
func (g *group) take(attribute, corners int) []uint32 {
	list := &g.triangles[attribute]
	if list.Len() > 0 {
		list.PadTo(corners, absent)
	}
	return list.Take()
}
