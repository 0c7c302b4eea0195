package warp

import (
	"image"
	"iter"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// position returns where a pixel's ray meets the pinhole's picture.
func (p *Pinhole) position(pixel int) mgl64.Vec2 {
	ray := p.lens.ray(pixel)
	return mgl64.Vec2{p.principal[0] + ray[0]*p.focal[0], p.principal[1] + ray[1]*p.focal[1]}
}

// positions yields the index and the position of each pixel that the pinhole serves.
func (p *Pinhole) positions() iter.Seq2[int, mgl64.Vec2] {
	return func(yield func(int, mgl64.Vec2) bool) {
		for pixel, ring := range p.lens.ringOf {
			if ring == p.ring && !yield(pixel, p.position(pixel)) {
				return
			}
		}
	}
}

func (p *Pinhole) texelIndex(at mgl64.Vec2) int { return int(at[1])*p.Size.X + int(at[0]) }

// TexelAt returns the texel nearest to the ray of one of the lens's pixels, if this pinhole serves it.
func (p Pinhole) TexelAt(pixel image.Point) (texel image.Point, ok bool) {
	i := pixel.Y*p.lens.size.X + pixel.X
	at := p.position(i)
	return image.Pt(int(at[0]), int(at[1])), p.lens.ringOf[i] == p.ring
}

// CopyMap gives each pixel that the pinhole serves the value of its nearest texel.
func (p Pinhole) CopyMap(to, from scene.Map) {
	n := from.Channels
	for pixel, at := range p.positions() {
		copy(to.Values[pixel*n:], from.Values[p.texelIndex(at)*n:][:n])
	}
}

// CopyMapByDepth is [Pinhole.CopyMap] for a map that must line up with the lens's
// depth, which a finer pinhole gave. Where the nearest texel lies across an edge,
// it takes the one of the four around the ray that is closest in depth.
func (p Pinhole) CopyMapByDepth(to, from, toDepth, fromDepth scene.Map) {
	const sameSurface = 0.01
	n := from.Channels
	for pixel, at := range p.positions() {
		z := toDepth.Values[pixel]
		best, corner := p.texelIndex(at), p.texelIndex(at.Sub(mgl64.Vec2{0.5, 0.5}))
		for _, texel := range [...]int{corner, corner + 1, corner + p.Size.X, corner + p.Size.X + 1} {
			if gap := relativeGap(z, fromDepth.Values[best]); gap > sameSurface && relativeGap(z, fromDepth.Values[texel]) < gap {
				best = texel
			}
		}
		// A pixel that looks through a crack between the texels stays background.
		if z != 0 || fromDepth.Values[best] == 0 {
			copy(to.Values[pixel*n:], from.Values[best*n:][:n])
		}
	}
}

// relativeGap runs from 0 for equal depths to 1 for a surface and the background.
func relativeGap(a, b float32) float32 {
	if a == b {
		return 0
	}
	return 1 - min(a, b)/max(a, b)
}

// CopyDepth is [Pinhole.CopyMap] for z, which it follows from the texel's centre
// to the pixel's ray along the texel's own surface. Over a plane, 1/z changes
// linearly across a pinhole's picture, so there the result is exact.
func (p Pinhole) CopyDepth(to, from scene.Map) {
	for pixel, at := range p.positions() {
		texel := p.texelIndex(at)
		if from.Values[texel] == 0 {
			continue
		}
		dx, dy := at[0]-math.Floor(at[0])-0.5, at[1]-math.Floor(at[1])-0.5
		nearest := 1 / float64(from.Values[texel])
		inverse := nearest + dx*slope(from.Values, texel, 1) + dy*slope(from.Values, texel, p.Size.X)
		if inverse <= 0 { // the ray passes over the plane's horizon
			inverse = nearest
		}
		to.Values[pixel] = float32(1 / inverse)
	}
}

// slope returns the change in 1/z from one texel to the next, stride apart. It
// looks two texels to each side, and trusts the side where the three lie most
// nearly on a line, so that it never measures across an edge. If neither side
// does, as on a wire, it returns 0.
func slope(depth []float32, texel, stride int) (change float64) {
	leastBend := math.Inf(1)
	for _, side := range [...]int{-1, 1} {
		here, next, beyond := float64(depth[texel]), float64(depth[texel+side*stride]), float64(depth[texel+2*side*stride])
		if next == 0 || beyond == 0 {
			continue
		}
		step := 1/next - 1/here
		bend := math.Abs(1/beyond - 1/next - step)
		if bend < leastBend {
			leastBend, change = bend, float64(side)*step
		}
	}
	if leastBend > math.Abs(change)/2 {
		return 0
	}
	return change
}

// CopyPicture is [Pinhole.CopyMap] for a picture.
func (p Pinhole) CopyPicture(to, from *image.RGBA) {
	for pixel, at := range p.positions() {
		copy(to.Pix[4*pixel:], from.Pix[4*p.texelIndex(at):][:4])
	}
}

// BlendPicture is [Pinhole.CopyPicture] with bilinear filtering, which keeps thin lines whole.
func (p Pinhole) BlendPicture(to, from *image.RGBA) {
	for pixel, at := range p.positions() {
		at = at.Sub(mgl64.Vec2{0.5, 0.5})
		right, down := at[0]-math.Floor(at[0]), at[1]-math.Floor(at[1])
		across := func(i int) float64 { return (1-right)*float64(from.Pix[i]) + right*float64(from.Pix[i+4]) }
		for channel := range 4 {
			i := 4*p.texelIndex(at) + channel
			to.Pix[4*pixel+channel] = uint8((1-down)*across(i) + down*across(i+from.Stride) + 0.5)
		}
	}
}
