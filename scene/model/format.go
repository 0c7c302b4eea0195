package model

import (
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/gltf"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// A reader reads one format, and adds the images that it needs to textures.
type reader func(file *source.File, textures *texture.Set) (*geometry.Model, error)

func readerFor(*source.File) (reader, error) { return gltf.Read, nil }
