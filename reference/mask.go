package reference

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A mask holds what decides where one triangle has holes.
type mask struct {
	material *scene.Material
	// Each attribute has a value for each corner.
	u, v, alpha mgl64.Vec3
}

// newMask returns nil if mesh is opaque.
func newMask(mesh *scene.Mesh, vertices [3]uint32) *mask {
	if mesh.Material == nil || mesh.Material.AlphaCutoff <= 0 {
		return nil
	}
	m := &mask{material: mesh.Material, alpha: mgl64.Vec3{1, 1, 1}}
	for corner, vertex := range vertices {
		if mesh.UVs != nil {
			m.u[corner], m.v[corner] = float64(mesh.UVs[vertex][0]), float64(mesh.UVs[vertex][1])
		}
		if mesh.Colors != nil {
			m.alpha[corner] = float64(mesh.Colors[vertex].A) / math.MaxUint8
		}
	}
	return m
}

// solid reports whether the triangle is there at the given barycentric weights.
func (m *mask) solid(weights mgl64.Vec3) bool {
	alpha := float64(m.material.Color[3]) * m.alpha.Dot(weights)
	if texture := m.material.Texture; texture != nil {
		alpha *= sampleAlpha(texture, m.u.Dot(weights), m.v.Dot(weights))
	}
	// Narrowing absorbs the weights' rounding, so an alpha of 1 passes a cutoff of 1.
	return float32(alpha) >= m.material.AlphaCutoff
}

// sampleAlpha filters the full-size image as a Vulkan sampler does.
func sampleAlpha(texture *scene.Texture, u, v float64) float64 {
	img, size := texture.Image, texture.Image.Rect.Size()
	texel := func(x, y float64) float64 {
		column, row := wrap(x, size.X, texture.WrapU), wrap(y, size.Y, texture.WrapV)
		return float64(img.Pix[row*img.Stride+4*column+3]) / math.MaxUint8
	}
	x, y := u*float64(size.X), v*float64(size.Y)
	if texture.Nearest {
		return texel(math.Floor(x), math.Floor(y))
	}
	left, top := math.Floor(x-0.5), math.Floor(y-0.5)
	across, down := x-0.5-left, y-0.5-top
	return mix(
		mix(texel(left, top), texel(left+1, top), across),
		mix(texel(left, top+1), texel(left+1, top+1), across),
		down,
	)
}

// wrap returns the texel that a whole-numbered position stands for.
func wrap(position float64, size int, mode scene.Wrap) int {
	if mode == scene.Clamp {
		position = mgl64.Clamp(position, 0, float64(size-1))
	}
	// Whatever NaN or a huge position converts to, the result is in range.
	period := 2 * size
	i := int(position) % period
	if i < 0 {
		i += period
	}
	switch {
	case i < size:
		return i
	case mode == scene.Mirror:
		return period - 1 - i
	}
	return i - size
}

func mix(a, b, share float64) float64 { return a + (b-a)*share }
