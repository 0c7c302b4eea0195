// Package imagefile decodes the pictures that models and shaders use as textures:
// PNG, JPEG, WebP, BMP, TIFF and TGA. Call [Size] first, to refuse an image that is too large.
package imagefile

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"
)

type codec struct {
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

// SignatureBytes is enough of a file for [CheckSignature].
const SignatureBytes = tgaHeaderBytes

// CheckSignature refuses a file that does not start as any of the formats does.
func CheckSignature(head []byte) error {
	_, err := codecFor(head)
	return err
}

// codecFor goes by content, as names and MIME types are often wrong.
func codecFor(head []byte) (codec, error) {
	starts := func(signature string) bool { return bytes.HasPrefix(head, []byte(signature)) }
	switch {
	case starts("\x89PNG"):
		return codec{png.DecodeConfig, png.Decode}, nil
	case starts("\xff\xd8"):
		return codec{jpeg.DecodeConfig, jpeg.Decode}, nil
	case starts("RIFF"):
		return codec{webp.DecodeConfig, decodeWebP}, nil
	case starts("BM"):
		return codec{bmp.DecodeConfig, bmp.Decode}, nil
	case starts("II*\x00"), starts("MM\x00*"):
		return codec{tiff.DecodeConfig, tiff.Decode}, nil
	case isTGA(head):
		return codec{decodeTGAConfig, decodeTGA}, nil
	}
	return codec{}, errors.New("not a PNG, JPEG, WebP, BMP, TIFF or TGA image")
}

// Size reads only an image's header.
func Size(data []byte) (image.Point, error) {
	codec, err := codecFor(data)
	if err != nil {
		return image.Point{}, err
	}
	config, err := codec.config(bytes.NewReader(data))
	if err == nil && (config.Width <= 0 || config.Height <= 0) {
		err = errors.New("the image has no pixels")
	}
	return image.Pt(config.Width, config.Height), err
}

// Decode reads an image, and keeps all its bits.
func Decode(data []byte) (image.Image, error) {
	codec, err := codecFor(data)
	if err != nil {
		return nil, err
	}
	return codec.decode(bytes.NewReader(data))
}

// ToNRGBA converts a decoded image to 8 bits a channel. Clear pixels keep their colour.
func ToNRGBA(img image.Image) *image.NRGBA {
	if straight, ok := img.(*image.NRGBA); ok {
		return straight
	}
	out := image.NewNRGBA(image.Rectangle{Max: img.Bounds().Size()})
	corner := img.Bounds().Min
	if o, ok := img.(interface{ Opaque() bool }); ok && o.Opaque() {
		// Premultiplying changes nothing here, and draw has fast paths only to RGBA.
		draw.Draw(&image.RGBA{Pix: out.Pix, Stride: out.Stride, Rect: out.Rect}, out.Rect, img, corner, draw.Src)
		return out
	}
	// draw would premultiply, and so turn clear texels black.
	for y := range out.Rect.Dy() {
		for x := range out.Rect.Dx() {
			texel := img.At(corner.X+x, corner.Y+y)
			if wide, ok := texel.(color.NRGBA64); ok {
				texel = color.NRGBA{R: uint8(wide.R >> 8), G: uint8(wide.G >> 8), B: uint8(wide.B >> 8), A: uint8(wide.A >> 8)}
			}
			out.Set(x, y, texel)
		}
	}
	return out
}

// decodeWebP converts lossy images itself. They use the studio range of BT.601,
// and image.YCbCr would read them as JPEG's full range, which turns black to grey.
func decodeWebP(r io.Reader) (image.Image, error) {
	img, err := webp.Decode(r)
	switch img := img.(type) {
	case *image.YCbCr:
		return fromStudioRange(img), nil
	case *image.NYCbCrA:
		out := fromStudioRange(&img.YCbCr)
		for y := range out.Rect.Dy() {
			for x := range out.Rect.Dx() {
				out.Pix[out.PixOffset(x, y)+3] = img.A[img.AOffset(x, y)]
			}
		}
		return out, nil
	}
	return img, err
}

func fromStudioRange(img *image.YCbCr) *image.NRGBA {
	level := func(fixed int32) uint8 { return uint8(min(max((fixed+128)>>8, 0), 255)) }
	out := image.NewNRGBA(img.Rect)
	for y := range out.Rect.Dy() {
		row := out.Pix[y*out.Stride:]
		for x := range out.Rect.Dx() {
			// BT.601's matrix, in 256ths.
			chroma := img.COffset(x, y)
			luma, cb, cr := 298*(int32(img.Y[img.YOffset(x, y)])-16), int32(img.Cb[chroma])-128, int32(img.Cr[chroma])-128
			*(*[4]uint8)(row[4*x:]) = [4]uint8{level(luma + 409*cr), level(luma - 100*cb - 208*cr), level(luma + 516*cb), 255}
		}
	}
	return out
}
