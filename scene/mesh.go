package scene

import (
	"image"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// A Shape says how a mesh's corners are joined.
type Shape uint8

// The shapes of a mesh.
const (
	Triangles Shape = iota // three corners each, two-sided
	Points                 // one corner each
	// UnitCube is the cube of side 1 about the origin. The GPU makes its corners
	// from the vertex index; Positions holds the same triangles for the CPU.
	UnitCube
)

// A Mesh is geometry with one material. Each attribute is nil or as long as Positions.
type Mesh struct {
	Shape     Shape
	Positions []mgl32.Vec3
	// Normals need not be of unit length. Where they are nil or zero, each
	// face's own normal is computed as it is drawn.
	Normals []mgl32.Vec3
	// UVs put (0,0) at the top left of the texture.
	UVs []mgl32.Vec2
	// Colors are sRGB-encoded, with linear alpha, and multiply the material's.
	Colors []color.NRGBA
	// Indices name the vertex at each corner. Nil means each vertex in turn.
	Indices []uint32
	// Material is nil for plain light grey, or plain white under vertex colours.
	Material *Material
}

// Corners returns the number of corners: three a triangle, one a point.
func (m *Mesh) Corners() int {
	if m.Indices != nil {
		return len(m.Indices)
	}
	return len(m.Positions)
}

// cornersEach returns the number of corners in one primitive: a triangle or a point.
func (m *Mesh) cornersEach() int {
	if m.Shape == Points {
		return 1
	}
	return 3
}

func (m *Mesh) primitives() int { return m.Corners() / m.cornersEach() }

// placed returns the position at a corner, after the affine map t.
func (m *Mesh) placed(corner int, t *mgl64.Mat4) mgl64.Vec3 {
	p := &m.Positions[m.Index(corner)]
	x, y, z := float64(p[0]), float64(p[1]), float64(p[2])
	return mgl64.Vec3{t[0]*x + t[4]*y + t[8]*z + t[12], t[1]*x + t[5]*y + t[9]*z + t[13], t[2]*x + t[6]*y + t[10]*z + t[14]}
}

// Index returns the vertex at a corner.
func (m *Mesh) Index(corner int) uint32 {
	if m.Indices != nil {
		return m.Indices[corner]
	}
	return uint32(corner)
}

// Bounds returns the box, in the mesh's own space, around corners first to end-1.
func (m *Mesh) Bounds(first, end int) Box {
	if first >= end {
		return EmptyBox()
	}
	low := m.Positions[m.Index(first)]
	high := low
	for corner := first + 1; corner < end; corner++ {
		// Branches beat min and max here: they are almost never taken.
		for axis, v := range &m.Positions[m.Index(corner)] {
			if v < low[axis] {
				low[axis] = v
			} else if v > high[axis] {
				high[axis] = v
			}
		}
	}
	return Box{vectors.Widen(low), vectors.Widen(high)}
}

// DefaultAlphaCutoff is the cutoff of a loaded material with Blend set. It drops
// what is all but invisible, and keeps glass.
const DefaultAlphaCutoff = 0.05

// A Material is a surface's colour and its holes.
type Material struct {
	// Color is linear RGBA.
	Color mgl32.Vec4
	// Texture multiplies Color. It may be nil.
	Texture *Texture
	// AlphaCutoff cuts a hole wherever the product of the three alphas (Color,
	// vertex colour, and Texture's full-size image) is below it. Zero is opaque.
	AlphaCutoff float32
	// Blend marks a surface that is meant to be seen through. A depth buffer holds
	// one surface a pixel, so it is cut at AlphaCutoff all the same, but that
	// cutoff is the user's choice and not the file's. See [Scene.WithAlphaCutoff].
	Blend bool
}

// A Texture is an sRGB image and the way it is sampled. Textures may share an Image.
type Texture struct {
	Name         string
	Image        *image.NRGBA
	WrapU, WrapV Wrap
	// Nearest magnifies without blending neighbouring texels.
	Nearest bool
}

// A Wrap says what lies beyond a texture's edge.
type Wrap uint8

// The ways to wrap.
const (
	Repeat Wrap = iota
	Mirror
	Clamp
)
