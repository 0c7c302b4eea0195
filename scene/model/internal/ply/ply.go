// Package ply reads Stanford PLY files: ASCII, and binary in both byte orders.
package ply

import (
	"fmt"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// Read reads a file, and adds the image that it needs to textures.
func Read(file *source.File, textures *texture.Set) (*geometry.Model, error) {
	s := text.NewScanner(file)
	h, err := readHeader(file, s)
	if err != nil {
		return nil, err
	}
	body, err := openBody(file, h, s)
	if err != nil {
		return nil, err
	}
	vertices, err := newVertices(h, file.Path)
	if err != nil {
		return nil, err
	}
	faces := &faces{vertices: float64(vertices.element.count), textured: h.textures != nil}
	for _, e := range h.elements {
		if err := readElement(file, body, e, vertices, faces); err != nil {
			return nil, err
		}
	}
	if err := body.finish(); err != nil {
		return nil, err
	}
	if faces.slivers > 0 {
		file.Warnf("skipped %s: a face needs three corners", source.Count(faces.slivers, "face"))
	}
	if vertices.colors.harmonics && !faces.declared {
		file.Warnf("these are Gaussian splats, which are drawn as their centres: their size and opacity play no part")
	}

	mesh, offset := vertices.mesh(faces.corners.Take())
	if !faces.declared {
		mesh.Shape = scene.Points
	} else if mesh.Indices == nil {
		return new(geometry.Model), nil
	}
	if err := faces.finish(file.Job.Context, mesh); err != nil {
		return nil, err
	}
	if h.textures != nil && mesh.UVs != nil {
		mesh.Material = texturedMaterial(file, h.textures, textures)
	}
	model := new(geometry.Model)
	model.Add(mesh, offset)
	return model, nil
}

// texturedMaterial asks for the first of the named images.
func texturedMaterial(file *source.File, names []string, textures *texture.Set) *scene.Material {
	if len(names) > 1 {
		file.Warnf("the header names %d textures, but %s is used throughout: export the model as OBJ or glTF to see them all",
			len(names), source.Quote(source.UTF8(names[0])))
	}
	material := &scene.Material{Color: mgl32.Vec4{1, 1, 1, 1}, AlphaCutoff: scene.DefaultAlphaCutoff, Blend: true}
	textures.Use(texture.Use{Material: material, Color: textures.External(file, names[0]), AlphaMayBeUnused: true})
	return material
}

func openBody(file *source.File, h *header, s *text.Scanner) (body, error) {
	if h.encoding == ascii {
		return &asciiBody{Scanner: s, file: file}, h.checkCounts(file.Size)
	}
	b, err := newBinaryBody(file, h, s.Offset())
	if err != nil {
		return nil, err
	}
	return b, h.checkCounts(b.remaining())
}

func readElement(file *source.File, b body, e *element, v *vertices, f *faces) (err error) {
	if e.count == 0 || len(e.properties) == 0 && e.name != "face" {
		return nil
	}
	use := func(*record) error { return nil }
	shortcut := func(int64) int64 { return 0 }
	switch e.name {
	case "vertex":
		use = v.add
	case "face", "tristrips":
		if use, err = f.adder(e); err != nil {
			return err
		}
		if binary, ok := b.(*binaryBody); ok && hasPlainFaces(e) {
			shortcut = func(most int64) int64 { return f.addTriangles(binary, most) }
		}
	case "edge":
		file.Warnf("skipped %s: lines are not drawn", source.Count(int(e.count), "edge"))
	}
	return readRecords(b, e, use, shortcut)
}

// readRecords passes e's records to use, except those that shortcut takes from b itself.
func readRecords(b body, e *element, use func(*record) error, shortcut func(most int64) (taken int64)) error {
	r := &record{values: make([]float64, len(e.properties)), lists: make([][]float64, len(e.properties))}
	for i := shortcut(e.count); i < e.count; i += 1 + shortcut(e.count-i-1) {
		err := b.read(e, r)
		if err == nil {
			err = use(r)
		}
		if err != nil {
			return b.locate(fmt.Errorf("%s %d of %d: %w", source.Quote(e.name), i+1, e.count, err))
		}
	}
	return nil
}
