// Package gltf reads glTF 2.0 and GLB files.
//
// The schema comes from github.com/qmuntal/gltf. Its decoder is not used: that
// allocates whatever a file declares, and refuses meshopt's fallback buffers and
// some valid data URIs.
package gltf

import (
	"bytes"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// A reader decodes the parts of a document that its scene draws, each once.
type reader struct {
	file     *source.File
	textures *texture.Set
	doc      *document
	binary   []byte // a GLB's binary chunk
	model    geometry.Model

	buffers   memo[int, []byte]
	views     memo[int, []byte]
	arrays    memo[int, array]
	vec3s     memo[int, []mgl32.Vec3] // by accessor
	colors    memo[int, []color.NRGBA]
	uvs       memo[uvKey, []mgl32.Vec2]
	images    memo[int, *texture.Image]
	materials memo[int, material]
	meshes    memo[meshKey, []piece]
	skins     memo[int, skin]
	nodes     []node

	bytesRead    int64 // of the file and its buffers
	values       int64 // of vertex attributes, computed so far
	skippedLines int
}

// Read reads a file of either kind, and adds the images that it needs to textures.
func Read(file *source.File, textures *texture.Set) (*geometry.Model, error) {
	r := &reader{file: file, textures: textures, bytesRead: file.Size}
	data, err := file.Bytes(file.Size)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(data, []byte("glTF")) {
		if data, r.binary, err = splitGLB(data); err != nil {
			return nil, err
		}
	}
	if r.doc, err = parseDocument(data); err != nil {
		return nil, err
	}
	if err := r.checkRequired(); err != nil {
		return nil, err
	}
	r.warnOfOffset()
	if err := r.placeScene(); err != nil {
		return nil, err
	}
	if r.skippedLines > 0 {
		file.Warnf("skipped %s: lines are not drawn", source.Count(r.skippedLines, "line primitive"))
	}
	return &r.model, nil
}

// A memo remembers the results of a function that has succeeded.
type memo[K comparable, V any] struct{ results map[K]V }

func (m *memo[K, V]) get(key K, compute func(K) (V, error)) (V, error) {
	if value, ok := m.results[key]; ok {
		return value, nil
	}
	value, err := compute(key)
	if err == nil {
		if m.results == nil {
			m.results = map[K]V{}
		}
		m.results[key] = value
	}
	return value, err
}
