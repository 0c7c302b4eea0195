package imagefile

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

// blackAndWhite is 32 by 16 pixels, black on the left.
func blackAndWhite() image.Image {
	img := image.NewGray(image.Rect(0, 0, 32, 16))
	for i := range img.Pix {
		img.Pix[i] = uint8(i / 16 % 2 * 255)
	}
	return img
}

func decode(data []byte) (*image.NRGBA, error) {
	img, err := Decode(data)
	if err != nil {
		return nil, err
	}
	return ToNRGBA(img), nil
}

func TestFormats(t *testing.T) {
	for name, encode := range map[string]func(io.Writer, image.Image) error{
		"PNG":  png.Encode,
		"BMP":  bmp.Encode,
		"JPEG": func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, nil) },
		"TIFF": func(w io.Writer, img image.Image) error { return tiff.Encode(w, img, nil) },
		"lossy WebP": func(w io.Writer, _ image.Image) error {
			const byLibwebp = "UklGRjIAAABXRUJQVlA4ICYAAABQAgCdASogABAALiUYjEYREREBABIlpAAD2UAA/v7uxb/7P9AAAA=="
			_, err := io.Copy(w, base64.NewDecoder(base64.StdEncoding, bytes.NewBufferString(byLibwebp)))
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			var file bytes.Buffer
			if err := encode(&file, blackAndWhite()); err != nil {
				t.Fatal(err)
			}
			img, err := decode(file.Bytes())
			if err != nil {
				t.Fatal(err)
			}
			if dark, light := img.NRGBAAt(4, 8), img.NRGBAAt(28, 8); dark.G > 2 || light.G < 253 || dark.A != 255 {
				t.Errorf("black is %v and white is %v", dark, light)
			}
		})
	}
}

// tga is 2 by 2 pixels, with a one-byte ID.
func tga(kind, bits, descriptor byte, pixels string) []byte {
	return append([]byte{0: 1, 2: kind, 12: 2, 14: 2, 16: bits, 17: descriptor, 18: '!'}, pixels...)
}

var tgaSamples = []struct {
	name                string
	file                []byte
	topLeft, bottomLeft color.NRGBA
}{
	{"bottom row first", tga(2, 24, 0, "\x01\x02\x03...\x04\x05\x06..."), color.NRGBA{6, 5, 4, 255}, color.NRGBA{3, 2, 1, 255}},
	{"runs with alpha", tga(10, 32, 0x28, "\x81\x01\x02\x03\x04\x01\x05\x06\x07\x08...."), color.NRGBA{3, 2, 1, 4}, color.NRGBA{7, 6, 5, 8}},
	{"grey from the right", tga(3, 8, 0x30, "\x01\x02\x03\x04"), color.NRGBA{2, 2, 2, 255}, color.NRGBA{4, 4, 4, 255}},
}

func TestTGA(t *testing.T) {
	for _, c := range tgaSamples {
		t.Run(c.name, func(t *testing.T) {
			img, err := decode(c.file)
			if err != nil {
				t.Fatal(err)
			}
			if top, bottom := img.NRGBAAt(0, 0), img.NRGBAAt(0, 1); top != c.topLeft || bottom != c.bottomLeft {
				t.Errorf("the left column is %v, %v; want %v, %v", top, bottom, c.topLeft, c.bottomLeft)
			}
			if _, err := decode(c.file[:len(c.file)-1]); err == nil {
				t.Error("a truncated file gave no error")
			}
		})
	}
}

func FuzzTGA(f *testing.F) {
	for _, c := range tgaSamples {
		f.Add(c.file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		size, err := Size(file)
		texels := int64(size.X) * int64(size.Y)
		if !isTGA(file) || err != nil || texels > 1<<22 {
			return
		}
		if img, err := decode(file); err == nil && int64(len(img.Pix)) != 4*texels {
			t.Errorf("got %d bytes for %d pixels", len(img.Pix), texels)
		}
	})
}
