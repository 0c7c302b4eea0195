package passes

import (
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu/graph"
)

// A Placement puts a texture in the picture.
type Placement struct {
	// Box is where the whole texture would lie, and Area the part of it that is drawn.
	Box, Area image.Rectangle
}

// TexelAt returns the texel, of a texture of the given size, that a pixel shows.
func (p Placement) TexelAt(pixel, size image.Point) image.Point {
	k := p.block(size).PixelToTexel
	texel := func(pixel int, scale, offset float32) int {
		return int(math.Floor(float64((float32(pixel)+0.5)*scale + offset)))
	}
	return image.Pt(texel(pixel.X, k[0], k[2]), texel(pixel.Y, k[1], k[3]))
}

type placementBlock struct{ PixelToTexel mgl32.Vec4 }

func (p Placement) block(size image.Point) placementBlock {
	x, y := float64(size.X)/float64(max(p.Box.Dx(), 1)), float64(size.Y)/float64(max(p.Box.Dy(), 1))
	return placementBlock{vec4(x, y, -x*float64(p.Box.Min.X), -y*float64(p.Box.Min.Y))}
}

// placed binds the mapping from pixels to source's texels, and limits the pass
// to the placement's area. Nil covers the target, whose old contents then need no loading.
func placed(p *Placement, source, target graph.Texture) graph.Use {
	if p == nil {
		return graph.UniformOnce(Placement{Box: image.Rectangle{Max: target.Size()}}.block(source.Size()))
	}
	return graph.Uses(
		graph.UniformFrom(func() placementBlock { return p.block(source.Size()) }),
		graph.Area(func() image.Rectangle { return p.Area }),
	)
}
