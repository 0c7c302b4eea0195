package model

import (
	"image/color"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/scene"
)

// paintedAsset's second set of texture coordinates is twice its first.
func paintedAsset(material string) asset {
	return triangleAsset().
		data(`"type":"VEC2","count":3,"normalized":true`, []uint8{0, 0, 255, 0, 0, 255}).
		data(`"type":"VEC2","count":3`, []float32{0, 0, 2, 0, 0, 2}).
		primitive(`,"TEXCOORD_0":1,"TEXCOORD_1":2`, `,"material":0`).
		with("materials", "["+material+"]").
		with("textures", `[{"source":0,"sampler":0}]`).
		with("samplers", `[{"magFilter":9728,"wrapS":33648,"wrapT":33071}]`).
		with("images", `[{"uri":"`+dataURI(pngRow(red, green))+`"}]`)
}

const texturedMaterial = `{"pbrMetallicRoughness":{"baseColorTexture":{"index":0}}}`

func TestGLTFMaterials(t *testing.T) {
	opaque := mgl32.Vec4{1, 1, 1, 1}
	for material, want := range map[string]scene.Material{
		`{}`:                    {Color: opaque},
		`{"alphaMode":"BLEND"}`: {Color: opaque},
		`{"alphaMode":"MASK"}`:  {Color: opaque, AlphaCutoff: 0.5},
		`{"alphaMode":"MASK","alphaCutoff":0.25}`:                                            {Color: opaque, AlphaCutoff: 0.25},
		`{"pbrMetallicRoughness":{"baseColorFactor":[0.5,0,1,0.25]}}`:                        {Color: mgl32.Vec4{0.5, 0, 1, 0.25}},
		`{"extensions":{"KHR_materials_pbrSpecularGlossiness":{"diffuseFactor":[0,1,0,1]}}}`: {Color: mgl32.Vec4{0, 1, 0, 1}},
	} {
		wantEqual(t, material, *load(t, "a.gltf", paintedAsset(material).String()).Instances[0].Mesh.Material, want)
	}
}

func TestGLTFImageSources(t *testing.T) {
	base := paintedAsset(texturedMaterial)
	for name, a := range map[string]asset{
		"data URI":    base,
		"buffer view": base.view(pngRow(red, green)).with("images", `[{"bufferView":3,"mimeType":"image/jpeg"}]`),
		"file":        base.with("images", `[{"uri":"my%20skin.png"}]`),
		"extension":   base.replace("textures", `"source":0`, `"extensions":{"EXT_texture_webp":{"source":0}}`),
	} {
		t.Run(name, func(t *testing.T) {
			m := files{"a.gltf": a.String(), "my skin.png": pngRow(red, green)}.load(t, "a.gltf").Instances[0].Mesh.Material
			wantTexels(t, m, red, green)
			wantSlice(t, "wraps", []scene.Wrap{m.Texture.WrapU, m.Texture.WrapV}, scene.Mirror, scene.Clamp)
			wantEqual(t, "nearest", m.Texture.Nearest, true)
		})
	}
}

func TestGLTFTextureCoordinates(t *testing.T) {
	const turned = `,"extensions":{"KHR_texture_transform":{"offset":[0,1],"rotation":1.57079633,"scale":[0.5,0.25],"texCoord":1}}`
	for properties, want := range map[string][]mgl32.Vec2{
		``:              {{0, 0}, {1, 0}, {0, 1}},
		`,"texCoord":1`: {{0, 0}, {2, 0}, {0, 2}},
		turned:          {{0, 1}, {0, 0}, {0.5, 1}},
	} {
		a := paintedAsset(texturedMaterial).replace("materials", `"index":0`, `"index":0`+properties)
		got := load(t, "a.gltf", a.String()).Instances[0].Mesh.UVs
		if !slices.EqualFunc(got, want, func(a, b mgl32.Vec2) bool { return a.Sub(b).Len() < 1e-6 }) {
			t.Errorf("with %s, UVs are %v, want %v", properties, got, want)
		}
	}
}

func TestGLTFVertexColorsBecomeSRGB(t *testing.T) {
	a := triangleAsset().data(`"type":"VEC4","count":3`, []float32{1, 0, 0, 1, 0.5, 0.5, 0.5, 0.5, 0, 0, 9, 1}).primitive(`,"COLOR_0":1`, ``)
	wantSlice(t, "colours", load(t, "a.gltf", a.String()).Instances[0].Mesh.Colors, red, color.NRGBA{R: 188, G: 188, B: 188, A: 128}, blue)
}

func TestGLTFShowsGeometryWithoutItsMaterial(t *testing.T) {
	base := paintedAsset(texturedMaterial)
	for want, a := range map[string]asset{
		`texture "lost.png" is left out: file does not exist`: base.with("images", `[{"uri":"lost.png"}]`),
		`texture "image 0" is left out: not a PNG`:            base.with("images", `[{"uri":"data:,nonsense"}]`),
		`texture "image 0" is left out: png: invalid`:         base.with("images", `[{"uri":"`+dataURI(pngRow(red)[:50])+`"}]`),
		"texture 0 is out of range":                           base.with("textures", ""),
		"it has no PNG, JPEG or WebP image":                   base.with("textures", `[{}]`),
		"material 0 is out of range":                          base.with("materials", ""),
		`extension "KHR_materials_sheen" is ignored`:          triangleAsset().with("extensionsRequired", `["KHR_materials_sheen"]`),
	} {
		t.Run(want, func(t *testing.T) {
			s := load(t, "a.gltf", a.String(), want)
			wantCorners(t, s, unitTriangle...)
			if m := s.Instances[0].Mesh.Material; m != nil && m.Texture != nil {
				t.Error("the material has a texture")
			}
		})
	}
}
