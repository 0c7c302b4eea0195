package shaderfile

import (
	"bytes"
	"image"
	imagecolor "image/color"
	"image/png"
	"path/filepath"
	"testing"
)

func writePNG(t *testing.T, path string, img image.Image) {
	t.Helper()
	var encoded bytes.Buffer
	must(t, png.Encode(&encoded, img))
	write(t, path, encoded.String())
}

func TestTexturesAreUnconvertedAndRepeat(t *testing.T) {
	tile, size := image.Pt(3, 2), image.Pt(12, 8)
	code := func(x, y int) int { return 1 + 40*((x+30)%tile.X) + 130*((y+30)%tile.Y) }
	narrow, wide := image.NewNRGBA(image.Rectangle{Max: tile}), image.NewGray16(image.Rectangle{Max: tile})
	for i := range tile.X * tile.Y {
		x, y := i%tile.X, i/tile.X
		narrow.SetNRGBA(x, y, imagecolor.NRGBA{R: uint8(code(x, y))}) // the colour counts even where alpha is 0
		wide.SetGray16(x, y, imagecolor.Gray16{Y: uint16(code(x, y))})
	}
	dir, r := t.TempDir(), newRenderer(t, "cube")
	file := write(t, filepath.Join(dir, "a.glsl"), `
		#pragma texture(tile, "images/a, b.png")
		#pragma pass(read)
		vec4 read(vec2 uv) { return vec4(tileAt(thisPixel - 4).r, tileAt(2.0 * uv - 0.5).r, 0, 0); }`+plainEffect)
	for largest, img := range map[float64]image.Image{255: narrow, 65535: wide} {
		writePNG(t, filepath.Join(dir, "images", "a, b.png"), img)
		e, err := Load(t.Context(), Options{File: file})
		must(t, err)
		texel := func(x, y int) float64 { return float64(code(x, y)) / largest }
		got := newReader(t, r, e, "read", size).next()
		expectTexels(t, got, size, 0, 1e-3/largest, func(x, y int) float64 { return texel(x-4, y-4) })
		expectTexels(t, got, size, 1, 1/largest, func(x, y int) float64 {
			return blendOnCPU((float64(x)+0.5)/6-0.5, (float64(y)+0.5)/4-0.5, tile, texel)
		})
	}
}

func TestSavingAnImageReloadsTheShader(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := watch(t, &Reloader{Options: Options{File: write(t, "a.glsl", `#pragma texture(noise, "images/noise.png")`+"\n"+declaring("gain"))}})
	expect("start with no image", "a.glsl:1: texture noise: there is no file")
	writePNG(t, "images/noise.png", image.NewGray(image.Rect(0, 0, 2, 2)))
	expect("save it", "[gain=1]")
	write(t, "images/noise.png", "not an image")
	expect("damage it", "save it again as a PNG")
}
