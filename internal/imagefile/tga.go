package imagefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"io"
)

// TGA is the usual format of textures that come with older OBJ files, and
// neither the standard library nor x/image reads it.

const tgaHeaderBytes = 18

type tgaHeader struct {
	IDLength, HasPalette, Type uint8
	PaletteFirst, PaletteSize  uint16
	PaletteBits                uint8
	X, Y, Width, Height        uint16
	Bits, Descriptor           uint8
}

const (
	tgaTrueColor, tgaGrey = 2, 3 // values of Type
	tgaRunLength          = 8    // a flag in Type

	tgaAlphaBits, tgaFromRight, tgaFromTop = 0x0f, 0x10, 0x20 // fields of Descriptor
)

func readTGAHeader(r io.Reader) (h tgaHeader, err error) {
	err = binary.Read(r, binary.LittleEndian, &h)
	return h, err
}

// isTGA reports whether head starts a true-colour or grey TGA. The format has no signature.
func isTGA(head []byte) bool {
	h, err := readTGAHeader(bytes.NewReader(head))
	kind := h.Type &^ tgaRunLength
	return err == nil && h.HasPalette == 0 &&
		(kind == tgaTrueColor && (h.Bits == 24 || h.Bits == 32) || kind == tgaGrey && h.Bits == 8)
}

func decodeTGAConfig(r io.Reader) (image.Config, error) {
	h, err := readTGAHeader(r)
	return image.Config{ColorModel: color.NRGBAModel, Width: int(h.Width), Height: int(h.Height)}, err
}

func decodeTGA(r io.Reader) (image.Image, error) {
	in := bufio.NewReader(r)
	h, err := readTGAHeader(in)
	if err != nil {
		return nil, err
	}
	if _, err := in.Discard(int(h.IDLength)); err != nil {
		return nil, err
	}
	width, height := int(h.Width), int(h.Height)
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	pixel := make([]byte, h.Bits/8)
	for i := 0; i < width*height; {
		count, repeats := width*height, false
		if h.Type&tgaRunLength != 0 {
			packet, err := in.ReadByte()
			if err != nil {
				return nil, io.ErrUnexpectedEOF
			}
			count, repeats = min(int(packet&0x7f)+1, width*height-i), packet&0x80 != 0
		}
		for n := range count {
			if n == 0 || !repeats {
				if _, err := io.ReadFull(in, pixel); err != nil {
					return nil, io.ErrUnexpectedEOF
				}
			}
			x, y := h.position(i)
			img.SetNRGBA(x, y, h.color(pixel))
			i++
		}
	}
	return img, nil
}

// position returns where the i'th stored pixel lies, from the top left.
func (h *tgaHeader) position(i int) (x, y int) {
	x, y = i%int(h.Width), i/int(h.Width)
	if h.Descriptor&tgaFromRight != 0 {
		x = int(h.Width) - 1 - x
	}
	if h.Descriptor&tgaFromTop == 0 {
		y = int(h.Height) - 1 - y
	}
	return x, y
}

func (h *tgaHeader) color(pixel []byte) color.NRGBA {
	if len(pixel) == 1 {
		return color.NRGBA{R: pixel[0], G: pixel[0], B: pixel[0], A: 255}
	}
	c := color.NRGBA{R: pixel[2], G: pixel[1], B: pixel[0], A: 255}
	if len(pixel) == 4 && h.Descriptor&tgaAlphaBits != 0 {
		c.A = pixel[3]
	}
	return c
}
