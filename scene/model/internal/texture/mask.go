package texture

import (
	"image"
	"image/color"
)

// fillUnusedAlpha makes an image opaque if its alpha is 0 everywhere. img may be nil.
func (img *Image) fillUnusedAlpha() {
	if img == nil || img.decoded == nil || img.alphaChecked {
		return
	}
	img.alphaChecked = true
	pixels := img.decoded.Pix
	for i := 3; i < len(pixels); i += 4 {
		if pixels[i] != 0 {
			return
		}
	}
	for i := 3; i < len(pixels); i += 4 {
		pixels[i] = 255
	}
}

// applyMask returns base, or white if that is nil, with its alpha taken from
// mask: from the mask's own alpha if it has any, and otherwise from its brightness.
func applyMask(base, mask *image.NRGBA) *image.NRGBA {
	const green, alpha = 1, 3
	channel := alpha
	if mask.Opaque() {
		if mask == base {
			return base // a colour map named as its own mask: its dark parts are not holes
		}
		channel = green
	}
	size := mask.Rect.Size()
	if base != nil {
		size = image.Pt(max(size.X, base.Rect.Dx()), max(size.Y, base.Rect.Dy()))
	}
	nearest := func(img *image.NRGBA, x, y int) (int, int) {
		return (2*x + 1) * img.Rect.Dx() / (2 * size.X), (2*y + 1) * img.Rect.Dy() / (2 * size.Y)
	}
	out := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		for x := range size.X {
			texel := color.NRGBA{R: 255, G: 255, B: 255}
			if base != nil {
				texel = base.NRGBAAt(nearest(base, x, y))
			}
			texel.A = mask.Pix[mask.PixOffset(nearest(mask, x, y))+channel]
			out.SetNRGBA(x, y, texel)
		}
	}
	return out
}
