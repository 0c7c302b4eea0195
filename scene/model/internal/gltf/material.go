package gltf

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/texture"
)

// A material also says which texture coordinates its meshes need.
type material struct {
	*scene.Material
	textured    bool
	uvSet       int
	uvTransform mgl32.Mat3
}

// readMaterial never fails: whatever is wrong with a material, the geometry can be shown.
func (r *reader) readMaterial(index int) (material, error) {
	def, err := at(r.doc.Materials, index, "material")
	if err != nil {
		r.file.Warnf("%v", err)
		return material{}, nil
	}
	base := struct {
		DiffuseFactor  [4]float64
		DiffuseTexture *gltf.TextureInfo
	}{DiffuseFactor: [4]float64{1, 1, 1, 1}}
	older, err := extension(def.Extensions, extSpecularGloss, &base)
	if pbr := def.PBRMetallicRoughness; pbr != nil && !older {
		base.DiffuseFactor, base.DiffuseTexture = pbr.BaseColorFactorOrDefault(), pbr.BaseColorTexture
	}
	m := material{Material: new(scene.Material)}
	for c, v := range base.DiffuseFactor {
		m.Color[c] = mgl32.Clamp(float32(v), 0, 1)
	}
	switch def.AlphaMode {
	case gltf.AlphaMask:
		m.AlphaCutoff = mgl32.Clamp(float32(def.AlphaCutoffOrDefault()), 0, 2) // any value above 1 hides all
	case gltf.AlphaBlend:
		m.AlphaCutoff, m.Blend = scene.DefaultAlphaCutoff, true
	case gltf.AlphaOpaque:
	}
	if err == nil && base.DiffuseTexture != nil {
		err = r.addTexture(&m, base.DiffuseTexture)
	}
	if err != nil {
		r.file.Warnf("the texture of material %d is left out: %v", index, err)
	}
	return m, nil
}

func (r *reader) addTexture(m *material, info *gltf.TextureInfo) error {
	transform := struct {
		Offset, Scale mgl32.Vec2
		Rotation      float32
		TexCoord      int
	}{Scale: mgl32.Vec2{1, 1}, TexCoord: info.TexCoord}
	if _, err := extension(info.Extensions, extTextureTransform, &transform); err != nil {
		return err
	}
	def, err := at(r.doc.Textures, info.Index, "texture")
	if err != nil {
		return err
	}
	use := texture.Use{Material: m.Material}
	if use.Color, err = r.imageOf(def); err != nil {
		return err
	}
	if def.Sampler != nil {
		sampler, err := at(r.doc.Samplers, *def.Sampler, "sampler")
		if err != nil {
			return err
		}
		use.Sampling = scene.Texture{WrapU: wrap(sampler.WrapS), WrapV: wrap(sampler.WrapT), Nearest: sampler.MagFilter == gltf.MagNearest}
	}
	r.textures.Use(use)
	m.textured, m.uvSet = use.Color != nil, transform.TexCoord
	// The rotation is counter-clockwise as seen with v pointing down.
	m.uvTransform = mgl32.Translate2D(transform.Offset.Elem()).
		Mul3(mgl32.HomogRotate2D(-transform.Rotation)).
		Mul3(mgl32.Scale2D(transform.Scale.Elem()))
	return nil
}

// imageOf returns nil, after a warning, if the image's file is missing.
func (r *reader) imageOf(def *gltf.Texture) (*texture.Image, error) {
	index := struct{ Source *int }{}
	if _, err := extension(def.Extensions, extWebP, &index); err != nil {
		return nil, err
	}
	index.Source = cmp.Or(index.Source, def.Source)
	if index.Source == nil {
		return nil, errors.New("it has no PNG, JPEG or WebP image")
	}
	return r.images.get(*index.Source, r.readImage)
}

func (r *reader) readImage(index int) (*texture.Image, error) {
	def, err := at(r.doc.Images, index, "image")
	if err != nil {
		return nil, err
	}
	name := cmp.Or(def.Name, fmt.Sprint("image ", index))
	switch {
	case def.BufferView != nil:
		return r.textures.Embedded(r.file, name, func() ([]byte, error) { return r.view(*def.BufferView) }), nil
	case isDataURI(def.URI):
		return r.textures.Embedded(r.file, name, func() ([]byte, error) { return decodeDataURI(def.URI) }), nil
	case def.URI != "":
		return r.textures.External(r.file, r.fileName(def.URI)), nil
	}
	return nil, fmt.Errorf("image %d has no data", index)
}

func wrap(mode gltf.WrappingMode) scene.Wrap {
	switch mode {
	case gltf.WrapClampToEdge:
		return scene.Clamp
	case gltf.WrapMirroredRepeat:
		return scene.Mirror
	default:
		return scene.Repeat
	}
}
