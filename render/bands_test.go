package render_test

import (
	"image"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A bandChart is a scene of cards that face the camera, each filling an upright
// band of the picture, so that every pixel's depth is known.
type bandChart struct {
	bands     int
	ortho     bool
	near, far float64
}

const bandWidth, bandHeight = 4, 4

var bandRed, bandBlue = mgl32.Vec4{1, 0, 0, 1}, mgl32.Vec4{0, 0, 1, 1}

func (c bandChart) size() image.Point { return image.Pt(c.bands*bandWidth, bandHeight) }

// card fills bands first to end-1 at distance z.
func (c bandChart) card(first, end int, z float64, tint mgl32.Vec4) scene.Instance {
	halfHeight := float32(z) // at a field of view of 90°
	if c.ortho {
		halfHeight = 1
	}
	corner := func(band int, y float32) mgl32.Vec3 {
		return mgl32.Vec3{float32(2*band-c.bands) * halfHeight, y * halfHeight, -float32(z)}
	}
	return scene.Instance{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{
		Positions: []mgl32.Vec3{corner(first, -1), corner(end, -1), corner(end, 1), corner(first, 1)},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
		Material:  &scene.Material{Color: tint},
	}}
}

func (c bandChart) scene(cards ...scene.Instance) *scene.Scene {
	return &scene.Scene{Instances: cards, Framing: scene.Framing{
		Eye: scene.Given(mgl64.Vec3{}), Target: scene.Given(mgl64.Vec3{0, 0, -1}),
		FOV: scene.Given(90.0), Ortho: scene.Optional[float64]{Value: 2, Given: c.ortho},
		Near: scene.Given(c.near), Far: scene.Given(c.far),
	}}
}

// steps puts one card in each of the first bands.
func (c bandChart) steps(distances ...float64) *scene.Scene {
	s := c.scene()
	for band, z := range distances {
		s.Instances = append(s.Instances, c.card(band, band+1, z, bandRed))
	}
	return s
}

func bandColor(picture *image.RGBA, band int) color.RGBA { return picture.RGBAAt(band*bandWidth+1, 1) }
func bandValue(m scene.Map, band int) float64            { return float64(m.At(band*bandWidth+1, 1, 0)) }

// bandTint returns r for a reddish colour, b for a bluish one and - for a grey.
func bandTint(c color.RGBA) byte {
	switch {
	case c.R > c.B:
		return 'r'
	case c.R < c.B:
		return 'b'
	}
	return '-'
}
