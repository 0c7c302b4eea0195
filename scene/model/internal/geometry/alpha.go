package geometry

import (
	"image"
	"image/color"
	"slices"

	"github.com/depthlookup/depthlookup/scene"
)

// opaqueImages remembers which images have no alpha below 1.
type opaqueImages map[*image.NRGBA]bool

// dropIdleBlend makes a mesh's material plainly opaque if no cutoff could cut it,
// since drawing depth is then faster, and needs no texture. An MTL's mask, which
// has a cutoff of its own, stays a mask.
func (opaque opaqueImages) dropIdleBlend(mesh *scene.Mesh) {
	material := mesh.Material
	if material == nil || !material.Blend || material.AlphaCutoff != scene.DefaultAlphaCutoff || material.Color[3] < 1 ||
		slices.ContainsFunc(mesh.Colors, func(c color.NRGBA) bool { return c.A < 255 }) {
		return
	}
	if texture := material.Texture; texture != nil {
		if _, known := opaque[texture.Image]; !known {
			opaque[texture.Image] = texture.Image.Opaque()
		}
		if !opaque[texture.Image] {
			return
		}
	}
	mesh.Material = &scene.Material{Color: material.Color, Texture: material.Texture}
}
