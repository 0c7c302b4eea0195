package shaderfile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	imagecolor "image/color"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/imagefile"
)

const (
	mostTextures       = 8
	largestTextureSide = 8192
	largestImageFile   = 512 << 20
)

// A texturePragma declares an image file that the shader can read.
type texturePragma struct {
	declaration
	path string

	// These are empty until it is loaded.
	size   image.Point
	format gpu.Format
	pixels []byte
}

func parseTexture(d declaration, quoted string) (texturePragma, error) {
	path, opened := strings.CutPrefix(quoted, `"`)
	path, closed := strings.CutSuffix(path, `"`)
	if !opened || !closed || path == "" {
		return texturePragma{}, fmt.Errorf(`texture %s needs a file's name in quotes: write #pragma texture(%[1]s, "file.png")`, d.name)
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(d.line.File), path)
	}
	return texturePragma{declaration: d, path: path}, nil
}

func (t *texturePragma) load() error {
	img, err := readImage(t.path)
	if errors.Is(err, fs.ErrNotExist) {
		return t.line.Errorf("texture %s: there is no file %s: give its path from the shader's own folder", t.name, t.path)
	} else if err != nil {
		return t.line.Errorf("texture %s: %s: %w", t.name, t.path, err)
	}
	t.size = img.Bounds().Size()
	switch img.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		t.format, t.pixels = gpu.RGBA32F, widePixels(img)
	default:
		t.format, t.pixels = gpu.RGBA8, imagefile.ToNRGBA(img).Pix
	}
	return nil
}

func readImage(path string) (image.Image, error) {
	// Look before opening: to open a named pipe is to wait for a writer.
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular() || info.Size() > largestImageFile:
		return nil, fmt.Errorf("it is not a file of at most %d MiB: name an image", largestImageFile>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	size, err := imagefile.Size(data)
	if err == nil && max(size.X, size.Y) > largestTextureSide {
		return nil, fmt.Errorf("%dx%d is too large: scale it to at most %d pixels a side", size.X, size.Y, largestTextureSide)
	}
	var img image.Image
	if err == nil {
		img, err = imagefile.Decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: save it again as a PNG", err)
	}
	return img, nil
}

// widePixels returns a 16-bit image's codes over 65535, as floats.
func widePixels(img image.Image) []byte {
	bounds := img.Bounds()
	pixels := make([]byte, 0, bounds.Dx()*bounds.Dy()*gpu.RGBA32F.Bytes())
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			c := imagecolor.NRGBA64Model.Convert(img.At(x, y)).(imagecolor.NRGBA64)
			for _, code := range [...]uint16{c.R, c.G, c.B, c.A} {
				pixels = binary.NativeEndian.AppendUint32(pixels, math.Float32bits(float32(code)/math.MaxUint16))
			}
		}
	}
	return pixels
}

const textureCalls = `vec4 CALL(vec2 uv) { return BLEND(SOURCE, uv); }
	vec4 CALL(ivec2 pixel) { return dl_texel(SOURCE, pixel, true); }`

// glsl returns the i-th texture's calls.
func (t *texturePragma) glsl(i int) string {
	return readingCalls(textureCalls, t.name+"At", textureBinding(i), t.format)
}
